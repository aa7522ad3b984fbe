"""Transactions: money that moved on an external account, and the invoices that it was for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from counterfoil.domain.billing.directory import Entity, Ref
from counterfoil.domain.billing.tags import TagEdits, Tags
from counterfoil.domain.errors import Invalid, NotFound, Refused
from counterfoil.domain.instants import Instant
from counterfoil.domain.money import Money

MAX_ALLOCATIONS = 1000

Direction: TypeAlias = Literal["payin", "payout"]


@dataclass(frozen=True, slots=True)
class Allocation:
    """A part of a transaction. The invoice keeps a copy, so that it can be read alone."""

    id: str
    transaction: Ref
    posted: Instant
    invoice_id: str
    user: Ref
    direction: Direction
    amount: Money


@dataclass(frozen=True, slots=True)
class Transaction(Entity):
    account: Ref
    amount: Money
    """Money in is positive."""
    posted: Instant
    modified: Instant
    tags: Tags = ()
    allocations: tuple[Allocation, ...] = ()
    version: int = 1

    @property
    def unallocated(self) -> Money:
        net = sum(
            allocation.amount.cents * (1 if allocation.direction == "payin" else -1)
            for allocation in self.allocations
        )
        return Money(self.amount.cents - net, self.amount.currency)


class StaleVersion(Refused):
    code = "STALE_VERSION"

    def __init__(self, field: str, sent: int, stored: int) -> None:
        super().__init__(
            f"{field} is {sent}, but the stored version is {stored}; read it again and retry",
            field=field,
        )


def allocate(transaction: Transaction, allocations: Sequence[Allocation]) -> Transaction:
    """The transaction with exactly these allocations, which must stay within it.

    Directions may be mixed, as when a deposit of 97 is a payin of 100 less a fee of 3.
    """
    if len(allocations) > MAX_ALLOCATIONS:
        raise Invalid(f"a transaction holds at most {MAX_ALLOCATIONS:,} allocations")
    after = replace(transaction, allocations=tuple(allocations))
    amount = transaction.amount.cents
    allocated = amount - after.unallocated.cents
    if not min(amount, 0) <= allocated <= max(amount, 0):
        raise Invalid(
            f"allocations come to {allocated} (payins less payouts), which is beyond the "
            f"transaction; they must lie between 0 and its amount, {amount}",
            code="OVER_ALLOCATED",
            field="allocations",
        )
    return after


def revise(
    transaction: Transaction,
    version: int,
    amounts: Mapping[str, int],
    added: Sequence[Allocation],
    tags: TagEdits,
    now: Instant,
) -> Transaction:
    """The next version. `amounts` gives existing allocations new amounts, by their ids."""
    if version != transaction.version:
        raise StaleVersion("current_transaction_version", version, transaction.version)
    allocations = {allocation.id: allocation for allocation in transaction.allocations}
    for id_, cents in amounts.items():
        if id_ not in allocations:
            raise NotFound(f"allocations.update: this transaction has no allocation {id_}")
        amount = Money(cents, transaction.amount.currency)
        allocations[id_] = replace(allocations[id_], amount=amount)

    return replace(
        allocate(transaction, [*allocations.values(), *added]),
        tags=tags.applied_to(transaction.tags),
        version=version + 1,
        modified=now,
    )
