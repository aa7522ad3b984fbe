"""The use cases of the billing API."""
