"""Webhooks, and their failed deliveries."""

from typing import Annotated

from pydantic import Field

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.paging import PageQuery
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, View, text_as
from counterfoil.domain.addresses import MAX_URL_LENGTH, Url
from counterfoil.domain.roles import Role
from counterfoil.domain.webhooks import (
    EVENT_TYPE_PATTERN,
    MAX_EVENT_TYPE_LENGTH,
    MAX_EVENT_TYPES,
    parse_event_type,
)
from counterfoil.service.books import EVERYTHING
from counterfoil.service.webhooks import messages, registry

routes = Routes(FINANCE)


def _url(text: str) -> str:
    Url.parse(text)
    return text


Address = Annotated[str, *text_as(_url, format="uri", maxLength=MAX_URL_LENGTH)]
EventType = Annotated[
    str, *text_as(parse_event_type, pattern=EVENT_TYPE_PATTERN, maxLength=MAX_EVENT_TYPE_LENGTH)
]
EventTypes = Annotated[list[EventType], Field(min_length=1, max_length=MAX_EVENT_TYPES)]


class NewWebhook(Body):
    url: Address
    event_types: EventTypes | None = None


class SetbackView(View):
    at: str
    error: str


class WebhookView(View):
    webhook_id: str = Field(alias="id")
    url: str
    event_types: list[str] | None
    created_at: str
    last_delivered_at: str | None
    last_failure: SetbackView | None
    failed_attempts: int
    retrying: int


class WebhookWithSecret(WebhookView):
    secret: str | None = None


class WebhookMade(Ok):
    webhook: WebhookWithSecret


class OneWebhook(Ok):
    webhook: WebhookView


class WebhookPage(Ok):
    webhooks: list[WebhookView]
    next_cursor: str | None


class WebhookDeleted(Ok):
    id: str


class FailedDelivery(View):
    message_id: str
    event_type: str
    event_hash: str
    first_failed_at: str
    attempts: int
    last: SetbackView = Field(alias="last_failure")
    next_attempt_at: str


class FailedDeliveryPage(Ok):
    failures: list[FailedDelivery]
    next_cursor: str | None


@routes.post("/webhooks", role=Role.OPERATOR)
def create_webhook(request: Request, body: NewWebhook) -> WebhookMade:
    """Have events from now on sent to a URL. The secret is shown only this once."""
    webhook, secret = registry.create(request.ledger, request.call, body.url, body.event_types)
    view = WebhookWithSecret.model_validate(webhook)
    return WebhookMade(webhook=view.model_copy(update={"secret": secret}))


@routes.get("/webhooks", role=Role.OPERATOR)
def list_webhooks(request: Request, query: PageQuery) -> WebhookPage:
    """List webhooks, oldest first, with how their deliveries are going."""
    found = registry.listed(request.books, EVERYTHING.after(query.after))
    views, cursor = query.page((place, WebhookView.model_validate(one)) for place, one in found)
    return WebhookPage(webhooks=views, next_cursor=cursor)


@routes.get("/webhooks/<webhook_id>", role=Role.OPERATOR)
def get_webhook(request: Request, webhook_id: str) -> OneWebhook:
    """Read a webhook, with how its deliveries are going."""
    return OneWebhook(webhook=WebhookView.model_validate(registry.get(request.books, webhook_id)))


@routes.get("/webhooks/<webhook_id>/failures", role=Role.OPERATOR)
def list_webhook_failures(
    request: Request, webhook_id: str, query: PageQuery
) -> FailedDeliveryPage:
    """List the messages that failed and wait for another attempt, oldest first."""
    books = request.books
    webhook = registry.get(books, webhook_id)
    found = messages.failures(books, webhook.webhook_id, EVERYTHING.after(query.after))
    views, cursor = query.page((place, FailedDelivery.model_validate(one)) for place, one in found)
    return FailedDeliveryPage(failures=views, next_cursor=cursor)


@routes.delete("/webhooks/<webhook_id>", role=Role.OPERATOR)
def delete_webhook(request: Request, webhook_id: str) -> WebhookDeleted:
    """Delete a webhook, with its secret and the messages that it has not been sent."""
    registry.delete(request.ledger, request.call, webhook_id)
    return WebhookDeleted(id=webhook_id)
