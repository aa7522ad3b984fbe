"""The payment plan: the payments that settle an invoice, and how far each of them has come."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count
from typing import Literal, NamedTuple, TypeAlias

from counterfoil.domain.billing import balances
from counterfoil.domain.billing.balances import Figures
from counterfoil.domain.billing.directory import Ref
from counterfoil.domain.billing.invoices import Invoice
from counterfoil.domain.billing.transactions import Allocation, Direction
from counterfoil.domain.instants import Instant
from counterfoil.domain.money import Money

Status: TypeAlias = Literal["pending", "partially_settled", "settled"]

_DIRECTIONS: tuple[Direction, ...] = ("payin", "payout")


@dataclass(frozen=True, slots=True)
class Payment:
    number: int
    """Names it within its plan, and is never given to another."""
    user: Ref
    direction: Direction
    amount: Money
    created: Instant
    modified: Instant
    covered_cents: int = 0
    transaction_ids: tuple[str, ...] = ()

    @property
    def status(self) -> Status:
        if self.covered_cents == self.amount.cents:
            return "settled"
        return "partially_settled" if self.covered_cents else "pending"


@dataclass(frozen=True, slots=True)
class Batch:
    id: str
    depends_on: tuple[str, ...]
    payments: tuple[Payment, ...]

    @property
    def status(self) -> Status:
        return _status(self.payments)


@dataclass(frozen=True, slots=True)
class Plan:
    version: int
    generated_at: Instant
    invoice_version: int
    payments: tuple[Payment, ...]
    """By rising number."""
    last_number: int

    @property
    def status(self) -> Status:
        return _status(self.payments)

    @property
    def batches(self) -> list[Batch]:
        batches: list[Batch] = []
        for direction in _DIRECTIONS:
            if payments := tuple(p for p in self.payments if p.direction == direction):
                batches.append(Batch(f"{direction}s", tuple(b.id for b in batches), payments))
        return batches


class _Leg(NamedTuple):
    user: Ref
    direction: Direction
    currency: str

    @classmethod
    def of(cls, item: Payment | Allocation) -> "_Leg":
        return cls(item.user, item.direction, item.amount.currency)


def plan(invoice: Invoice, now: Instant, before: Plan | None = None) -> Plan:
    """The plan for the invoice as it stands, keeping what `before` has settled.

    Its version rises when the invoice's does, or when a payment comes, goes or changes amount.
    """
    before = before or Plan(0, now, 0, (), 0)
    numbers = count(before.last_number + 1)
    earlier: dict[_Leg, list[Payment]] = defaultdict(list)
    for payment in before.payments:
        earlier[_Leg.of(payment)].append(payment)
    allocations: dict[_Leg, list[Allocation]] = defaultdict(list)
    for allocation in invoice.allocations:
        allocations[_Leg.of(allocation)].append(allocation)

    planned: list[Payment] = []
    for leg, due in _dues(invoice):
        planned += _covered(_sized(leg, due, earlier[leg], numbers, now), allocations[leg])
    untouched = set(before.payments)
    payments = tuple(
        payment if payment in untouched else replace(payment, modified=now)
        for payment in sorted(planned, key=lambda payment: payment.number)
    )
    if invoice.version == before.invoice_version and _terms(payments) == _terms(before.payments):
        return replace(before, payments=payments)
    return Plan(before.version + 1, now, invoice.version, payments, next(numbers) - 1)


def _dues(invoice: Invoice) -> Iterator[tuple[_Leg, Figures]]:
    users = balances.by_user(invoice)
    for direction in _DIRECTIONS:
        for user, theirs in users.items():
            for balance in theirs:
                yield _Leg(user, direction, balance.currency), balance.due(direction)


def _sized(
    leg: _Leg, due: Figures, earlier: Sequence[Payment], numbers: Iterator[int], now: Instant
) -> list[Payment]:
    """The earlier payments that are paid in full, as they are, then one for all the rest."""
    paid, paid_cents, unpaid = [], 0, None
    for payment in earlier:
        if paid_cents + payment.amount.cents > due.actual:
            unpaid = payment
            break
        paid.append(payment)
        paid_cents += payment.amount.cents

    rest = Money(due.expected - paid_cents, leg.currency)
    if not rest:
        return paid
    if unpaid:
        return [*paid, replace(unpaid, amount=rest)]
    return [*paid, Payment(next(numbers), leg.user, leg.direction, rest, now, now)]


def _covered(payments: Iterable[Payment], allocations: Sequence[Allocation]) -> Iterator[Payment]:
    """Allocations fill payments, both in the order in which they were made."""
    waiting = iter(allocations)
    spare, source = 0, ""
    for payment in payments:
        covered, sources = spare, [source] if spare else []
        while covered < payment.amount.cents and (allocation := next(waiting, None)):
            covered += allocation.amount.cents
            source = allocation.transaction.id
            sources.append(source)
        spare = max(0, covered - payment.amount.cents)
        ids = tuple(dict.fromkeys(sources))
        yield replace(payment, covered_cents=covered - spare, transaction_ids=ids)


def _terms(payments: Iterable[Payment]) -> list[tuple[int, Money]]:
    return [(payment.number, payment.amount) for payment in payments]


def _status(payments: Iterable[Payment]) -> Status:
    statuses = {payment.status for payment in payments}
    if statuses <= {"settled"}:
        return "settled"
    return "pending" if statuses == {"pending"} else "partially_settled"
