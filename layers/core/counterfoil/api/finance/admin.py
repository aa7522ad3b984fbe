"""What takes two operators."""

from typing import Annotated

from pydantic import Field, model_validator

from counterfoil.api import bodies
from counterfoil.api.access import Access
from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.finance.lines import WithLines
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, Id, Text, Time
from counterfoil.domain.errors import Forbidden, Unauthenticated
from counterfoil.domain.roles import Caller, Role
from counterfoil.service import resending
from counterfoil.service.journals import Submitted

routes = Routes(FINANCE)


class ResentJournal(WithLines):
    journal_id: Id | None = None
    ts: Time | None = None


class Resend(Body):
    journal_id: Id
    reason: Text
    signoff: Annotated[str, Field(repr=False, json_schema_extra={"writeOnly": True})]
    journal: ResentJournal | None = None

    @model_validator(mode="after")
    def _one_id(self) -> "Resend":
        if self.journal and self.journal.journal_id not in (None, self.journal_id):
            raise ValueError("journal.journal_id differs from journal_id")
        return self

    @property
    def submitted(self) -> Submitted | None:
        given = self.journal
        return Submitted(self.journal_id, given.lines, given.ts, given.context) if given else None


class JournalResent(Ok):
    journal_id: str
    posted: bool
    posted_at: str
    requested_by: str
    signed_off_by: str


@routes.post("/admin/resend-journal", role=Role.OPERATOR)
def resend_journal(request: Request, body: Resend) -> JournalResent:
    """Send a journal to webhooks again, or post one that never arrived, with a second sign-off."""
    second = _signer(request, body.signoff)
    # The fingerprint is stored, so it takes the second operator's name and not the credential.
    named = {**bodies.parse(request.content, decimals=False), "signoff": second.actor}
    request.fingerprint = bodies.fingerprint("POST", request.event.path, named, decimals=False)
    resent = resending.resend(
        request.ledger, request.call, second, body.journal_id, body.reason, body.submitted
    )
    return JournalResent.model_validate(resent)


def _signer(request: Request, signoff: str) -> Caller:
    try:
        # This `Access` remembers no key, so one that was just revoked signs nothing off.
        return Access(request.ledger).bearer(signoff.strip().removeprefix("Bearer "))
    except (Unauthenticated, Forbidden) as error:
        raise Forbidden(f"signoff is not accepted; {error.message}") from None
