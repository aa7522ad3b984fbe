"""A request as a handler sees it."""

import base64
from dataclasses import dataclass
from functools import cached_property

from aws_lambda_powertools.utilities.data_classes import APIGatewayProxyEventV2

from counterfoil.api.dialects import Headers
from counterfoil.domain.errors import Forbidden
from counterfoil.domain.roles import Caller, Role
from counterfoil.service.books import Books
from counterfoil.service.changes import IDEMPOTENCY_KEY, Call
from counterfoil.service.ledger import Ledger


@dataclass
class Request:
    ledger: Ledger
    event: APIGatewayProxyEventV2
    caller: Caller | None = None
    """None on a public route."""
    fingerprint: str = ""
    idempotency_key: str | None = None
    _call: Call | None = None

    @property
    def headers(self) -> Headers:
        """By lower-case name, as API Gateway sends them."""
        headers: Headers = self.event.raw_event.get("headers") or {}
        return headers

    @cached_property
    def content(self) -> bytes:
        body = self.event.body or ""
        if self.event.is_base64_encoded:
            return base64.b64decode(body)
        return body.encode(errors="surrogatepass")

    @property
    def base_url(self) -> str:
        """Where a person reaches this API, without a closing slash."""
        scheme = self.headers.get("x-forwarded-proto", "https")
        own = f"{scheme}://{self.event.request_context.domain_name}"
        return self.ledger.settings.public_url.rstrip("/") or own

    @property
    def who(self) -> Caller:
        if self.caller is None:
            raise Forbidden("this route has no caller")
        return self.caller

    @property
    def books(self) -> Books:
        """The caller's books, read afresh."""
        return self.ledger.read(self.who.tenant)

    @property
    def call(self) -> Call:
        """The request's one commit in the caller's own books."""
        return self._call or self.call_in(self.who.tenant)

    def call_in(self, tenant: str) -> Call:
        """The request's one commit, in books that the handler has established it may write to."""
        self._call = Call(tenant, self.who.actor, self.fingerprint)
        return self._call.claim(IDEMPOTENCY_KEY, self.idempotency_key)

    @property
    def replayed(self) -> bool:
        return self._call is not None and self._call.replayed

    def require(self, role: Role, to: str) -> None:
        """Refuse a caller who is not `role`, where a part of a route asks more than the rest."""
        if not self.who.role.covers(role):
            raise Forbidden(f"the role {self.who.role} may not {to}; that takes the role {role}")
