"""The audit log, and the keys that sign it."""

import re

from pydantic import Field

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.paging import PageQuery, foreign_cursor
from counterfoil.api.requests import Request
from counterfoil.api.routes import PUBLIC, Routes
from counterfoil.api.wire import View
from counterfoil.audit.events import Position
from counterfoil.audit.signers import Algorithm
from counterfoil.domain.roles import Role
from counterfoil.domain.values import JsonObject
from counterfoil.service import lanes

routes = Routes(FINANCE)


class EventView(View):
    actor_id: str
    event_type: str
    created_at: str
    payload: JsonObject
    private: JsonObject | None = Field(default=None, exclude_if=lambda private: private is None)
    prev_hash: str | None
    hash: str
    signature: str
    signer_kid: str


class EventPage(Ok):
    events: list[EventView]
    next_cursor: str | None


class SignerView(View):
    signer_kid: str
    algorithm: Algorithm
    public_key_pem: str


class Registry(Ok):
    signers: list[SignerView]


@routes.get("/audit/events", role=Role.AUDITOR)
def list_events(request: Request, query: PageQuery) -> EventPage:
    """List the log lane by lane. An auditor gets the events without their private part."""
    with_private = request.who.role is not Role.AUDITOR
    views, cursor = query.page(
        (str(event.position), EventView(**event.to_json(with_private=with_private)))
        for event in lanes.log(request.books, _position(query.after))
    )
    return EventPage(events=views, next_cursor=cursor)


@routes.get("/audit/signers", role=PUBLIC)
def list_signers(request: Request) -> Registry:
    """List every public key that has signed, retired ones included."""
    return Registry(
        signers=[SignerView.model_validate(k) for k in request.ledger.signing.registry()]
    )


def _position(place: str | None) -> Position | None:
    if place is None:
        return None
    match = re.fullmatch(r"lane (\d{1,3}) seq (\d{1,15})", place)
    if not match:
        raise foreign_cursor()
    return Position(int(match[1]), int(match[2]))
