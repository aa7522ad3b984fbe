"""Who is calling, and whether the route admits them."""

from counterfoil.api.requests import Request
from counterfoil.api.routes import PUBLIC, Route
from counterfoil.domain.errors import Forbidden, Unauthenticated, Unavailable
from counterfoil.domain.roles import Caller
from counterfoil.service import keys, tenants
from counterfoil.service.ledger import Ledger


class Access:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._keyring = keys.Keyring(ledger)

    def admit(self, request: Request, route: Route) -> None:
        """Set the request's caller, or refuse it."""
        if route.role is PUBLIC:
            return
        if route.role is None:
            raise Forbidden("this route declares no role, so it is closed")

        try:
            credential = route.dialect.credential(request.headers, route.role)
        except Unauthenticated:
            if not (certificate := _client_certificate(request)):
                raise
            request.caller = self._holder(certificate)
        else:
            request.caller = self.bearer(credential)
        request.require(route.role, "call this route")

    def bearer(self, credential: str) -> Caller:
        """Whose key or token this is."""
        if credential.count(".") == 2 and self._ledger.settings.oidc_issuer:
            return self._subject(credential)
        if caller := self._keyring.by_secret(credential):
            return caller
        raise Unauthenticated("the key is unknown or has been revoked")

    def _holder(self, certificate_pem: str) -> Caller:
        if caller := self._keyring.by_certificate(certificate_pem):
            return caller
        raise Unauthenticated("the client certificate is not registered, or has been revoked")

    def _subject(self, token: str) -> Caller:
        # PyJWT and cryptography are slow to load, and a function that sees only keys needs neither.
        from counterfoil.outside import oidc

        ledger, settings = self._ledger, self._ledger.settings
        try:
            rules = settings.claim_rules()
        except ValueError as error:
            raise Unavailable(str(error)) from None
        provider = oidc.provider(settings.oidc_issuer, settings.oidc_audience, ledger.clock)
        caller = rules.caller(provider.claims(token))
        # A tenant that is being restored has no record yet, so it takes no writes.
        if not ledger.read(caller.tenant).find(tenants.TENANTS, caller.tenant):
            raise Unauthenticated(
                f"the token names the tenant {caller.tenant}, which does not exist"
            )
        return caller


def _client_certificate(request: Request) -> str | None:
    """The certificate whose key the caller proved to hold in the TLS handshake."""
    # A browser presents its certificate also for a request that another site's page makes.
    if request.headers.get("sec-fetch-site") in ("cross-site", "same-site"):
        return None
    authentication = request.event.raw_event["requestContext"].get("authentication") or {}
    pem: str | None = (authentication.get("clientCert") or {}).get("clientCertPem")
    return pem
