"""Reconciliation: uploaded statements, the job that compares, and its report."""
