"""Payment flows and their payments."""

from itertools import starmap
from typing import Literal, TypeAlias

from counterfoil.api.billing.lists import Window, whole
from counterfoil.api.billing.values import OneRef, RefView
from counterfoil.api.dialects import BILLING
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, Id, View
from counterfoil.domain.billing import bookkeeping
from counterfoil.domain.billing.flows import Flow
from counterfoil.domain.billing.plans import Batch, Payment, Status
from counterfoil.domain.billing.transactions import Direction
from counterfoil.domain.roles import Role
from counterfoil.service.billing import flows
from counterfoil.service.billing.documents import FLOWS

routes = Routes(BILLING)

FlowType: TypeAlias = Literal["single_invoice_settlement"]

_PAGE_IT = "page it with page_info.limit, and the last id as page_info.after"


class NewPaymentFlow(Body):
    external_id: Id
    invoice: OneRef
    type: FlowType


class PaymentFlowSearch(Body):
    invoice_id: Id | None = None
    page_info: Window | None = None


class PaymentSearch(Body):
    payment_flow_id: Id | None = None
    page_info: Window | None = None


class PlannedPaymentView(View):
    amount: str
    currency: str
    direction: Direction
    payment_id: str
    status: Status
    user: RefView

    @classmethod
    def of(cls, flow: Flow, payment: Payment) -> "PlannedPaymentView":
        return cls(
            amount=str(payment.amount.cents),
            currency=payment.amount.currency,
            direction=payment.direction,
            payment_id=flow.payment_id(payment),
            status=payment.status,
            user=RefView.model_validate(payment.user),
        )


class PaymentBatchView(View):
    batch_id: str
    depends_on: list[str]
    label: str
    payments: list[PlannedPaymentView]
    status: Status

    @classmethod
    def of(cls, flow: Flow, batch: Batch) -> "PaymentBatchView":
        return cls(
            batch_id=batch.id,
            depends_on=list(batch.depends_on),
            label=batch.id.capitalize(),
            payments=[PlannedPaymentView.of(flow, payment) for payment in batch.payments],
            status=batch.status,
        )


class PaymentPlanView(View):
    batches: list[PaymentBatchView]
    generated_at: str
    invoice_id: str
    version: int


class PaymentFlowView(View):
    id: str
    created: str
    external_id: str
    invoice: RefView
    modified: str
    payment_plan: PaymentPlanView
    status: Status
    type: FlowType = "single_invoice_settlement"

    @classmethod
    def of(cls, flow: Flow) -> "PaymentFlowView":
        plan = PaymentPlanView(
            batches=[PaymentBatchView.of(flow, batch) for batch in flow.plan.batches],
            generated_at=flow.plan.generated_at,
            invoice_id=flow.invoice.id,
            version=flow.plan.version,
        )
        return cls(
            id=flow.id,
            created=flow.created,
            external_id=flow.external_id,
            invoice=RefView.model_validate(flow.invoice),
            modified=flow.modified,
            payment_plan=plan,
            status=flow.plan.status,
        )


class FlowPaymentView(View):
    id: str
    payment_flow_id: str
    payment_account_id: str
    direction: Direction
    amount: str
    currency: str
    status: Status
    transaction_ids: list[str]
    created: str
    modified: str

    @classmethod
    def of(cls, flow: Flow, payment: Payment) -> "FlowPaymentView":
        return cls(
            id=flow.payment_id(payment),
            payment_flow_id=flow.id,
            payment_account_id=bookkeeping.invoice_account(flow.invoice.id, payment.direction),
            direction=payment.direction,
            amount=str(payment.amount.cents),
            currency=payment.amount.currency,
            status=payment.status,
            transaction_ids=list(payment.transaction_ids),
            created=payment.created,
            modified=payment.modified,
        )


class OnePaymentFlow(View):
    data: PaymentFlowView


class PaymentFlows(View):
    data: list[PaymentFlowView]


class OnePayment(View):
    data: FlowPaymentView


class Payments(View):
    data: list[FlowPaymentView]


@routes.post("/payment-flows", role=Role.SERVICE)
def create_payment_flow(request: Request, body: NewPaymentFlow) -> OnePaymentFlow:
    """Plan the payments that settle an invoice."""
    flow = flows.create(request.ledger, request.call, body.external_id, body.invoice.lookup)
    return OnePaymentFlow(data=PaymentFlowView.of(flow))


@routes.get("/payment-flows/<flow_ref>", role=Role.AUDITOR)
def get_payment_flow(request: Request, flow_ref: str) -> OnePaymentFlow:
    """Read a payment flow by its id or its external id."""
    return OnePaymentFlow(data=PaymentFlowView.of(FLOWS.get(request.books, flow_ref)))


@routes.post("/payment-flows/search", role=Role.AUDITOR)
def search_payment_flows(request: Request, body: PaymentFlowSearch) -> PaymentFlows:
    """List payment flows, oldest first, or find an invoice's."""
    window = body.page_info or Window()
    matches = flows.search(request.books, body.invoice_id, window.after)
    return PaymentFlows(data=whole(map(PaymentFlowView.of, matches), _PAGE_IT, window.limit))


@routes.get("/payments/<payment_id>", role=Role.AUDITOR)
def get_payment(request: Request, payment_id: str) -> OnePayment:
    """Read one payment of a plan, with the transactions that cover it."""
    return OnePayment(data=FlowPaymentView.of(*flows.payment(request.books, payment_id)))


@routes.post("/payments/search", role=Role.AUDITOR)
def search_payments(request: Request, body: PaymentSearch) -> Payments:
    """List the payments of one flow, or of all."""
    window = body.page_info or Window()
    matches = flows.payments(request.books, body.payment_flow_id, window.after)
    return Payments(data=whole(starmap(FlowPaymentView.of, matches), _PAGE_IT, window.limit))
