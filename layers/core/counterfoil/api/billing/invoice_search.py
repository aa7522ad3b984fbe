"""Searching invoices."""

from functools import partial
from typing import Literal

from pydantic import Field

from counterfoil.api.billing.invoice_views import InvoiceDetailView, detail_view
from counterfoil.api.billing.lists import PageInfo, PageInfoView, Pager, found, whole
from counterfoil.api.billing.tags import MAX_FILTER_ENTRIES, TagFilter
from counterfoil.api.billing.values import OneRef, SignedAmount
from counterfoil.api.dialects import BILLING
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, EndTime, Time, View
from counterfoil.domain.billing.filters import BalanceFilter, Choice, InvoiceFilter
from counterfoil.domain.roles import Role
from counterfoil.service.billing import searches
from counterfoil.service.billing.documents import USERS
from counterfoil.service.books import Books

routes = Routes(BILLING)

_NARROW = "this filter is not paged, so narrow it with created, tags or users"


class CreatedRange(Body):
    after: Time | None = None
    before: EndTime | None = None


class UserFilter(Body):
    all: list[OneRef] = Field(default_factory=list, max_length=MAX_FILTER_ENTRIES)
    any: list[OneRef] | None = Field(None, max_length=MAX_FILTER_ENTRIES)

    def ids(self, books: Books) -> Choice[str]:
        refs = Choice(tuple(self.all), None if self.any is None else tuple(self.any))
        return refs.map(lambda ref: USERS.id_of(books, ref.lookup))


class Bounds(Body):
    eq: SignedAmount | None = None
    ne: SignedAmount | None = None
    gt: SignedAmount | None = None
    gte: SignedAmount | None = None
    lt: SignedAmount | None = None
    lte: SignedAmount | None = None


class UserBalanceFilter(Body):
    net_remaining_balance: Bounds
    user_tags: TagFilter | None = None

    @property
    def wanted(self) -> BalanceFilter:
        bounds = {name: cents for name, cents in self.net_remaining_balance if cents is not None}
        return BalanceFilter(bounds, self.user_tags.choice if self.user_tags else None)


class InvoiceCriteria(Body):
    created: CreatedRange | None = None
    tags: TagFilter | None = None
    transaction_tags: TagFilter | None = None
    users: UserFilter | None = None
    status: Literal["open"] | None = None
    user_tag_and_balance: UserBalanceFilter | None = None

    def wanted(self, books: Books) -> InvoiceFilter:
        created = self.created or CreatedRange()
        return InvoiceFilter(
            created_from=created.after,
            created_to=created.before,
            tags=(self.tags or TagFilter()).choice,
            user_ids=(self.users or UserFilter()).ids(books),
            open_only=self.status == "open",
            transaction_tags=self.transaction_tags.choice if self.transaction_tags else None,
            balance=self.user_tag_and_balance.wanted if self.user_tag_and_balance else None,
        )


class InvoiceSearch(Body):
    filter: InvoiceCriteria
    page_info: PageInfo | None = None


class InvoicePageView(View):
    invoices: list[InvoiceDetailView]
    page_info: PageInfoView


class InvoicePage(View):
    data: InvoicePageView


@routes.post("/invoices/search", role=Role.AUDITOR)
def search_invoices(request: Request, body: InvoiceSearch) -> InvoicePage:
    """Find invoices, oldest first. A filter on status or on users' balances is not paged."""
    books = request.books
    view = partial(detail_view, books.tenant)
    if body.filter.status or body.filter.user_tag_and_balance:
        search = searches.invoices(books, body.filter.wanted(books), None)
        views, page_info = whole(found(search, view, _NARROW), _NARROW), PageInfoView()
    else:
        pager = Pager.resume(request, body.filter, body.page_info)
        search = searches.invoices(books, pager.filter.wanted(books), pager.after)
        views, page_info = pager.page(search, view)
    return InvoicePage(data=InvoicePageView(invoices=views, page_info=page_info))
