"""The finance API's invoices: what a payer owes, and the account on which that is booked."""

from collections import Counter
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum

from counterfoil.domain import account_names
from counterfoil.domain.accounts import check_not_reserved
from counterfoil.domain.errors import Invalid
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Journal, Side, credit, debit
from counterfoil.domain.money import Money
from counterfoil.domain.printable import Party
from counterfoil.domain.values import JsonObject

INVOICED_REVENUE = "revenue:invoiced"
MAX_INVOICE_LINES = 500


class Status(StrEnum):
    OPEN = "open"
    PARTIALLY_PAID = "partially_paid"
    PAID = "paid"


@dataclass(frozen=True, slots=True)
class InvoiceLine:
    description: str
    quantity: int
    unit_price_cents: int

    @property
    def amount_cents(self) -> int:
        return self.quantity * self.unit_price_cents


@dataclass(frozen=True, slots=True)
class Terms:
    """An invoice as a caller sends it."""

    invoice_id: str
    amount: Money
    payer_id: str
    payer: Party
    ts: Instant | None = None
    due_date: date | None = None
    journal_ref: str | None = None
    receivable_account: str | None = None
    lines: tuple[InvoiceLine, ...] = ()
    note: str | None = None
    context: JsonObject = field(default_factory=dict)

    def __post_init__(self) -> None:
        total = sum(line.amount_cents for line in self.lines)
        if self.lines and total != self.amount.cents:
            raise Invalid(
                f"lines come to {total} minor units, but amount_cents is {self.amount.cents}",
                field="lines",
            )


@dataclass(frozen=True, slots=True)
class Invoice:
    terms: Terms
    ts: Instant
    """When it takes effect, which is also the date printed on it."""
    created_at: Instant
    journal_id: str
    """The journal that booked the sale: its own, or the one in `journal_ref`."""
    receivable_account: str
    revenue_account: str | None
    """The account that the sale credited, unless it credited several."""
    received_cents: int = 0
    """Every payment in full, so it may exceed the amount."""

    @property
    def invoice_id(self) -> str:
        return self.terms.invoice_id

    @property
    def received(self) -> Money:
        return Money(self.received_cents, self.terms.amount.currency)

    @property
    def paid(self) -> Money:
        return min(self.received, self.terms.amount)

    @property
    def due(self) -> Money:
        return self.terms.amount - self.paid

    @property
    def unapplied(self) -> Money:
        return self.received - self.paid

    @property
    def status(self) -> Status:
        if not self.due:
            return Status.PAID
        return Status.PARTIALLY_PAID if self.paid else Status.OPEN

    def receiving(self, amount: Money) -> "Invoice":
        return replace(self, received_cents=(self.received + amount).cents)


def dependant(invoice_id: str) -> str:
    """How a refused reversal names the invoice."""
    return f"invoice {invoice_id}"


def book(terms: Terms, journal_id: str, now: Instant) -> tuple[Invoice, Journal]:
    """An invoice for a sale that is not in the books yet, and the journal that puts it there."""
    receivable = terms.receivable_account or account_names.receivable(terms.payer_id)
    check_not_reserved([receivable])
    invoice = Invoice(terms, terms.ts or now, now, journal_id, receivable, INVOICED_REVENUE)
    lines = (debit(receivable, terms.amount), credit(INVOICED_REVENUE, terms.amount))
    owner = dependant(terms.invoice_id)
    return invoice, Journal(journal_id, lines, invoice.ts, terms.context, owner)


def refer(terms: Terms, sale: Journal, now: Instant) -> Invoice:
    """An invoice for a sale that a journal has already booked."""
    receivable = _receivable(terms, sale)
    check_not_reserved([receivable])
    revenue, *others = _totals(sale, "credit", terms.amount.currency)
    return Invoice(
        terms, terms.ts or now, now, sale.journal_id, receivable, None if others else revenue
    )


def _receivable(terms: Terms, sale: Journal) -> str:
    amount, id_ = terms.amount, sale.journal_id
    debits = _totals(sale, "debit", amount.currency)
    if not debits:
        raise Invalid(
            f"currency is {amount.currency}, but journal {id_} moved none of that",
            field="currency",
        )
    if terms.receivable_account is None and len(debits) > 1:
        raise Invalid(
            f"journal {id_} debited {len(debits)} accounts; name one as receivable_account",
            field="receivable_account",
            debited=list(debits),
        )
    account = terms.receivable_account or next(iter(debits))
    if account not in debits:
        raise Invalid(
            f"receivable_account is {account}, which journal {id_} did not debit "
            f"in {amount.currency}",
            field="receivable_account",
            debited=list(debits),
        )
    if amount.cents > debits[account]:
        raise Invalid(
            f"amount_cents is {amount.cents}, but journal {id_} debited {account} "
            f"with only {debits[account]}",
            field="amount_cents",
        )
    return account


def _totals(journal: Journal, side: Side, currency: str) -> Counter[str]:
    totals: Counter[str] = Counter()
    for line in journal.entries:
        if (line.side, line.currency) == (side, currency):
            totals[line.account_id] += line.amount_cents
    return totals
