"""Posting, reading and reversing journals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from counterfoil.audit.canonical import canonical
from counterfoil.audit.events import Event, Position
from counterfoil.domain import reversals
from counterfoil.domain.accounts import check_not_reserved
from counterfoil.domain.errors import IdempotencyConflict, NotFound
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Journal, Line
from counterfoil.domain.reversals import Standing
from counterfoil.domain.values import JsonObject
from counterfoil.service import effects
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.kinds import Draft, Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import Document, Key, Span

STANDINGS = Kind("journal_standing", Standing, id=lambda standing: standing.journal_id)


@dataclass(frozen=True, slots=True)
class Submitted:
    """A journal as a caller sends it."""

    journal_id: str
    entries: tuple[Line, ...]
    ts: Instant | None = None
    context: JsonObject = field(default_factory=dict)

    def dated(self, now: Instant) -> Journal:
        journal = Journal(self.journal_id, self.entries, self.ts or now, self.context)
        check_not_reserved(line.account_id for line in self.entries)
        return journal

    def check_repeats(self, journal: Journal, posted_at: Instant) -> None:
        """Refuse it unless `journal`, which has its id, is what posting it then would have made."""
        ours = Journal(self.journal_id, self.entries, self.ts or posted_at, self.context)
        # Python holds True equal to 1, so the free-form parts are compared as JSON too.
        if ours != journal or _free_form(ours) != _free_form(journal):
            raise IdempotencyConflict(
                f"journal_id {self.journal_id} was already used for a different journal; "
                "repeat that journal exactly, or use a new id",
                field="journal_id",
            )


@dataclass(frozen=True, slots=True)
class Acknowledgement:
    journal_id: str
    posted_at: Instant


@dataclass(frozen=True, slots=True)
class Posted:
    """A journal in the books, with the event that holds it."""

    journal: Journal
    event: Event

    @property
    def posted_at(self) -> Instant:
        return Instant(self.event.data["posted_at"])


def post(ledger: Ledger, call: Call, submitted: Submitted) -> Acknowledgement:
    return ledger.commit(call, Acknowledgement, lambda books: decide_post(books, submitted))


def decide_post(
    books: Books, submitted: Submitted
) -> Change[Acknowledgement] | Unchanged[Acknowledgement]:
    id_ = submitted.journal_id
    journal = submitted.dated(books.now)
    if earlier := find(books, id_):
        submitted.check_repeats(earlier.journal, earlier.posted_at)
        return Unchanged(Acknowledgement(id_, earlier.posted_at))
    return Change("ledger.post", post=[journal], result=Acknowledgement(id_, books.now))


def reverse(
    ledger: Ledger, call: Call, journal_id: str, reason: str, mirror_id: str | None
) -> Acknowledgement:
    id_ = mirror_id or ledger.clock.new_id("jrn")

    def decide(books: Books) -> Change[Acknowledgement]:
        journal = get(books, journal_id).journal
        after, mirror = reversals.reverse(
            journal, standing(books, journal_id), id_, reason, books.now
        )
        if find(books, id_):
            raise IdempotencyConflict(
                f"journal_id {id_} is another journal's; use a new id", field="journal_id"
            )
        return Change(
            "ledger.reverse",
            post=[mirror],
            save=[STANDINGS(after)],
            result=Acknowledgement(id_, books.now),
        )

    return ledger.commit(call.claim("journal_id", mirror_id), Acknowledgement, decide)


def standing(books: Books, journal_id: str) -> Standing:
    return books.find(STANDINGS, journal_id) or Standing(journal_id)


def depend_on(books: Books, journal_id: str, dependant: str) -> Draft:
    """Saving this bars the journal's reversal. Refused if it has been reversed."""
    return STANDINGS(reversals.depend_on(standing(books, journal_id), dependant))


def get(books: Books, journal_id: str) -> Posted:
    posted = find(books, journal_id)
    if posted is None:
        raise NotFound(f"there is no journal {journal_id}", id=journal_id)
    return posted


def find(books: Books, journal_id: str) -> Posted | None:
    return find_many(books, [journal_id]).get(journal_id)


def find_many(books: Books, journal_ids: Sequence[str]) -> dict[str, Posted]:
    keys = [Key(books.tenant, effects.JOURNAL, id_) for id_ in journal_ids]
    return _load(books, books.documents(keys))


def listed(books: Books, span: Span) -> Iterator[tuple[str, Posted, Standing]]:
    """The journals whose `ts` is in the span, oldest first, with their places."""
    for page in books.pages(books.tenant, effects.JOURNALS, span):
        found = _load(books, page)
        standings = books.afresh().find_many(STANDINGS, found)
        for claim in page:
            id_ = claim.key.id
            yield claim.listings[effects.JOURNALS], found[id_], standings.get(id_, Standing(id_))


def _load(books: Books, claims: Sequence[Document]) -> dict[str, Posted]:
    wanted: dict[Position, set[str]] = {}
    for claim in claims:
        if claim.origin:
            wanted.setdefault(claim.origin.position, set()).add(claim.key.id)
    events = books.store.events_at(books.tenant, list(wanted)) if wanted else {}
    return {
        journal.journal_id: Posted(journal, event)
        for position, event in events.items()
        for journal in effects.journals_of(event, wanted[position])
    }


def _free_form(journal: Journal) -> bytes:
    return canonical([journal.context, *(line.meta for line in journal.entries)])
