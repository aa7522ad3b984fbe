"""What is compared: movements of money, in the same terms on both sides."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from counterfoil.domain import instants
from counterfoil.domain.instants import TICK, Instant
from counterfoil.domain.journals import Journal, Line
from counterfoil.domain.values import JsonObject

DAY = 86_400_000
"""In milliseconds, as every time here is."""

DEFAULT_TOLERANCE_SECONDS = 3 * 86_400
MAX_TOLERANCE_SECONDS = 90 * 86_400
MAX_TEXT_LENGTH = 300
"""A longer description, or a longer reference in a journal, is cut here."""

_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_STRIPE_ID = re.compile(r"(pi|ch|re|po|txn)_")
_STRIPE_PAYMENT = ("pi_", "ch_")


@dataclass(frozen=True, slots=True, eq=False)
class Item:
    """One movement, signed so that money in is positive. Two that look alike are still two."""

    id: str
    """A journal's id, or the provider's name for its record."""
    at: int
    gross: int
    net: int
    currency: str
    references: tuple[str, ...] = ()
    """Names of this very payment, the best first. An order may have several payments."""
    order_id: str | None = None
    whole_day: bool = False
    """Only the date is known, and `at` is its start in UTC."""
    category: str | None = None
    description: str = ""
    reverses: str | None = None

    @property
    def until(self) -> int:
        return self.at + DAY - 1 if self.whole_day else self.at

    @property
    def incoming(self) -> bool:
        return (self.gross or self.net) > 0

    @property
    def amounts(self) -> tuple[int, ...]:
        return (self.gross,) if self.gross == self.net else (self.gross, self.net)


@dataclass(frozen=True, slots=True)
class Terms:
    """The range to account for, and how much the two sides may differ."""

    start: int
    end: int
    tolerance: int = DEFAULT_TOLERANCE_SECONDS * 1000
    small_delta: int = 0

    def covers(self, item: Item) -> bool:
        return item.at <= self.end and item.until >= self.start

    def reaches(self, item: Item) -> bool:
        """Whether it is in the range, or near enough to be the partner of an item that is."""
        return item.at <= self.end + self.tolerance and item.until >= self.start - self.tolerance

    def are_near(self, one: Item, other: Item) -> bool:
        return max(one.at - other.until, other.at - one.until) <= self.tolerance


def milliseconds(instant: Instant) -> int:
    return (instants.to_datetime(instant) - _EPOCH) // TICK


def instant(at: int) -> Instant:
    return instants.of(_EPOCH + at * TICK)


def stripe_ids(item: Item) -> set[str]:
    """The kinds of Stripe id among its references, such as `pi` for a payment intent."""
    return {found[1] for name in item.references if (found := _STRIPE_ID.match(name))}


def with_orders(records: Sequence[Item]) -> list[Item]:
    """Stripe notes the order only on a payment. Its refunds and disputes get that order here."""
    orders = {
        name: record.order_id
        for record in records
        if record.order_id and record.incoming
        for name in record.references
        if name.startswith(_STRIPE_PAYMENT)
    }

    def completed(record: Item) -> Item:
        inherited = next(filter(None, map(orders.get, record.references)), None)
        return replace(record, order_id=inherited) if inherited and not record.order_id else record

    return list(map(completed, records))


def of_journal(journal: Journal, account_id: str, original: Journal | None) -> Iterator[Item]:
    """A journal's movements on an account. A mirror also goes by its `original`'s references."""
    context = original.context if original else journal.context
    payments: dict[tuple[str | None, str], list[Line]] = {}
    for line in journal.entries:
        if line.account_id == account_id:
            payments.setdefault((_text(line.meta, "reference"), line.currency), []).append(line)
    for (own, currency), lines in payments.items():
        names = (own, _text(context, "payment_reference"), journal.journal_id, journal.reverses)
        for gross, net in _amounts(lines):
            yield Item(
                journal.journal_id,
                milliseconds(journal.ts),
                gross,
                net,
                currency,
                tuple(dict.fromkeys(name for name in names if name)),
                _text(context, "order_id"),
                reverses=journal.reverses,
            )


def _amounts(lines: Sequence[Line]) -> list[tuple[int, int]]:
    """Gross and net. Lines on both sides are one payment, from which the lesser side was taken."""
    debits = sum(line.amount_cents for line in lines if line.side == "debit")
    credits = sum(line.amount_cents for line in lines if line.side == "credit")
    if not (debits and credits):
        return [(_gross(line), line.signed_cents) for line in lines]
    net = debits - credits
    return [(debits if net > 0 else -credits if net < 0 else 0, net)]


def _gross(line: Line) -> int:
    """A settlement posts what is left after the fee, and notes the whole in the line's `meta`."""
    whole, fee = line.meta.get("gross_cents"), line.meta.get("fee_cents")
    if type(whole) is int and type(fee) is int and whole - fee == line.signed_cents:
        return whole
    return line.signed_cents


def _text(values: JsonObject, name: str) -> str | None:
    value = values.get(name)
    return str(value).strip()[:MAX_TEXT_LENGTH] or None if type(value) in (str, int) else None
