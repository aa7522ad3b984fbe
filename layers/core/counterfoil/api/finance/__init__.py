"""The finance API, served at the root."""
