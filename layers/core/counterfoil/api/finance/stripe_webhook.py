"""Stripe's webhook. Its signature is the only credential."""

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.requests import Request
from counterfoil.api.routes import PUBLIC, Routes
from counterfoil.domain.errors import Invalid
from counterfoil.domain.values import parse_tenant_id
from counterfoil.service import checkout_payments, providers
from counterfoil.service.changes import Call
from counterfoil.service.checkout_payments import Effect

routes = Routes(FINANCE)

ACTOR = "provider:stripe"


class Received(Ok):
    effect: Effect


@routes.post("/providers/stripe/webhook/<tenant>", role=PUBLIC)
def receive_stripe_event(request: Request, tenant: str, body: bytes) -> Received:
    """Take an event signed by Stripe. A paid checkout session funds its contract, once."""
    header, secret = request.headers.get("stripe-signature"), _webhook_secret(request, tenant)
    if not (header and secret):
        raise _unsigned()
    # Imported only now, so that serving other routes never loads the SDK.
    from counterfoil.outside import stripe_checkout

    if not stripe_checkout.is_signed(body, header, secret, request.ledger.clock.now()):
        raise _unsigned()
    # Whatever a signed event says, the answer is 200, or Stripe would send it again for days.
    payment = stripe_checkout.payment(body)
    if payment is None:
        return Received(effect=Effect.IGNORED)
    return Received(effect=checkout_payments.record(request.ledger, Call(tenant, ACTOR), payment))


def _webhook_secret(request: Request, tenant: str) -> str | None:
    try:
        parse_tenant_id(tenant)
    except ValueError:
        return None
    keys = providers.credentials(request.ledger, tenant)
    return keys.webhook_secret if keys else None


def _unsigned() -> Invalid:
    """One answer for every cause, so that it does not tell a stranger which tenants exist."""
    return Invalid(
        "the Stripe-Signature header is missing, too old, or not made with the webhook_secret "
        "that this tenant gave to PUT /providers/stripe",
        code="INVALID_SIGNATURE",
    )
