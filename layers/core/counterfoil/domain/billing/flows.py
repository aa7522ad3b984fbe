"""Payment flows: a plan that follows one invoice until nothing remains."""

import re
from dataclasses import dataclass, replace

from counterfoil.domain.billing import plans
from counterfoil.domain.billing.directory import Entity, Ref
from counterfoil.domain.billing.invoices import Invoice
from counterfoil.domain.billing.plans import Payment, Plan
from counterfoil.domain.errors import Refused
from counterfoil.domain.instants import Instant

ID_PREFIX = "pf"

_PAYMENT_ID = re.compile(r"pmt_(?P<flow>[0-9a-f]{20})_(?P<number>[1-9][0-9]{0,11})")


@dataclass(frozen=True, slots=True)
class Flow(Entity):
    invoice: Ref
    modified: Instant
    plan: Plan

    def payment_id(self, payment: Payment) -> str:
        """It names the flow, so a payment is found without a record of its own."""
        return f"pmt_{self.id.removeprefix(f'{ID_PREFIX}_')}_{payment.number}"


def locate(payment_id: str) -> tuple[str, int] | None:
    """The flow's id and the payment's number, if the text has the form of a payment's id."""
    match = _PAYMENT_ID.fullmatch(payment_id)
    return (f"{ID_PREFIX}_{match['flow']}", int(match["number"])) if match else None


def start(invoice: Invoice, name: Ref, now: Instant) -> tuple[Invoice, Flow]:
    if invoice.flow_id:
        raise Refused(
            f"invoice {invoice.id} already has the payment flow {invoice.flow_id}, "
            "which follows every change to it",
            code="FLOW_EXISTS",
        )
    flow = Flow(name.id, name.external_id, now, invoice.ref, now, plans.plan(invoice, now))
    return replace(invoice, flow_id=flow.id), flow


def follow(flow: Flow, invoice: Invoice, now: Instant) -> Flow:
    return replace(flow, plan=plans.plan(invoice, now, flow.plan), modified=now)
