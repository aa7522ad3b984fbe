"""Closing periods."""

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.paging import PageQuery
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, EndTime, View
from counterfoil.domain.roles import Role
from counterfoil.service import periods
from counterfoil.service.records import Span

routes = Routes(FINANCE)


class NewClose(Body):
    through_ts: EndTime


class CloseView(View):
    through_ts: str
    closed_at: str
    proof_id: str


class Closed(CloseView, Ok):
    pass


class ClosePage(Ok):
    periods: list[CloseView]
    next_cursor: str | None


@routes.post("/periods/close", role=Role.OPERATOR)
def close_period(request: Request, body: NewClose) -> Closed:
    """Close the books through a moment, for good, and sign the closing trial balance."""
    return Closed.model_validate(periods.close(request.ledger, request.call, body.through_ts))


@routes.get("/periods", role=Role.AUDITOR)
def list_periods(request: Request, query: PageQuery) -> ClosePage:
    """List the closes, oldest first."""
    found = periods.listed(request.books, Span().after(query.after))
    views, cursor = query.page((place, CloseView.model_validate(close)) for place, close in found)
    return ClosePage(periods=views, next_cursor=cursor)
