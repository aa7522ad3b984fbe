"""Creating and editing invoices."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from counterfoil.domain.billing import bookkeeping, invoices
from counterfoil.domain.billing.directory import Ref
from counterfoil.domain.billing.invoices import Invoice, InvoiceEdit, LineItem, Price
from counterfoil.domain.billing.tags import Tags
from counterfoil.domain.billing.transactions import Direction
from counterfoil.service.billing import flows
from counterfoil.service.billing.documents import FLOWS, INVOICES, PAST_INVOICES, PRODUCTS, USERS
from counterfoil.service.billing.registries import Lookup
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.ledger import Ledger


@dataclass(frozen=True, slots=True)
class NewLine:
    direction: Direction
    user: Lookup
    product_id: str
    description: str
    price: Price
    currency: str
    tags: Tags = ()


def create(
    ledger: Ledger, call: Call, external_id: str, lines: Sequence[NewLine], tags: Tags
) -> Invoice:
    def build(books: Books, name: Ref) -> Change[Invoice]:
        blank = Invoice(name.id, external_id, books.now, books.now, tags)
        invoice = invoices.itemise(blank, _resolved(books, lines, "line_items"))
        return Change(
            "billing.invoice.create",
            save=[INVOICES.kind(invoice)],
            post=bookkeeping.invoice_journals(books.clock.new_id("jrn"), None, invoice),
            result=invoice,
        )

    return INVOICES.create(ledger, call, external_id, build)


def update(
    ledger: Ledger, call: Call, ref: str, edit: InvoiceEdit, added: Sequence[NewLine]
) -> Invoice:
    def decide(books: Books) -> Change[Invoice]:
        before = INVOICES.get(books, ref)
        lines = _resolved(books, added, "line_items.create")
        invoice = invoices.revise(before, edit, lines, books.now)
        followers = flows.following(books, [invoice])
        return Change(
            "billing.invoice.update",
            save=[
                INVOICES.kind(invoice),
                PAST_INVOICES(replace(before, allocations=())),
                *map(FLOWS.kind, followers),
            ],
            post=bookkeeping.invoice_journals(books.clock.new_id("jrn"), before, invoice),
            facts={"flows": flows.summaries(followers)},
            result=invoice,
        )

    return ledger.commit(call, Invoice, decide)


def _resolved(books: Books, lines: Sequence[NewLine], field: str) -> list[LineItem]:
    users = USERS.resolve(books, (line.user for line in lines), field + "[{}].user")
    PRODUCTS.resolve(books, (Lookup(line.product_id) for line in lines), field + "[{}].product_id")
    return [
        LineItem(
            books.clock.new_id("item"),
            line.direction,
            user.ref,
            line.product_id,
            line.description,
            line.price,
            line.currency,
            line.tags,
        )
        for line, user in zip(lines, users, strict=True)
    ]
