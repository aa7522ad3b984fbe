"""Posting, reading and reversing journals."""

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.finance.lines import LineView, NewJournal
from counterfoil.api.paging import RangeQuery
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, Id, Text, View
from counterfoil.domain.reversals import Standing
from counterfoil.domain.roles import Role
from counterfoil.domain.values import JsonObject
from counterfoil.service import journals
from counterfoil.service.journals import Posted

routes = Routes(FINANCE)


class JournalPosted(Ok):
    journal_id: str
    posted_at: str


class JournalView(View):
    journal_id: str
    entries: list[LineView]
    context: JsonObject
    ts: str
    posted_at: str
    reverses: str | None
    reversed_by: str | None

    @classmethod
    def of(cls, posted: Posted, standing: Standing) -> "JournalView":
        journal = posted.journal
        return cls(
            journal_id=journal.journal_id,
            entries=[LineView.model_validate(line) for line in journal.entries],
            context=journal.context,
            ts=journal.ts,
            posted_at=posted.posted_at,
            reverses=journal.reverses,
            reversed_by=standing.reversed_by,
        )


class AuditView(View):
    hash: str
    prev_hash: str | None
    signature: str
    signer_kid: str
    actor_id: str


class OneJournal(Ok):
    journal: JournalView
    audit: AuditView


class JournalPage(Ok):
    journals: list[JournalView]
    next_cursor: str | None


class Reversal(Body):
    reason: Text
    journal_id: Id | None = None


class Reversed(JournalPosted):
    reverses: str


@routes.post("/ledger/post", role=Role.SERVICE)
def post_journal(request: Request, body: NewJournal) -> JournalPosted:
    """Post a journal whose lines balance in each currency."""
    return JournalPosted.model_validate(journals.post(request.ledger, request.call, body.submitted))


@routes.get("/ledger/<journal_id>", role=Role.AUDITOR)
def get_journal(request: Request, journal_id: str) -> OneJournal:
    """Read a journal, with the hash and signature of its audit event."""
    books = request.books
    posted = journals.get(books, journal_id)
    return OneJournal(
        journal=JournalView.of(posted, journals.standing(books, journal_id)),
        audit=AuditView.model_validate(posted.event),
    )


@routes.get("/journals", role=Role.AUDITOR)
def list_journals(request: Request, query: RangeQuery) -> JournalPage:
    """List journals by `ts`, oldest first."""
    found = journals.listed(request.books, query.span.after(query.after))
    views, cursor = query.page((place, JournalView.of(p, standing)) for place, p, standing in found)
    return JournalPage(journals=views, next_cursor=cursor)


@routes.post("/ledger/<journal_id>/reverse", role=Role.SERVICE)
def reverse_journal(request: Request, journal_id: str, body: Reversal) -> Reversed:
    """Undo a journal by posting its mirror."""
    done = journals.reverse(request.ledger, request.call, journal_id, body.reason, body.journal_id)
    return Reversed(journal_id=done.journal_id, posted_at=done.posted_at, reverses=journal_id)
