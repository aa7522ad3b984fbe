"""Recording transactions and allocating them, with the invoices and flows that they settle."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from counterfoil.domain.billing import bookkeeping, invoices, transactions
from counterfoil.domain.billing.directory import Ref
from counterfoil.domain.billing.tags import TagEdits, Tags
from counterfoil.domain.billing.transactions import Allocation, Direction, Transaction
from counterfoil.domain.errors import Invalid
from counterfoil.domain.instants import Instant
from counterfoil.domain.money import Money
from counterfoil.service.billing import flows
from counterfoil.service.billing.documents import (
    ACCOUNTS,
    FLOWS,
    INVOICES,
    PAST_TRANSACTIONS,
    TRANSACTIONS,
    USERS,
)
from counterfoil.service.billing.registries import Lookup
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.ledger import Ledger

MAX_INVOICES_PER_REQUEST = 10
"""Each takes up to 7 of a commit's 100 actions: itself, a listing, its flow, and two accounts."""


@dataclass(frozen=True, slots=True)
class NewAllocation:
    invoice_ref: str
    user: Lookup
    direction: Direction
    cents: int


@dataclass(frozen=True, slots=True)
class NewTransaction:
    external_id: str
    account: Lookup
    amount: Money
    posted: Instant
    allocations: Sequence[NewAllocation]
    tags: Tags


@dataclass(frozen=True, slots=True)
class TransactionEdit:
    version: int
    """The version that the caller saw."""
    create: Sequence[NewAllocation]
    amounts: Mapping[str, int]
    """New amounts for existing allocations, by their ids."""
    tags: TagEdits


def create(ledger: Ledger, call: Call, new: NewTransaction) -> Transaction:
    def build(books: Books, name: Ref) -> Change[Transaction]:
        [account] = ACCOUNTS.resolve(books, [new.account], "account")
        blank = Transaction(
            id=name.id,
            external_id=name.external_id,
            created=books.now,
            modified=books.now,
            account=account.ref,
            amount=new.amount,
            posted=new.posted,
            tags=new.tags,
        )
        allocations = _resolved(books, blank, new.allocations, "allocations")
        return _change(books, None, transactions.allocate(blank, allocations))

    return TRANSACTIONS.create(ledger, call, new.external_id, build)


def update(ledger: Ledger, call: Call, ref: str, edit: TransactionEdit) -> Transaction:
    def decide(books: Books) -> Change[Transaction]:
        before = TRANSACTIONS.get(books, ref)
        added = _resolved(books, before, edit.create, "allocations.create")
        after = transactions.revise(before, edit.version, edit.amounts, added, edit.tags, books.now)
        return _change(books, before, after)

    return ledger.commit(call, Transaction, decide)


def _resolved(
    books: Books, transaction: Transaction, wanted: Sequence[NewAllocation], field: str
) -> list[Allocation]:
    refs = list(dict.fromkeys(new.invoice_ref for new in wanted))
    _check_reach(len(refs))
    found = INVOICES.find_many(books, refs)
    for index, new in enumerate(wanted):
        if new.invoice_ref not in found:
            raise INVOICES.missing(new.invoice_ref, f"{field}[{index}].invoice_id")
    users = USERS.resolve(books, (new.user for new in wanted), field + "[{}].user")
    return [
        Allocation(
            books.clock.new_id("alloc"),
            transaction.ref,
            transaction.posted,
            found[new.invoice_ref].id,
            user.ref,
            new.direction,
            Money(new.cents, transaction.amount.currency),
        )
        for new, user in zip(wanted, users, strict=True)
    ]


def _change(books: Books, before: Transaction | None, after: Transaction) -> Change[Transaction]:
    untouched = set(before.allocations if before else ())
    changed = [allocation for allocation in after.allocations if allocation not in untouched]
    invoice_ids = list(dict.fromkeys(allocation.invoice_id for allocation in changed))
    _check_reach(len(invoice_ids))

    found = books.find_many(INVOICES.kind, invoice_ids)
    paid = [invoices.receive(found[id_], changed) for id_ in invoice_ids]
    followers = flows.following(books, paid)
    return Change(
        "billing.transaction.update" if before else "billing.transaction.create",
        save=[
            TRANSACTIONS.kind(after),
            *([PAST_TRANSACTIONS(before)] if before else []),
            *map(INVOICES.kind, paid),
            *map(FLOWS.kind, followers),
        ],
        post=bookkeeping.transaction_journals(books.clock.new_id("jrn"), before, after),
        facts={"flows": flows.summaries(followers)},
        result=after,
    )


def _check_reach(invoice_count: int) -> None:
    if invoice_count > MAX_INVOICES_PER_REQUEST:
        raise Invalid(
            f"allocations name {invoice_count} invoices, and one request may allocate to "
            f"{MAX_INVOICES_PER_REQUEST}; add the rest by updating the transaction",
            code="TOO_MANY_INVOICES",
            field="allocations",
        )
