"""The ways a request can end without effect. Each dialect words them in its own envelope."""

from typing import ClassVar


class LedgerError(Exception):
    """An outcome that the caller is told about, with a stable `code` and machine-readable details.

    The message may quote the caller's text, so it is never logged.
    """

    status: ClassVar[int] = 500
    code: str = "INTERNAL_ERROR"

    def __init__(self, message: str, *, code: str | None = None, **details: object) -> None:
        super().__init__(message)
        self.message = message
        self.code = code or self.code
        self.details = details


class Invalid(LedgerError):
    """The input is wrong, whatever the state of the books."""

    status = 400
    code = "VALIDATION_ERROR"


class Unauthenticated(LedgerError):
    status = 401
    code = "NOT_AUTHORIZED"


class Forbidden(LedgerError):
    status = 403
    code = "NOT_AUTHORIZED"


class NotFound(LedgerError):
    status = 404
    code = "NOT_FOUND"


class Refused(LedgerError):
    """The input is well formed, but the state of the books forbids it."""

    status = 409
    code = "CONFLICT"


class IdempotencyConflict(Refused):
    code = "IDEMPOTENCY_CONFLICT"


class TooLarge(LedgerError):
    status = 413
    code = "PAYLOAD_TOO_LARGE"


class SigningFailure(LedgerError):
    code = "SIGNING_FAILURE"


class Unavailable(LedgerError):
    """Something we depend on is busy or down. The same request may succeed later."""

    status = 503
    code = "UNAVAILABLE"


class Damaged(Unavailable):
    """The store answers, but a record in it is missing or cannot be read."""

    code = "LOG_DAMAGED"
