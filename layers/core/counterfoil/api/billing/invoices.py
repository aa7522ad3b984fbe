"""Invoices: creating, editing and reading them."""

from pydantic import Field

from counterfoil.api.billing.invoice_bodies import InvoiceChanges, NewBillingInvoice
from counterfoil.api.billing.invoice_views import BillingInvoiceView, InvoiceDetailView, detail_view
from counterfoil.api.billing.lists import PAGE_BY_QUERY, HistoryQuery, ListQuery, whole
from counterfoil.api.billing.tags import tags_of
from counterfoil.api.dialects import BILLING
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, Id, View
from counterfoil.domain.roles import Role
from counterfoil.service.billing import documents, invoices, searches
from counterfoil.service.billing.documents import INVOICES, PAST_INVOICES

routes = Routes(BILLING)

MAX_BATCH_GET = 200


class InvoiceIds(Body):
    ids: list[Id] = Field(max_length=MAX_BATCH_GET)


class OneBillingInvoice(View):
    data: BillingInvoiceView


class BillingInvoices(View):
    data: list[BillingInvoiceView]


class OneInvoiceDetail(View):
    data: InvoiceDetailView


class InvoiceBatchView(View):
    invoices: list[InvoiceDetailView]
    not_found: list[str]


class InvoiceBatch(View):
    data: InvoiceBatchView


@routes.post("/invoices", role=Role.SERVICE)
def create_billing_invoice(request: Request, body: NewBillingInvoice) -> OneBillingInvoice:
    """Create an invoice, and book what is to come in and go out."""
    lines, tags = [item.line for item in body.line_items], tags_of(body.tags)
    invoice = invoices.create(request.ledger, request.call, body.invoice_id, lines, tags)
    return OneBillingInvoice(data=BillingInvoiceView.of(invoice, request.who.tenant))


@routes.get("/invoices", role=Role.AUDITOR)
def list_billing_invoices(request: Request, query: ListQuery) -> BillingInvoices:
    """List invoices, oldest first."""
    listed = INVOICES.listed(request.books, query.after)
    views = (BillingInvoiceView.of(invoice, request.who.tenant) for invoice in listed)
    return BillingInvoices(data=whole(views, "use POST /billing/invoices/search", query.limit))


@routes.get("/invoices/<invoice_id>", role=Role.AUDITOR)
def get_billing_invoice(request: Request, invoice_id: str) -> OneInvoiceDetail:
    """Read an invoice with its balances, overall and for each user, and its payments."""
    books = request.books
    [detail] = searches.details(books, [INVOICES.get(books, invoice_id)])
    return OneInvoiceDetail(data=detail_view(books.tenant, detail))


@routes.patch("/invoices/<invoice_id>", role=Role.SERVICE)
def update_billing_invoice(
    request: Request, invoice_id: str, body: InvoiceChanges
) -> OneBillingInvoice:
    """Edit an invoice's line items and tags. Its payment flow follows."""
    invoice = invoices.update(request.ledger, request.call, invoice_id, body.edit, body.added)
    return OneBillingInvoice(data=BillingInvoiceView.of(invoice, request.who.tenant))


@routes.get("/invoices/<invoice_id>/history", role=Role.AUDITOR)
def list_invoice_history(request: Request, invoice_id: str, query: HistoryQuery) -> BillingInvoices:
    """List an invoice's versions, from the first to the current one."""
    books = request.books
    versions = documents.history(books, PAST_INVOICES, INVOICES.get(books, invoice_id), query.after)
    views = (BillingInvoiceView.of(invoice, books.tenant) for invoice in versions)
    return BillingInvoices(data=whole(views, PAGE_BY_QUERY, query.limit))


@routes.post("/invoices/batch-get", role=Role.AUDITOR)
def get_invoice_batch(request: Request, body: InvoiceIds) -> InvoiceBatch:
    """Read several invoices with their balances, in the order asked."""
    books, refs = request.books, list(dict.fromkeys(body.ids))
    found = INVOICES.find_many(books, refs)
    details = searches.details(books, (found[ref] for ref in refs if ref in found))
    views = whole((detail_view(books.tenant, detail) for detail in details), "ask for fewer ids")
    missing = [ref for ref in refs if ref not in found]
    return InvoiceBatch(data=InvoiceBatchView(invoices=views, not_found=missing))
