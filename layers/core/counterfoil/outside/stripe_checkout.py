"""Stripe Checkout: opening a payment page, and reading the signed news that it was paid."""

from typing import Annotated

import stripe
from pydantic import BaseModel, Field, ValidationError
from stripe.params.checkout import SessionCreateParams

from counterfoil.domain import instants
from counterfoil.domain.errors import Invalid, Refused, Unavailable
from counterfoil.domain.instants import Instant
from counterfoil.domain.money import Money
from counterfoil.domain.values import JsonObject
from counterfoil.outside.stripe_api import Patience, Rejection, Stripe, from_stripe, to_stripe
from counterfoil.service.checkout_payments import Payment
from counterfoil.service.checkouts import Sale, Session
from counterfoil.service.providers import ProviderFailure

PATIENCE = Patience(attempts=3, timeout_seconds=6, longest_pause_seconds=1)
"""All attempts together fit a request's 30 seconds."""
SIGNATURE_SECONDS = 300

_PAYING = ("checkout.session.completed", "checkout.session.async_payment_succeeded")
_StripeId = Annotated[str, Field(pattern=r"^[!-~]{1,200}$")]


class _Opened(BaseModel):
    id: _StripeId
    url: str


class _Session(BaseModel):
    id: _StripeId
    payment_status: str
    amount_total: int | None = None
    currency: str | None = None
    payment_intent: _StripeId | None = None


class _Data(BaseModel):
    object: JsonObject


class _Event(BaseModel):
    type: str
    data: _Data


def open_session(
    account: Stripe, contract_id: str, escrow: Money, sale: Sale, home: str
) -> Session:
    """`home` is where the buyer is sent afterwards, unless the sale says."""
    try:
        amount = to_stripe(escrow)
    except ValueError as error:
        raise Invalid(f"escrowAmount is {escrow}; {error}", field="escrowAmount") from None
    params: SessionCreateParams = {
        "mode": "payment",
        "line_items": [
            {
                "quantity": 1,
                "price_data": {
                    "currency": escrow.currency.lower(),
                    "unit_amount": amount,
                    "product_data": {"name": sale.template_id},
                },
            }
        ],
        "client_reference_id": contract_id,
        "payment_intent_data": {"metadata": {"order_id": contract_id}},
        "success_url": sale.success_url or home,
        "cancel_url": sale.cancel_url or home,
    }
    if sale.buyer_email:
        params["customer_email"] = sale.buyer_email
    once: stripe.RequestOptions = {"idempotency_key": f"checkout-{contract_id}"}
    try:
        opened = account.ask(_Opened, lambda api: api.checkout.sessions.create(params, once))
    except Rejection as error:
        raise Refused(error.message, code="PROVIDER_REFUSED") from None
    except ProviderFailure as error:
        raise Unavailable(error.message) from None
    return Session(opened.id, opened.url)


def is_signed(content: bytes, header: str, secret: str, now: Instant) -> bool:
    try:
        stripe.WebhookSignature.verify_header(content.decode(), header, secret)
    except (stripe.SignatureVerificationError, ValueError):
        return False
    # The SDK would judge the age by the system's clock, and lets any time in the future pass.
    stamp = next(part.split("=")[1] for part in header.split(",") if part.startswith("t="))
    return abs(int(instants.to_datetime(now).timestamp()) - int(stamp)) <= SIGNATURE_SECONDS


def payment(content: bytes) -> Payment | None:
    """What an event says was paid for a session. None for any other news."""
    try:
        event = _Event.model_validate_json(content, strict=True)
        if event.type not in _PAYING:
            return None
        session = _Session.model_validate(event.data.object, strict=True)
    except ValidationError as error:
        where = ".".join(map(str, error.errors()[0]["loc"]))
        raise Invalid(f"the body is not a Stripe event: see {where or 'its JSON'}") from None
    if session.payment_status != "paid":
        return None
    try:
        paid = from_stripe(session.amount_total or 0, session.currency or "")
    except ValueError as error:
        raise Invalid(f"the session's amount_total or currency is wrong: {error}") from None
    return Payment(session.id, paid, session.payment_intent)
