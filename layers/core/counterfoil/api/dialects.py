"""How the three APIs differ outside their routes: prefix, credential, numbers and errors."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Literal

from pydantic import Field

from counterfoil.api.wire import View
from counterfoil.domain.errors import LedgerError, Refused, Unauthenticated
from counterfoil.domain.roles import Role
from counterfoil.domain.values import JsonObject

Headers = Mapping[str, str]

LEDGER_KEY_HEADER = "x-ledger-api-key"
PLATFORM_KEY_HEADER = "x-flomisma-api-key"


class Ok(View):
    """The base of every successful answer of the finance API."""

    ok: Literal[True] = True


class Problem(View):
    code: str
    message: str


class DetailedProblem(Problem):
    details: JsonObject = Field(default_factory=dict)


class FinanceError(View):
    ok: Literal[False] = False
    error: DetailedProblem


class SettlementError(View):
    success: Literal[False] = False
    error: str
    code: str


class BillingError(View):
    error: Problem


@dataclass(frozen=True)
class Dialect:
    name: str
    prefix: str
    credential: Callable[[Headers, Role], str]
    """Finds the credential in a request for a route of some role, or raises `Unauthenticated`."""
    error: Callable[[LedgerError], View]
    decimals: bool = False
    """Whether a JSON number with a fraction is read and written as a `Decimal`."""
    key_field: str | None = None
    """A body field that may carry the idempotency key in place of the header."""
    error_headers: Callable[[LedgerError], Headers] = field(default=lambda _: {})


def _bearer(headers: Headers, role: Role) -> str:
    scheme, _, token = headers.get("authorization", "").partition(" ")
    if scheme.lower() != "bearer" or not token.strip():
        raise Unauthenticated("send your key in the header Authorization: Bearer <key>")
    return token.strip()


def _key_header(headers: Headers, role: Role) -> str:
    name = PLATFORM_KEY_HEADER if role is Role.PLATFORM else LEDGER_KEY_HEADER
    if key := headers.get(name, "").strip():
        return key
    instead = "Authorization is not read on this API; " if "authorization" in headers else ""
    raise Unauthenticated(f"{instead}send your key in the header {name}")


FINANCE = Dialect(
    "finance",
    "",
    _bearer,
    lambda error: FinanceError(error=DetailedProblem.model_validate(error)),
)
SETTLEMENT = Dialect(
    "settlement",
    "/api/v1",
    _key_header,
    lambda error: SettlementError(error=error.message, code=error.code),
    decimals=True,
    key_field="idempotencyKey",
)
BILLING = Dialect(
    "billing",
    "/billing",
    _bearer,
    lambda error: BillingError(error=Problem.model_validate(error)),
    # Fragment's SDK retries a 409 unless it is told that this cannot help.
    error_headers=lambda error: {"x-should-retry": "false"} if isinstance(error, Refused) else {},
)


def of_path(path: str) -> Dialect:
    """The dialect in which to say that a path is unknown."""
    first = path.removeprefix("/").partition("/")[0]
    return {"api": SETTLEMENT, "v1": SETTLEMENT, "billing": BILLING}.get(first, FINANCE)
