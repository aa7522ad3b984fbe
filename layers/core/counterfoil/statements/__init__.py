"""Readers of bank and provider files: bytes in, values out."""
