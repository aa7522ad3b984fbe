"""Amounts: whole minor units with a currency, and the exact arithmetic that they need."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import total_ordering

from counterfoil.domain.currencies import decimals

AMOUNT_DIGITS = 24
AMOUNT_LIMIT: int = 10**AMOUNT_DIGITS
"""One line's amount stays below this, which leaves a balance 14 of DynamoDB's 38 digits to grow."""

BASIS_POINTS = 10_000


@total_ordering
@dataclass(frozen=True, slots=True)
class Money:
    cents: int
    currency: str

    def __post_init__(self) -> None:
        if type(self.cents) is not int:
            raise TypeError(f"money is whole minor units, not {type(self.cents).__name__}")

    @classmethod
    def from_major(cls, amount: Decimal, currency: str) -> "Money":
        """`19.99` dollars as 1999 cents. Never rounds: raises `ValueError` with the cause."""
        if not amount.is_finite():
            raise ValueError("it is not a number")
        if amount.is_zero():
            return cls(0, currency)
        places = decimals(currency)
        # Checked by magnitude first, so that 1e999999999 is never written out.
        if amount.adjusted() + places >= AMOUNT_DIGITS:
            raise ValueError(f"it must be below 10^{AMOUNT_DIGITS - places} {currency}")
        if amount.adjusted() + places >= 0:
            numerator, denominator = amount.as_integer_ratio()
            cents, rest = divmod(numerator * 10**places, denominator)
            if not rest:
                return cls(cents, currency)
        raise ValueError(f"{currency} has {places or 'no'} decimals")

    @property
    def major(self) -> Decimal:
        """The amount in major units, with all of the currency's decimals."""
        # Built from text because Decimal's arithmetic rounds to 28 digits.
        return Decimal(f"{self.cents}e-{decimals(self.currency)}")

    def __str__(self) -> str:
        return f"{self.major:f} {self.currency}"

    def __bool__(self) -> bool:
        return self.cents != 0

    def __add__(self, other: "Money") -> "Money":
        return Money(self.cents + self._cents_of(other), self.currency)

    def __sub__(self, other: "Money") -> "Money":
        return Money(self.cents - self._cents_of(other), self.currency)

    def __neg__(self) -> "Money":
        return Money(-self.cents, self.currency)

    def __lt__(self, other: "Money") -> bool:
        return self.cents < self._cents_of(other)

    def share(self, basis_points: int) -> "Money":
        """So many ten-thousandths of the amount, rounded half up."""
        return Money((self.cents * basis_points + BASIS_POINTS // 2) // BASIS_POINTS, self.currency)

    def split(self, weights: Sequence[int]) -> list["Money"]:
        """Parts in proportion to `weights` that add up exactly, by largest remainder.

        Ties go to the earlier part. A part may be zero.
        """
        total = sum(weights)
        shares = [divmod(self.cents * weight, total) for weight in weights]
        spare = self.cents - sum(whole for whole, _ in shares)
        lucky = set(sorted(range(len(shares)), key=lambda i: -shares[i][1])[:spare])
        return [Money(whole + (i in lucky), self.currency) for i, (whole, _) in enumerate(shares)]

    def _cents_of(self, other: "Money") -> int:
        if other.currency != self.currency:
            raise TypeError(f"{self.currency} and {other.currency} cannot be combined")
        return other.cents
