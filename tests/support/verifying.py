"""Verifying the stored books from a test."""

from counterfoil.service.verification.books import verify_books


def problems(ledger, tenant=None):
    return [str(problem) for problem in verify_books(ledger, tenant).problems]


def assert_verifies(api):
    """The client's tenant is sound: chains, signatures, tree, and stored state against replay."""
    assert problems(api.ledger, api.tenant) == []
