"""Comparing a ledger account with a provider's records. `matcher.reconcile` is the way in."""
