"""Recording and reading payments of invoices."""

from typing import Annotated, Literal

from pydantic import Field

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.paging import PageQuery
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import AccountId, Body, Cents, Currency, FreeJson, Id, Time, View
from counterfoil.domain.invoice_settlements import MAX_SPLITS, Advice, Payment, Settlement, Split
from counterfoil.domain.invoices import Status
from counterfoil.domain.money import AMOUNT_LIMIT, BASIS_POINTS, Money
from counterfoil.domain.roles import Role
from counterfoil.domain.values import JsonObject
from counterfoil.service import invoice_settlements, invoices
from counterfoil.service.invoices import SETTLEMENTS

routes = Routes(FINANCE)


class NewPayment(Body):
    provider: Id
    reference: Id
    amount_cents: Cents
    currency: Currency
    fee_cents: Annotated[int, Field(ge=0, lt=AMOUNT_LIMIT)] | None = None
    paid_at: Time | None = None


class NewSplit(Body):
    account_id: AccountId
    basis_points: Annotated[int, Field(ge=0, le=BASIS_POINTS)]


class NewSettlement(Body):
    settlement_id: Id
    invoice_id: Id
    payment: NewPayment
    splits: Annotated[list[NewSplit], Field(max_length=MAX_SPLITS)] | None = None
    revenue_account: AccountId | None = None
    context: FreeJson

    @property
    def advice(self) -> Advice:
        paid = self.payment
        amount = Money(paid.amount_cents, paid.currency)
        return Advice(
            self.settlement_id,
            self.invoice_id,
            Payment(paid.provider, paid.reference, amount, paid.fee_cents or 0, paid.paid_at),
            tuple(Split(split.account_id, split.basis_points) for split in self.splits or ()),
            self.revenue_account,
            self.context,
        )


class Settled(Ok):
    settlement_id: str
    status: Literal["posted"] = "posted"
    journal_id: str
    proof_id: str
    invoice_status: Status


class PaymentView(View):
    provider: str
    reference: str
    amount_cents: int
    currency: str
    fee_cents: int
    paid_at: str


class SplitView(View):
    account_id: str
    basis_points: int
    amount_cents: int


class SettlementView(View):
    settlement_id: str
    status: Literal["posted"] = "posted"
    invoice_id: str
    journal_id: str
    proof_id: str
    payment: PaymentView
    applied_cents: int
    unapplied_cents: int
    revenue_account: str | None
    splits: list[SplitView]
    context: JsonObject
    posted_at: str

    @classmethod
    def of(cls, settlement: Settlement) -> "SettlementView":
        advice, payment = settlement.advice, settlement.advice.payment
        return cls(
            settlement_id=advice.settlement_id,
            invoice_id=advice.invoice_id,
            journal_id=settlement.journal_id,
            proof_id=settlement.proof_id,
            payment=PaymentView(
                provider=payment.provider,
                reference=payment.reference,
                amount_cents=payment.amount.cents,
                currency=payment.amount.currency,
                fee_cents=payment.fee_cents,
                paid_at=settlement.ts,
            ),
            applied_cents=settlement.applied_cents,
            unapplied_cents=settlement.unapplied_cents,
            revenue_account=settlement.revenue_account,
            splits=[
                SplitView(account_id=to.account_id, basis_points=to.basis_points, amount_cents=part)
                for to, part in zip(advice.splits, settlement.share_cents, strict=True)
            ],
            context=advice.context,
            posted_at=settlement.posted_at,
        )


class OneSettlement(Ok):
    settlement: SettlementView


class SettlementPage(Ok):
    settlements: list[SettlementView]
    next_cursor: str | None


@routes.post("/settlement", role=Role.SERVICE)
def settle_invoice(request: Request, body: NewSettlement) -> Settled:
    """Record a payment of an invoice, post its journal, and have a proof of that made."""
    settlement = invoice_settlements.settle(request.ledger, request.call, body.advice)
    return Settled(
        settlement_id=body.settlement_id,
        journal_id=settlement.journal_id,
        proof_id=settlement.proof_id,
        invoice_status=settlement.invoice_status,
    )


@routes.get("/settlement/<settlement_id>", role=Role.AUDITOR)
def get_settlement(request: Request, settlement_id: str) -> OneSettlement:
    """Read a settlement, with how its payment was applied and shared."""
    return OneSettlement(
        settlement=SettlementView.of(request.books.get(SETTLEMENTS, settlement_id))
    )


@routes.get("/invoices/<invoice_id>/settlements", role=Role.AUDITOR)
def list_settlements(request: Request, invoice_id: str, query: PageQuery) -> SettlementPage:
    """List an invoice's settlements, oldest first."""
    found = invoices.settlements(request.books, invoice_id, query.after)
    views, cursor = query.page((place, SettlementView.of(each)) for place, each in found)
    return SettlementPage(settlements=views, next_cursor=cursor)
