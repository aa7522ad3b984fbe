"""The billing API, served under /billing."""
