"""Whether the service is up, and whether it can do its work."""

from pydantic import Field

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.requests import Request
from counterfoil.api.routes import PUBLIC, Routes
from counterfoil.domain.errors import Unavailable
from counterfoil.service import readiness

routes = Routes(FINANCE)


class Health(Ok):
    mtls: bool = Field(alias="mTLS")
    signing_configured: bool = Field(alias="signingConfigured")


class Ready(Ok):
    checks: dict[str, bool]


@routes.get("/health", role=PUBLIC)
def health(request: Request) -> Health:
    """See that the service is up, and how it is configured."""
    ledger = request.ledger
    signing = readiness.signing_configured(ledger.backend)
    return Health(mtls=ledger.settings.mtls, signing_configured=signing)


@routes.get("/ready", role=PUBLIC)
def ready(request: Request) -> Ready:
    """Try the store, the signer and file storage."""
    checks = readiness.check(request.ledger.backend)
    if down := [name for name, works in checks.items() if not works]:
        raise Unavailable(f"not working: {', '.join(down)}", code="NOT_READY", down=down)
    return Ready(checks=checks)
