"""Amounts that a caller states in major units, such as `19.99` dollars."""

from decimal import Decimal

from counterfoil.domain.errors import Invalid
from counterfoil.domain.money import Money


def read(field: str, amount: Decimal, currency: str) -> Money:
    """The amount exactly, or a refusal that names the field and the cause."""
    try:
        return Money.from_major(amount, currency)
    except ValueError as cause:
        raise Invalid(f"{field} is {amount}; {cause}", field=field) from None
