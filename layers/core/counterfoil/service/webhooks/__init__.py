"""Webhooks, fed from the sealed log."""
