"""Counterfoil: a double-entry ledger whose every change is signed and can be verified offline."""
