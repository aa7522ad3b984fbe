"""The verifier page, where a person pastes a contract id or an invoice's audit hash."""

from dataclasses import replace

from counterfoil.api import bodies
from counterfoil.api.dialects import SETTLEMENT
from counterfoil.api.replies import Reply
from counterfoil.api.requests import Request
from counterfoil.api.routes import PUBLIC, Routes
from counterfoil.api.settlement.verification import PublicReport, Subject, verify_publicly
from counterfoil.api.settlement.wire import Success
from counterfoil.api.wire import Query
from counterfoil.web import pages

routes = Routes(replace(SETTLEMENT, prefix=""))


class Typed(Query, extra="ignore"):
    """Unchecked, so that a person who mistypes is told so by the page."""

    contractId: str | None = None
    hash: str | None = None


@routes.get("/verifier", role=PUBLIC, produces=(pages.HTML,))
def verifier_page(request: Request, query: Typed) -> Success[PublicReport] | Reply:
    """The verifier: a page for a client that asks for HTML, and otherwise the same JSON."""
    if pages.HTML in request.headers.get("accept", ""):
        return pages.static("verifier.html")
    return verify_publicly(request, bodies.validate(Subject, query.model_dump()))
