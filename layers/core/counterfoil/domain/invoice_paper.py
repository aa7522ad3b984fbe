"""A finance invoice as it is printed."""

from counterfoil.domain import instants
from counterfoil.domain.invoices import Invoice, Status, Terms
from counterfoil.domain.money import Money
from counterfoil.domain.printable import Figure, Item, Letterhead, Printable
from counterfoil.domain.values import MAX_ID_LENGTH

_STATUS_WORDS = {Status.PARTIALLY_PAID: "Partially paid", Status.PAID: "Paid"}


def printable(invoice: Invoice, head: Letterhead) -> Printable:
    terms = invoice.terms
    return Printable(
        number=terms.invoice_id,
        issued_on=instants.to_datetime(invoice.ts).date(),
        due_on=terms.due_date,
        status=_STATUS_WORDS.get(invoice.status),
        facts=_facts(terms),
        seller=head.seller,
        buyers=(terms.payer,),
        items=_items(terms),
        totals=_totals(invoice),
        note=terms.note,
        audit_hash=head.audit_hash,
        verifier_url=head.verifier_url,
    )


def _facts(terms: Terms) -> tuple[tuple[str, str], ...]:
    order_id = terms.context.get("order_id")
    is_an_id = type(order_id) in (str, int) and 0 < len(str(order_id)) <= MAX_ID_LENGTH
    return ("Customer", terms.payer_id), *([("Order", str(order_id))] if is_an_id else [])


def _items(terms: Terms) -> tuple[Item, ...]:
    if not terms.lines:
        return (Item("Amount invoiced", terms.amount),)
    currency = terms.amount.currency
    return tuple(
        Item(
            line.description,
            Money(line.amount_cents, currency),
            line.quantity,
            Money(line.unit_price_cents, currency),
        )
        for line in terms.lines
    )


def _totals(invoice: Invoice) -> tuple[Figure, ...]:
    totals = [Figure("Total", invoice.terms.amount)]
    if invoice.received:
        totals.append(Figure("Payments received", -invoice.received))
    if invoice.unapplied:
        totals.append(Figure("Overpaid, held to your credit", invoice.unapplied))
    return (*totals, Figure("Amount due", invoice.due, strong=True))
