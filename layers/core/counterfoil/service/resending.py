"""Sending a journal to webhooks again, or posting one that never arrived, with a sign-off."""

from dataclasses import dataclass

from counterfoil.domain.errors import Forbidden
from counterfoil.domain.instants import Instant
from counterfoil.domain.roles import Caller, Role
from counterfoil.service import journals
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.journals import Submitted
from counterfoil.service.ledger import Ledger

EVENT_TYPE = "admin.resend_journal"


@dataclass(frozen=True, slots=True)
class Resent:
    journal_id: str
    posted: bool
    """Whether it was posted by this call."""
    posted_at: Instant
    requested_by: str
    signed_off_by: str


def resend(
    ledger: Ledger,
    call: Call,
    second: Caller,
    journal_id: str,
    reason: str,
    submitted: Submitted | None,
) -> Resent:
    """Only logs the request. Webhooks act on the event, as they do on every other."""
    if second.tenant != call.tenant or second.role is not Role.OPERATOR:
        raise Forbidden("signoff is not the credential of an operator of this tenant")
    if second.actor.casefold().split() == call.actor.casefold().split():
        raise Forbidden("signoff must come from a second operator, and this one is you")

    def decide(books: Books) -> Change[Resent]:
        posting = journals.decide_post(books, submitted) if submitted else None
        new = posting.post if isinstance(posting, Change) else ()
        posted_at = books.now if new else journals.get(books, journal_id).posted_at
        return Change(
            EVENT_TYPE,
            post=new,
            facts={
                "journal_id": journal_id,
                "posted": bool(new),
                "requested_by": call.actor,
                "signed_off_by": second.actor,
            },
            notes={"reason": reason},
            result=Resent(journal_id, bool(new), posted_at, call.actor, second.actor),
        )

    return ledger.commit(call, Resent, decide)
