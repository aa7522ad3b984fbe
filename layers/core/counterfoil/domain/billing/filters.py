"""What a search asks of an invoice or a transaction."""

import operator
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from counterfoil.domain.billing import balances
from counterfoil.domain.billing.invoices import Invoice
from counterfoil.domain.billing.tags import TagPattern, Tags
from counterfoil.domain.billing.transactions import Transaction
from counterfoil.domain.instants import Instant

T = TypeVar("T")
U = TypeVar("U")

_COMPARISONS = {
    "eq": operator.eq,
    "ne": operator.ne,
    "gt": operator.gt,
    "gte": operator.ge,
    "lt": operator.lt,
    "lte": operator.le,
}


@dataclass(frozen=True)
class Choice(Generic[T]):
    """Every one of `all`, and one of `any` unless that is None."""

    all: tuple[T, ...] = ()
    any: tuple[T, ...] | None = None

    def holds(self, test: Callable[[T], bool]) -> bool:
        return all(map(test, self.all)) and (self.any is None or any(map(test, self.any)))

    def map(self, convert: Callable[[T], U]) -> "Choice[U]":
        any_ = None if self.any is None else tuple(map(convert, self.any))
        return Choice(tuple(map(convert, self.all)), any_)


def tags_fit(wanted: Choice[TagPattern], tags: Tags) -> bool:
    return wanted.holds(lambda pattern: pattern.found_in(tags))


@dataclass(frozen=True, slots=True)
class BalanceFilter:
    """Some user on a line item has a net remaining balance within every bound."""

    bounds: Mapping[str, int]
    """By comparison: `eq`, `ne`, `gt`, `gte`, `lt` or `lte`."""
    user_tags: Choice[TagPattern] | None = None

    def admits(self, cents: int) -> bool:
        return all(_COMPARISONS[name](cents, bound) for name, bound in self.bounds.items())

    def user_ids(self, invoice: Invoice) -> list[str]:
        """The users whose balance fits, whatever their tags."""
        billed = {line.user for line in invoice.lines}
        return [
            user.id
            for user, theirs in balances.by_user(invoice).items()
            if user in billed and any(self.admits(balance.net.remaining) for balance in theirs)
        ]


@dataclass(frozen=True, slots=True)
class InvoiceFilter:
    created_from: Instant | None = None
    created_to: Instant | None = None
    tags: Choice[TagPattern] = field(default_factory=Choice)
    user_ids: Choice[str] = field(default_factory=Choice)
    open_only: bool = False
    transaction_tags: Choice[TagPattern] | None = None
    balance: BalanceFilter | None = None

    @property
    def implies_open(self) -> bool:
        return self.open_only or (self.balance is not None and not self.balance.admits(0))

    def fits(self, invoice: Invoice) -> bool:
        """By its tags, its users and whether it is open. The rest takes other documents."""
        billed = {line.user.id for line in invoice.lines}
        return (
            tags_fit(self.tags, invoice.tags)
            and self.user_ids.holds(billed.__contains__)
            and (not self.open_only or balances.is_open(invoice))
        )


@dataclass(frozen=True, slots=True)
class TransactionFilter:
    account_ids: Sequence[str] | None = None
    tags: Choice[TagPattern] = field(default_factory=Choice)
    reconciled: bool | None = None

    def fits(self, transaction: Transaction) -> bool:
        return (
            (self.account_ids is None or transaction.account.id in self.account_ids)
            and self.reconciled in (None, not transaction.unallocated)
            and tags_fit(self.tags, transaction.tags)
        )
