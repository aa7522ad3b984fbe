"""Who is calling, and whether the route admits them."""

from counterfoil.api.requests import Request
from counterfoil.api.routes import PUBLIC, Route
from counterfoil.domain.errors import Forbidden, Unauthenticated
from counterfoil.service.keys import Keyring
from counterfoil.service.ledger import Ledger


class Access:
    def __init__(self, ledger: Ledger) -> None:
        self._keyring = Keyring(ledger)

    def admit(self, request: Request, route: Route) -> None:
        """Set the request's caller, or refuse it."""
        if route.role is PUBLIC:
            return
        if route.role is None:
            raise Forbidden("this route declares no role, so it is closed")

        request.caller = self._keyring.caller(route.dialect.credential(request.headers, route.role))
        if request.caller is None:
            raise Unauthenticated("the key is unknown or has been revoked")
        request.require(route.role, "call this route")
