"""A billing invoice on paper."""

from collections.abc import Iterator

from counterfoil.domain import instants
from counterfoil.domain.billing import balances
from counterfoil.domain.billing.balances import Balance
from counterfoil.domain.billing.invoices import Invoice, LineItem
from counterfoil.domain.money import Money
from counterfoil.domain.printable import Figure, Item, Letterhead, Party, Printable
from counterfoil.service import pdfs
from counterfoil.service.billing.documents import INVOICES
from counterfoil.service.books import Books

MAX_PRINTED_PAYERS = 5
"""The heading counts any more, whose names are still on their line items."""


def _describe(books: Books, invoice: Invoice, head: Letterhead) -> Printable:
    return Printable(
        number=invoice.external_id,
        issued_on=instants.to_datetime(invoice.created).date(),
        seller=head.seller,
        buyers=_payers(invoice),
        items=tuple(map(_item, invoice.lines)),
        totals=tuple(row for balance in balances.overall(invoice) for row in _totals(balance)),
        audit_hash=head.audit_hash,
        verifier_url=head.verifier_url,
        status=_status(invoice),
        facts=(("Version", str(invoice.version)), ("Reference", invoice.id)),
    )


FORM = pdfs.Form(INVOICES.kind, _describe)


def _payers(invoice: Invoice) -> tuple[Party, ...]:
    users = dict.fromkeys(line.user for line in invoice.lines if line.direction == "payin")
    names = [user.external_id for user in users]
    if len(names) > MAX_PRINTED_PAYERS:
        shown = MAX_PRINTED_PAYERS - 1
        names[shown:] = [f"and {len(names) - shown} others"]
    return tuple(map(Party, names))


def _item(line: LineItem) -> Item:
    way = "Payin from" if line.direction == "payin" else "Payout to"
    return Item(
        line.description,
        line.amount,
        line.price.quantity,
        Money(line.price.unit_cents, line.currency),
        detail=f"{way} {line.user.external_id}",
    )


def _totals(balance: Balance) -> Iterator[Figure]:
    for figures, total, moved, remaining in (
        (balance.payins, "Payins", "Received", "Left to receive"),
        (balance.payouts, "Payouts", "Paid out", "Left to pay out"),
    ):
        if figures.expected or figures.actual:
            yield Figure(total, Money(figures.expected, balance.currency))
            yield Figure(moved, Money(figures.actual, balance.currency))
            yield Figure(remaining, Money(figures.remaining, balance.currency), strong=True)


def _status(invoice: Invoice) -> str:
    if not balances.is_open(invoice):
        return "Settled"
    return "Partially settled" if invoice.allocations else "Open"
