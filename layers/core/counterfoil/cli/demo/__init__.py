"""The demo: six weeks of a small marketplace, through the three APIs of a server of its own."""
