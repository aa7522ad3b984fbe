"""A typed client for the finance API. Requests and answers are the `TypedDict`s in `shapes`."""

from counterfoil.client.connection import escaped
from counterfoil.client.errors import (
    ApiError,
    CounterfoilError,
    Forbidden,
    IdempotencyConflict,
    Invalid,
    NotFound,
    Refused,
    Unauthenticated,
    Unavailable,
    Unverified,
)
from counterfoil.client.finance import Client, credit, debit

__all__ = [
    "ApiError",
    "Client",
    "CounterfoilError",
    "Forbidden",
    "IdempotencyConflict",
    "Invalid",
    "NotFound",
    "Refused",
    "Unauthenticated",
    "Unavailable",
    "Unverified",
    "credit",
    "debit",
    "escaped",
]
