"""Escrow checkout for licensees."""

from functools import partial
from typing import Annotated
from urllib.parse import urlsplit

from pydantic import Field

from counterfoil.api.dialects import SETTLEMENT
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.settlement.wire import (
    CamelView,
    Major,
    Success,
    WithEscrow,
    check_tenant,
    major,
)
from counterfoil.api.wire import MAX_TEXT_LENGTH, Id, text_as
from counterfoil.domain.contract_states import State
from counterfoil.domain.money import Money
from counterfoil.domain.roles import Role
from counterfoil.service import checkouts, providers
from counterfoil.service.checkouts import Sale, Session

routes = Routes(SETTLEMENT)

MAX_EMAIL_LENGTH = 254
ANONYMOUS_BUYER = "buyer"
"""Stands for the payer, since an id is public and an e-mail address is not."""


def _email(text: str) -> str:
    local, _, domain = text.rpartition("@")
    if not (local and domain and _is_one_word(text)) or len(text) > MAX_EMAIL_LENGTH:
        raise ValueError("send an e-mail address, such as buyer@example.com")
    return text


def _web_address(text: str) -> str:
    parts = urlsplit(text)
    if parts.scheme not in ("http", "https") or not parts.hostname or not _is_one_word(text):
        raise ValueError("send an address that starts with https:// or http://")
    if len(text) > MAX_TEXT_LENGTH:
        raise ValueError(f"send at most {MAX_TEXT_LENGTH:,} characters")
    return text


def _is_one_word(text: str) -> bool:
    return text.isprintable() and " " not in text


Email = Annotated[str, *text_as(_email, format="email", maxLength=MAX_EMAIL_LENGTH)]
WebAddress = Annotated[str, *text_as(_web_address, format="uri", maxLength=MAX_TEXT_LENGTH)]


class NewCheckout(WithEscrow):
    template_id: Id
    buyer_email: Email | None = None
    party_a_id: Id = ANONYMOUS_BUYER
    party_b_id: Id | None = None
    success_url: WebAddress | None = None
    cancel_url: WebAddress | None = None


class CheckoutView(CamelView):
    id: str
    contract_id: str
    state: State
    escrow_amount: Major
    currency: str
    checkout_session_id: str
    checkout_url: str | None = Field(default=None, exclude_if=lambda url: url is None)


@routes.post("/licensee/escrow/create", role=Role.SERVICE, status=201)
def create_checkout(request: Request, body: NewCheckout) -> Success[CheckoutView]:
    """Make a draft contract with a checkout session, whose payment funds it."""
    check_tenant(request, body)
    terms = body.terms(body.party_a_id, body.party_b_id or request.who.tenant)
    sale = Sale(body.template_id, body.buyer_email, body.success_url, body.cancel_url)
    opener = partial(_open_at_stripe, request)
    contract, checkout = checkouts.create(request.ledger, request.call, terms, sale, opener)
    return Success[CheckoutView](
        data=CheckoutView(
            id=contract.id,
            contract_id=contract.contract_id,
            state=contract.state,
            escrow_amount=major(terms.escrow),
            currency=body.currency,
            checkout_session_id=checkout.session_id,
            checkout_url=checkout.url,
        )
    )


def _open_at_stripe(
    request: Request, contract_id: str, escrow: Money, sale: Sale
) -> Session | None:
    keys = providers.credentials(request.ledger, request.who.tenant)
    if keys is None:
        return None
    # The SDK is slow to import, and a tenant without Stripe need not wait for it.
    from counterfoil.outside import stripe_api, stripe_checkout

    account = stripe_api.Stripe(request.ledger, keys.api_key, stripe_checkout.PATIENCE)
    home = f"{request.base_url}/verifier?contractId={contract_id}"
    return stripe_checkout.open_session(account, contract_id, escrow, sale, home)
