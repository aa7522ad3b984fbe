"""The ports on one machine, and the HTTP server."""
