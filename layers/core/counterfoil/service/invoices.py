"""Issuing and reading the finance API's invoices."""

from collections.abc import Iterator

from counterfoil.domain import invoices
from counterfoil.domain.errors import NotFound
from counterfoil.domain.invoice_settlements import Settlement
from counterfoil.domain.invoices import Invoice, Status, Terms
from counterfoil.service import journals
from counterfoil.service.books import EVERYTHING, Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger


def _listing(status: Status | None) -> str:
    return f"invoices:{status}" if status else "invoices"


def _settlements_of(invoice_id: str) -> str:
    return f"invoice_settlements:{invoice_id}"


INVOICES = Kind(
    "invoice",
    Invoice,
    id=lambda invoice: invoice.invoice_id,
    listings=lambda x: {_listing(None): x.created_at, _listing(x.status): x.created_at},
)
SETTLEMENTS = Kind(
    "settlement",
    Settlement,
    id=lambda settlement: settlement.advice.settlement_id,
    listings=lambda x: {_settlements_of(x.advice.invoice_id): x.posted_at},
)


def issue(ledger: Ledger, call: Call, terms: Terms) -> Invoice:
    journal_id = ledger.clock.new_id("jrn")
    facts = {"invoice_id": terms.invoice_id, "amount_cents": terms.amount.cents}
    facts |= {"currency": terms.amount.currency, "journal_id": terms.journal_ref or journal_id}

    def book(books: Books) -> Change[Invoice]:
        invoice, journal = invoices.book(terms, journal_id, books.now)
        return Change(
            "invoice.create", save=[INVOICES(invoice)], post=[journal], facts=facts, result=invoice
        )

    def decide(books: Books) -> Change[Invoice]:
        if terms.journal_ref is None:
            return book(books)
        sale = journals.find(books, terms.journal_ref)
        if sale is None:
            raise NotFound(
                f"journal_ref is {terms.journal_ref}, but there is no such journal; post it first",
                field="journal_ref",
            )
        invoice = invoices.refer(terms, sale.journal, books.now)
        standing = journals.depend_on(
            books, invoice.journal_id, invoices.dependant(terms.invoice_id)
        )
        return Change(
            "invoice.create", save=[INVOICES(invoice), standing], facts=facts, result=invoice
        )

    return ledger.commit(call.claim("invoice_id", terms.invoice_id), Invoice, decide)


def listed(books: Books, status: Status | None, after: str | None) -> Iterator[tuple[str, Invoice]]:
    """Invoices in the order of their creation, with their places."""
    return books.listed(INVOICES, _listing(status), EVERYTHING.after(after))


def settlements(
    books: Books, invoice_id: str, after: str | None = None
) -> Iterator[tuple[str, Settlement]]:
    """An invoice's settlements in the order of their posting, with their places."""
    books.get(INVOICES, invoice_id)
    return books.listed(SETTLEMENTS, _settlements_of(invoice_id), EVERYTHING.after(after))


def journal_ids(books: Books, invoice_id: str) -> list[str]:
    """The journal that booked the sale, then that of each settlement."""
    paying = (settlement.journal_id for _, settlement in settlements(books, invoice_id))
    return [books.get(INVOICES, invoice_id).journal_id, *paying]
