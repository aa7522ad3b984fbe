"""Connecting a tenant to Stripe."""

from typing import Annotated

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, text_as
from counterfoil.domain.roles import Role
from counterfoil.service import providers
from counterfoil.service.providers import STRIPE, Connection, Credentials

routes = Routes(FINANCE)

MAX_SECRET_LENGTH = 500


def _secret(text: str) -> str:
    if not 0 < len(text) <= MAX_SECRET_LENGTH or not all("!" <= char <= "~" for char in text):
        raise ValueError(f"send 1 to {MAX_SECRET_LENGTH} ASCII characters, without spaces")
    return text


Secret = Annotated[
    str, *text_as(_secret, pattern="^[!-~]+$", maxLength=MAX_SECRET_LENGTH, writeOnly=True)
]


class StripeKeys(Body):
    api_key: Secret
    webhook_secret: Secret | None = None


class ProviderView(Ok):
    provider: str = STRIPE
    connected: bool = False
    webhook_url: str | None = None
    """Where Stripe is to send its events, once a webhook secret is stored."""
    updated_at: str | None = None


@routes.put("/providers/stripe", role=Role.OPERATOR)
def connect_stripe(request: Request, body: StripeKeys) -> ProviderView:
    """Store Stripe's keys, in place of any earlier ones. They are never shown again."""
    keys = Credentials(body.api_key, body.webhook_secret)
    return _view(request, providers.connect(request.ledger, request.call, keys))


@routes.get("/providers/stripe", role=Role.OPERATOR)
def get_stripe(request: Request) -> ProviderView:
    """Say whether Stripe is connected."""
    if providers.credentials(request.ledger, request.who.tenant) is None:
        return ProviderView()
    return _view(request, request.books.get(providers.CONNECTIONS, STRIPE))


@routes.delete("/providers/stripe", role=Role.OPERATOR)
def disconnect_stripe(request: Request) -> ProviderView:
    """Delete Stripe's keys, which ends the daily reconciliation, Checkout and the webhook."""
    return _view(request, providers.disconnect(request.ledger, request.call))


def _view(request: Request, connection: Connection) -> ProviderView:
    address = f"{request.base_url}/providers/stripe/webhook/{request.who.tenant}"
    return ProviderView(
        connected=connection.secret_name is not None,
        webhook_url=address if connection.webhook else None,
        updated_at=connection.updated_at,
    )
