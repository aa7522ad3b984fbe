"""Checking stored books against their own log."""
