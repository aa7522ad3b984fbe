"""Listing and searching transactions and their allocations."""

from dataclasses import replace
from typing import Literal

from pydantic import Field

from counterfoil.api.billing.invoices import MAX_BATCH_GET
from counterfoil.api.billing.lists import (
    ListQuery,
    PageInfo,
    PageInfoView,
    Pager,
    TooMany,
    found,
    whole,
)
from counterfoil.api.billing.tags import MAX_FILTER_ENTRIES, TagFilter
from counterfoil.api.billing.transaction_views import (
    AllocationHitView,
    Transactions,
    TransactionView,
)
from counterfoil.api.billing.values import AnyRef
from counterfoil.api.dialects import BILLING
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, Id, View
from counterfoil.domain.billing.filters import TransactionFilter
from counterfoil.domain.roles import Role
from counterfoil.service.billing import searches
from counterfoil.service.billing.documents import ACCOUNTS, INVOICES, TRANSACTIONS
from counterfoil.service.books import Books
from counterfoil.service.records import Span

routes = Routes(BILLING)

_SEARCH = "use POST /billing/transactions/search with page_info, and read data_v2"


class TransactionQuery(ListQuery):
    account: Id | None = None
    reconciliation_status: Literal["reconciled", "unreconciled"] | None = None

    def wanted(self, books: Books) -> TransactionFilter:
        status, account_ids = self.reconciliation_status, None
        if self.account is not None:
            account_ids = [each.id for each in ACCOUNTS.find_many(books, [self.account]).values()]
        return TransactionFilter(account_ids, reconciled=status == "reconciled" if status else None)


class AccountFilter(Body):
    any: list[AnyRef] = Field(max_length=MAX_FILTER_ENTRIES)


class TransactionCriteria(Body):
    account: AccountFilter | None = None
    tags: TagFilter | None = None

    def wanted(self, books: Books) -> TransactionFilter:
        account_ids = None
        if self.account:
            account_ids = [ACCOUNTS.id_of(books, ref.lookup) for ref in self.account.any]
        return TransactionFilter(account_ids, (self.tags or TagFilter()).choice)


class TransactionSearch(Body):
    filter: TransactionCriteria
    page_info: PageInfo | None = None


class TransactionPageView(View):
    transactions: list[TransactionView]
    page_info: PageInfoView
    data_is_page: bool = Field(
        False,
        exclude_if=lambda is_page: not is_page,
        description="Present when the matches are too many, so that `data` holds only this page.",
    )


class TransactionPage(Transactions):
    data_v2: TransactionPageView


class InvoiceIdFilter(Body):
    any: list[Id] = Field(max_length=MAX_BATCH_GET)


class AllocationCriteria(Body):
    invoice_id: InvoiceIdFilter


class AllocationSearch(Body):
    filter: AllocationCriteria


class AllocationHits(View):
    data: list[AllocationHitView]


@routes.get("/transactions", role=Role.AUDITOR)
def list_transactions(request: Request, query: TransactionQuery) -> Transactions:
    """List transactions in the order recorded."""
    books = request.books
    span = TRANSACTIONS.span_after(books, query.after)
    search = searches.transactions(books, query.wanted(books), span)
    views = found(search, TransactionView.of, _SEARCH)
    return Transactions(data=whole(views, _SEARCH, query.limit))


@routes.post("/transactions/search", role=Role.AUDITOR)
def search_transactions(request: Request, body: TransactionSearch) -> TransactionPage:
    """Find transactions. `data_v2` holds a page, and the deprecated `data` every match."""
    books, pager = request.books, Pager.resume(request, body.filter, body.page_info)
    wanted = pager.filter.wanted(books)
    matches: list[TransactionView] = []
    if not pager.too_many:
        every = found(searches.transactions(books, wanted, Span()), TransactionView.of, _SEARCH)
        try:
            matches = whole(every, _SEARCH)
        except TooMany:
            if body.page_info is None:
                raise
            pager = replace(pager, too_many=True)

    rest = searches.transactions(books, wanted, Span().after(pager.after))
    views, page_info = pager.page(rest, TransactionView.of)
    page = TransactionPageView(transactions=views, page_info=page_info, data_is_page=pager.too_many)
    return TransactionPage(data=views if pager.too_many else matches, data_v2=page)


@routes.post("/transactions/allocations/search", role=Role.AUDITOR)
def search_allocations(request: Request, body: AllocationSearch) -> AllocationHits:
    """List the allocations to some invoices, with the ids by which they are updated."""
    refs = body.filter.invoice_id.any
    named = INVOICES.find_many(request.books, refs)
    invoices = {named[ref].id: named[ref] for ref in refs if ref in named}.values()
    views = (AllocationHitView.of(each) for invoice in invoices for each in invoice.allocations)
    return AllocationHits(data=whole(views, "ask for fewer invoices"))
