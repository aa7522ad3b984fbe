"""The settlement API, served under /api/v1."""
