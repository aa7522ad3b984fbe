"""Journals: lines that balance in every currency."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeAlias

from counterfoil.domain.errors import Invalid
from counterfoil.domain.instants import Instant
from counterfoil.domain.money import AMOUNT_DIGITS, AMOUNT_LIMIT, Money
from counterfoil.domain.values import JsonObject

MIN_LINES = 2
MAX_LINES = 500
MAX_ACCOUNTS = 40
"""A journal takes two of DynamoDB's 100 transaction actions for each account."""

MAX_CURRENCIES = 20
"""Each currency lengthens an account's update expression, which DynamoDB caps at 4 KB."""

Side: TypeAlias = Literal["debit", "credit"]


@dataclass(frozen=True, slots=True)
class Line:
    account_id: str
    side: Side
    amount_cents: int
    currency: str
    meta: JsonObject = field(default_factory=dict)

    @property
    def signed_cents(self) -> int:
        """Debits count up and credits down."""
        return self.amount_cents if self.side == "debit" else -self.amount_cents


@dataclass(frozen=True, slots=True)
class Journal:
    journal_id: str
    entries: tuple[Line, ...]
    ts: Instant
    context: JsonObject = field(default_factory=dict)
    owner: str | None = None
    """What made it and depends on it, such as `contract LEDGER-7K2M9QXA`. Forbids a reversal."""
    reverses: str | None = None

    def __post_init__(self) -> None:
        check_lines(self.entries)


def debit(account_id: str, amount: Money) -> Line:
    return Line(account_id, "debit", amount.cents, amount.currency)


def credit(account_id: str, amount: Money) -> Line:
    return Line(account_id, "credit", amount.cents, amount.currency)


def nonzero(*lines: Line) -> tuple[Line, ...]:
    """The lines that move something, so that a fee or share of nothing leaves no line."""
    return tuple(line for line in lines if line.amount_cents)


def mirrored(lines: Iterable[Line]) -> tuple[Line, ...]:
    return tuple(replace(x, side="credit" if x.side == "debit" else "debit") for x in lines)


def check_lines(lines: Sequence[Line]) -> None:
    if not MIN_LINES <= len(lines) <= MAX_LINES:
        raise Invalid(
            f"entries has {len(lines)} lines; send {MIN_LINES} to {MAX_LINES}", field="entries"
        )
    if len(lines) > MAX_ACCOUNTS and len({line.account_id for line in lines}) > MAX_ACCOUNTS:
        raise Invalid(f"entries may name at most {MAX_ACCOUNTS} accounts", field="entries")

    excess: dict[str, int] = {}
    for line in lines:
        if not 0 < line.amount_cents < AMOUNT_LIMIT:
            raise Invalid(
                f"the amount on {line.account_id} must be from 1 to below 10^{AMOUNT_DIGITS} "
                "minor units"
            )
        excess[line.currency] = excess.get(line.currency, 0) + line.signed_cents
    if len(excess) > MAX_CURRENCIES:
        raise Invalid(f"entries may mix at most {MAX_CURRENCIES} currencies", field="entries")
    if any(excess.values()):
        differences = {currency: cents for currency, cents in excess.items() if cents}
        amounts = ", ".join(str(Money(cents, code)) for code, cents in differences.items())
        raise Invalid(
            f"entries have an imbalance: debits less credits come to {amounts}",
            code="LEDGER_IMBALANCE",
            field="entries",
            differences=differences,
        )
