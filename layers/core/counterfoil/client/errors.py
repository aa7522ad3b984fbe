"""What the client raises."""

from counterfoil.domain.values import JsonObject
from counterfoil.verify import Problem


class CounterfoilError(Exception):
    """The base of every error that the client raises for a request."""


class ApiError(CounterfoilError):
    """A request that did not succeed. Branch on the class, and then on `code`."""

    def __init__(
        self,
        message: str,
        code: str,
        *,
        status: int | None = None,
        details: JsonObject | None = None,
        request_id: str | None = None,
        idempotency_key: str | None = None,
    ) -> None:
        super().__init__(message, code)
        self.message = message
        self.code = code
        self.status = status
        self.details = details or {}
        self.request_id = request_id
        self.idempotency_key = idempotency_key

    def __str__(self) -> str:
        return f"{self.code}: {self.message}"


class Invalid(ApiError):
    """400 or 413: the input is wrong, whatever the state of the books."""


class Unauthenticated(ApiError):
    """401: the key is unknown or revoked."""


class Forbidden(ApiError):
    """403: the key's role is too weak."""


class NotFound(ApiError):
    """404: this tenant has no such id."""


class Refused(ApiError):
    """409: the state of the books forbids it."""


class IdempotencyConflict(Refused):
    """The key or the id was used for another request."""


class Unavailable(ApiError):
    """No answer, or a fault in the service. A write may have landed.

    Send it again with this error's `idempotency_key`, and it lands at most once.
    """


class Unverified(CounterfoilError):
    """A receipt that does not prove what it was asked to."""

    def __init__(self, problems: tuple[Problem, ...]) -> None:
        super().__init__(problems)
        self.problems = problems

    def __str__(self) -> str:
        return "; ".join(map(str, self.problems))


_BY_STATUS = {
    400: Invalid,
    401: Unauthenticated,
    403: Forbidden,
    404: NotFound,
    409: Refused,
    413: Invalid,
    429: Unavailable,
}


def kind_of(status: int, code: str) -> type[ApiError]:
    if code == "IDEMPOTENCY_CONFLICT":
        return IdempotencyConflict
    return Unavailable if status >= 500 else _BY_STATUS.get(status, ApiError)
