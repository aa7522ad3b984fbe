"""Holds: funds set aside now, and captured or voided later."""

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.finance.lines import LineView, WithLines
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, Cents, EndTime, Id, View
from counterfoil.domain.holds import Status
from counterfoil.domain.roles import Role
from counterfoil.domain.values import JsonObject
from counterfoil.service import holds

routes = Routes(FINANCE)


class NewHold(WithLines):
    hold_id: Id
    expires_at: EndTime


class Capture(Body):
    amount_cents: Cents | None = None


class HoldView(View):
    hold_id: str
    status: Status
    entries: list[LineView]
    context: JsonObject
    created_at: str
    expires_at: str
    journal_id: str | None


class OneHold(Ok):
    hold: HoldView


class Captured(OneHold):
    journal_id: str | None


@routes.post("/holds", role=Role.SERVICE)
def place_hold(request: Request, body: NewHold) -> OneHold:
    """Set funds aside. They count against guards at once."""
    hold = holds.place(
        request.ledger, request.call, body.hold_id, body.lines, body.expires_at, body.context
    )
    return OneHold(hold=HoldView.model_validate(hold))


@routes.post("/holds/<hold_id>/capture", role=Role.SERVICE)
def capture_hold(request: Request, hold_id: str, body: Capture) -> Captured:
    """Post a hold, or a part of a two-line hold, and free the rest."""
    hold = holds.capture(request.ledger, request.call, hold_id, body.amount_cents)
    return Captured(hold=HoldView.model_validate(hold), journal_id=hold.journal_id)


@routes.post("/holds/<hold_id>/void", role=Role.SERVICE)
def void_hold(request: Request, hold_id: str) -> OneHold:
    """Free a hold without posting it."""
    return OneHold(hold=HoldView.model_validate(holds.void(request.ledger, request.call, hold_id)))


@routes.get("/holds/<hold_id>", role=Role.AUDITOR)
def get_hold(request: Request, hold_id: str) -> OneHold:
    """Read a hold."""
    return OneHold(hold=HoldView.model_validate(holds.get(request.books, hold_id)))
