"""The invoice renderer."""
