"""The ports, the one write path, and the use cases built on them."""
