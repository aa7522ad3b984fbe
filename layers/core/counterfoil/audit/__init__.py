"""The audit formats and how to check them. No network, no store and no clock."""
