"""Transactions: recording money that moved, and allocating it to invoices."""

from typing import Self

from pydantic import Field, model_validator

from counterfoil.api.billing.lists import PAGE_BY_QUERY, HistoryQuery, whole
from counterfoil.api.billing.tags import TagChanges, TagList, edits_of, tags_of
from counterfoil.api.billing.transaction_views import AllocationType, Transactions, TransactionView
from counterfoil.api.billing.values import (
    AnyRef,
    Currency,
    OneRef,
    PositiveAmount,
    SignedAmount,
    Version,
)
from counterfoil.api.dialects import BILLING
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, Id, Time, View
from counterfoil.domain.billing.tags import repeated
from counterfoil.domain.billing.transactions import MAX_ALLOCATIONS, Direction
from counterfoil.domain.money import Money
from counterfoil.domain.roles import Role
from counterfoil.service.billing import documents, transactions
from counterfoil.service.billing.documents import PAST_TRANSACTIONS, TRANSACTIONS

routes = Routes(BILLING)


class NewAllocation(Body):
    type: AllocationType
    invoice_id: Id
    amount: PositiveAmount
    user: OneRef

    @property
    def wanted(self) -> transactions.NewAllocation:
        direction: Direction = "payin" if self.type == "invoice_payin" else "payout"
        return transactions.NewAllocation(self.invoice_id, self.user.lookup, direction, self.amount)


class NewTransaction(Body):
    external_id: Id
    account: AnyRef
    amount: SignedAmount
    currency: Currency
    posted: Time
    allocations: list[NewAllocation] = Field(max_length=MAX_ALLOCATIONS)
    tags: TagList | None = None


class AllocationChange(Body):
    id: Id
    amount: PositiveAmount


class AllocationChanges(Body):
    create: list[NewAllocation] = Field(default_factory=list, max_length=MAX_ALLOCATIONS)
    update: list[AllocationChange] = Field(default_factory=list, max_length=MAX_ALLOCATIONS)

    @model_validator(mode="after")
    def _one_change_for_each_allocation(self) -> Self:
        if id_ := repeated(change.id for change in self.update):
            raise ValueError(f"the allocation {id_} appears twice")
        return self


class TransactionChanges(Body):
    current_transaction_version: Version
    allocations: AllocationChanges | None = None
    tags: TagChanges | None = None


class OneTransaction(View):
    data: TransactionView


@routes.post("/transactions", role=Role.SERVICE)
def create_transaction(request: Request, body: NewTransaction) -> OneTransaction:
    """Record money that came in (positive) or went out (negative), and what it was for."""
    new = transactions.NewTransaction(
        body.external_id,
        body.account.lookup,
        Money(body.amount, body.currency),
        body.posted,
        [allocation.wanted for allocation in body.allocations],
        tags_of(body.tags),
    )
    transaction = transactions.create(request.ledger, request.call, new)
    return OneTransaction(data=TransactionView.of(transaction))


@routes.get("/transactions/<transaction_ref>", role=Role.AUDITOR)
def get_transaction(request: Request, transaction_ref: str) -> OneTransaction:
    """Read a transaction by its id or its external id."""
    return OneTransaction(data=TransactionView.of(TRANSACTIONS.get(request.books, transaction_ref)))


@routes.patch("/transactions/<transaction_ref>", role=Role.SERVICE)
def update_transaction(
    request: Request, transaction_ref: str, body: TransactionChanges
) -> OneTransaction:
    """Add allocations, change their amounts, or edit tags."""
    allocations = body.allocations or AllocationChanges()
    edit = transactions.TransactionEdit(
        body.current_transaction_version,
        [allocation.wanted for allocation in allocations.create],
        {change.id: change.amount for change in allocations.update},
        edits_of(body.tags),
    )
    transaction = transactions.update(request.ledger, request.call, transaction_ref, edit)
    return OneTransaction(data=TransactionView.of(transaction))


@routes.get("/transactions/<transaction_ref>/history", role=Role.AUDITOR)
def list_transaction_history(
    request: Request, transaction_ref: str, query: HistoryQuery
) -> Transactions:
    """List a transaction's versions, from the first to the current one."""
    books = request.books
    current = TRANSACTIONS.get(books, transaction_ref)
    versions = documents.history(books, PAST_TRANSACTIONS, current, query.after)
    return Transactions(data=whole(map(TransactionView.of, versions), PAGE_BY_QUERY, query.limit))
