"""Settling a finance invoice: one payment, with its fee, its excess and its splits."""

from dataclasses import dataclass, field, replace

from counterfoil.domain import account_names, invoices
from counterfoil.domain.accounts import check_not_reserved
from counterfoil.domain.errors import Invalid
from counterfoil.domain.instants import Instant
from counterfoil.domain.invoices import Invoice, Status
from counterfoil.domain.journals import Journal, Line, credit, debit, nonzero
from counterfoil.domain.money import BASIS_POINTS, Money
from counterfoil.domain.values import JsonObject

MAX_SPLITS = 30
"""With a settlement's other accounts and records, so many fit one DynamoDB transaction."""


@dataclass(frozen=True, slots=True)
class Payment:
    provider: str
    reference: str
    amount: Money
    """What the payer paid, before the provider took its fee."""
    fee_cents: int = 0
    paid_at: Instant | None = None

    def __post_init__(self) -> None:
        if self.fee > self.amount:
            raise Invalid(
                f"payment.fee_cents is {self.fee_cents}, more than the {self.amount.cents} "
                "that was paid; send the amount before the fee as payment.amount_cents",
                field="payment.fee_cents",
            )

    @property
    def fee(self) -> Money:
        return Money(self.fee_cents, self.amount.currency)


@dataclass(frozen=True, slots=True)
class Split:
    account_id: str
    basis_points: int


@dataclass(frozen=True, slots=True)
class Advice:
    """A settlement as a caller sends it."""

    settlement_id: str
    invoice_id: str
    payment: Payment
    splits: tuple[Split, ...] = ()
    revenue_account: str | None = None
    context: JsonObject = field(default_factory=dict)

    def __post_init__(self) -> None:
        total = sum(split.basis_points for split in self.splits)
        if self.splits and total != BASIS_POINTS:
            raise Invalid(
                f"splits come to {total} basis points; they must come to {BASIS_POINTS}. "
                "To keep a share, name the revenue account as one of them",
                field="splits",
            )


@dataclass(frozen=True, slots=True)
class Settlement:
    advice: Advice
    journal_id: str
    proof_id: str
    ts: Instant
    posted_at: Instant
    applied_cents: int
    """The part of the payment that the invoice still wanted. The rest is unapplied."""
    revenue_account: str | None
    share_cents: tuple[int, ...]
    """What each of the advice's splits received."""
    invoice_status: Status
    """As this settlement left it."""

    @property
    def unapplied_cents(self) -> int:
        return self.advice.payment.amount.cents - self.applied_cents


def settle(
    invoice: Invoice, advice: Advice, journal_id: str, proof_id: str, now: Instant
) -> tuple[Invoice, Settlement, Journal]:
    payment, currency = advice.payment, invoice.terms.amount.currency
    if payment.amount.currency != currency:
        raise Invalid(
            f"payment.currency is {payment.amount.currency}, "
            f"but invoice {invoice.invoice_id} is in {currency}",
            field="payment.currency",
        )
    revenue = _revenue_account(invoice, advice)
    # An excess is owed back to the payer, so it is nobody's revenue and is not shared.
    applied = min(payment.amount, invoice.due)
    shares = applied.split([split.basis_points for split in advice.splits]) if revenue else []
    lines = (
        _cleared(payment),
        debit(account_names.provider_fees(payment.provider), payment.fee),
        credit(invoice.receivable_account, applied),
        credit(account_names.unapplied(invoice.terms.payer_id), payment.amount - applied),
        *([debit(revenue, applied)] if revenue else []),
        *(credit(to.account_id, share) for to, share in zip(advice.splits, shares, strict=True)),
    )
    check_not_reserved(line.account_id for line in lines)

    after = invoice.receiving(payment.amount)
    settlement = Settlement(
        advice,
        journal_id,
        proof_id,
        ts=payment.paid_at or now,
        posted_at=now,
        applied_cents=applied.cents,
        revenue_account=revenue,
        share_cents=tuple(share.cents for share in shares),
        invoice_status=after.status,
    )
    owner = invoices.dependant(invoice.invoice_id)
    journal = Journal(journal_id, nonzero(*lines), settlement.ts, advice.context, owner)
    return after, settlement, journal


def _revenue_account(invoice: Invoice, advice: Advice) -> str | None:
    """The account that the splits come out of. None if there are no splits."""
    if not advice.splits:
        return None
    if account := advice.revenue_account or invoice.revenue_account:
        return account
    raise Invalid(
        f"journal {invoice.journal_id} credited several accounts; "
        "name the one that the splits come out of as revenue_account",
        field="revenue_account",
    )


def _cleared(payment: Payment) -> Line:
    """What the provider now holds for us. Reconciliation matches on this line's `meta`."""
    meta = {
        "reference": payment.reference,
        "gross_cents": payment.amount.cents,
        "fee_cents": payment.fee_cents,
    }
    line = debit(account_names.clearing(payment.provider), payment.amount - payment.fee)
    return replace(line, meta=meta)
