"""Issuing and reading invoices."""

import re
from dataclasses import asdict
from datetime import date
from typing import Annotated

from pydantic import Field

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.finance.parties import Details, Name, PartyView
from counterfoil.api.paging import PageQuery
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import (
    AccountId,
    Body,
    Cents,
    Currency,
    FreeJson,
    Id,
    Text,
    Time,
    View,
    text_as,
)
from counterfoil.domain.invoices import MAX_INVOICE_LINES, Invoice, InvoiceLine, Status, Terms
from counterfoil.domain.money import AMOUNT_LIMIT, Money
from counterfoil.domain.printable import Party
from counterfoil.domain.roles import Role
from counterfoil.domain.values import JsonObject
from counterfoil.service import invoices
from counterfoil.service.invoices import INVOICES

routes = Routes(FINANCE)

MAX_QUANTITY = 10**12
MAX_DESCRIPTION_LENGTH = 500


def _day(text: str) -> str:
    if not re.fullmatch(r"\d{4}-\d\d-\d\d", text, re.ASCII):
        raise ValueError("send a date such as 2025-12-17")
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise ValueError("there is no such day in the calendar") from None


class NewPayer(Details):
    id: Id
    name: Name | None = None


class NewInvoiceLine(Body):
    description: Annotated[str, Field(min_length=1, max_length=MAX_DESCRIPTION_LENGTH)]
    quantity: Annotated[int, Field(ge=1, le=MAX_QUANTITY)] = 1
    unit_price_cents: Annotated[int, Field(gt=-AMOUNT_LIMIT, lt=AMOUNT_LIMIT)]


class NewInvoice(Body):
    invoice_id: Id
    amount_cents: Cents
    currency: Currency
    payer: NewPayer
    due_date: Annotated[str, *text_as(_day, format="date")] | None = None
    ts: Time | None = None
    journal_ref: Id | None = None
    receivable_account: AccountId | None = None
    lines: Annotated[list[NewInvoiceLine], Field(max_length=MAX_INVOICE_LINES)] | None = None
    note: Text | None = None
    context: FreeJson

    @property
    def terms(self) -> Terms:
        payer = self.payer
        return Terms(
            self.invoice_id,
            Money(self.amount_cents, self.currency),
            payer.id,
            Party(payer.name or payer.id, payer.address, payer.tax_id, payer.email),
            ts=self.ts,
            due_date=date.fromisoformat(self.due_date) if self.due_date else None,
            journal_ref=self.journal_ref,
            receivable_account=self.receivable_account,
            lines=tuple(
                InvoiceLine(x.description, x.quantity, x.unit_price_cents) for x in self.lines or ()
            ),
            note=self.note,
            context=self.context,
        )


class InvoiceIssued(Ok):
    invoice_id: str
    journal_id: str


class PayerView(PartyView):
    id: str


class InvoiceLineView(View):
    description: str
    quantity: int
    unit_price_cents: int
    amount_cents: int


class InvoiceView(View):
    invoice_id: str
    status: Status
    amount_cents: int
    paid_cents: int
    due_cents: int
    unapplied_cents: int
    currency: str
    payer: PayerView
    due_date: date | None
    lines: list[InvoiceLineView]
    note: str | None
    context: JsonObject
    journal_ref: str | None
    journal_id: str
    receivable_account: str
    ts: str
    created_at: str

    @classmethod
    def of(cls, invoice: Invoice) -> "InvoiceView":
        terms = invoice.terms
        return cls(
            invoice_id=terms.invoice_id,
            status=invoice.status,
            amount_cents=terms.amount.cents,
            paid_cents=invoice.paid.cents,
            due_cents=invoice.due.cents,
            unapplied_cents=invoice.unapplied.cents,
            currency=terms.amount.currency,
            payer=PayerView(id=terms.payer_id, **asdict(terms.payer)),
            due_date=terms.due_date,
            lines=[InvoiceLineView.model_validate(line) for line in terms.lines],
            note=terms.note,
            context=terms.context,
            journal_ref=terms.journal_ref,
            journal_id=invoice.journal_id,
            receivable_account=invoice.receivable_account,
            ts=invoice.ts,
            created_at=invoice.created_at,
        )


class OneInvoice(Ok):
    invoice: InvoiceView


class InvoiceQuery(PageQuery):
    status: Status | None = None


class InvoicePage(Ok):
    invoices: list[InvoiceView]
    next_cursor: str | None


@routes.post("/invoices", role=Role.SERVICE)
def create_invoice(request: Request, body: NewInvoice) -> InvoiceIssued:
    """Issue an invoice, and book its sale unless `journal_ref` names the journal that did."""
    return InvoiceIssued.model_validate(invoices.issue(request.ledger, request.call, body.terms))


@routes.get("/invoices", role=Role.AUDITOR)
def list_invoices(request: Request, query: InvoiceQuery) -> InvoicePage:
    """List invoices, oldest first."""
    found = invoices.listed(request.books, query.status, query.after)
    views, cursor = query.page((place, InvoiceView.of(invoice)) for place, invoice in found)
    return InvoicePage(invoices=views, next_cursor=cursor)


@routes.get("/invoices/<invoice_id>", role=Role.AUDITOR)
def get_invoice(request: Request, invoice_id: str) -> OneInvoice:
    """Read an invoice, with what has been paid and what is due."""
    return OneInvoice(invoice=InvoiceView.of(request.books.get(INVOICES, invoice_id)))
