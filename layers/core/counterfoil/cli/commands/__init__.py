"""One module per command or group. Each has an `app`, which `cli.main` finds."""
