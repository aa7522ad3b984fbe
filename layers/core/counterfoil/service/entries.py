"""The settlement API's entries: two-line journals that can be listed by a reference."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from counterfoil.audit.events import Event
from counterfoil.domain.accounts import check_not_reserved
from counterfoil.domain.errors import Invalid
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Journal, credit, debit
from counterfoil.domain.money import Money
from counterfoil.domain.values import JsonObject
from counterfoil.service import effects, journals
from counterfoil.service.books import EVERYTHING, Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import SEPARATOR, Span

_ALL, _BY_REFERENCE = "entries", "entries_by_reference"


@dataclass(frozen=True, slots=True)
class Entry:
    debit_account: str
    credit_account: str
    amount: Money
    transaction_type: str
    reference_id: str | None
    metadata: JsonObject

    def journal(self, entry_id: str, now: Instant) -> Journal:
        if self.debit_account == self.credit_account:
            raise Invalid(
                f"debit_account and credit_account are both {self.debit_account}; "
                "an entry moves money between two accounts",
                field="credit_account",
            )
        check_not_reserved([self.debit_account, self.credit_account])
        # A reconciliation looks for a line's reference under this name.
        meta = {"reference": self.reference_id} if self.reference_id else {}
        lines = debit(self.debit_account, self.amount), credit(self.credit_account, self.amount)
        context = {
            "transaction_type": self.transaction_type,
            "reference_id": self.reference_id,
            "metadata_json": self.metadata,
        }
        return Journal(entry_id, tuple(replace(line, meta=meta) for line in lines), now, context)

    @classmethod
    def of(cls, journal: Journal) -> "Entry":
        (debited, credited), context = journal.entries, journal.context
        return cls(
            debited.account_id,
            credited.account_id,
            Money(debited.amount_cents, debited.currency),
            context["transaction_type"],
            context["reference_id"],
            context["metadata_json"],
        )


@dataclass(frozen=True, slots=True)
class Recorded:
    entry_id: str
    entry: Entry
    created_at: Instant
    event: Event

    @classmethod
    def of(cls, posted: journals.Posted) -> "Recorded":
        journal = posted.journal
        return cls(journal.journal_id, Entry.of(journal), journal.ts, posted.event)


@dataclass(frozen=True, slots=True)
class Index:
    """Lists an entry. Its content is in its journal."""

    entry_id: str
    reference_id: str | None
    created_at: Instant


def _listings(index: Index) -> dict[str, str]:
    listings = {_ALL: str(index.created_at)}
    if index.reference_id:
        listings[_BY_REFERENCE] = f"{index.reference_id}{SEPARATOR}{index.created_at}"
    return listings


ENTRIES = Kind("entry", Index, id=lambda index: index.entry_id, listings=_listings)


def append(ledger: Ledger, call: Call, entry: Entry) -> Recorded:
    new_id = ledger.clock.new_id("ent")

    def decide(books: Books) -> Change[str]:
        return Change(
            "ledger.entry",
            post=[entry.journal(new_id, books.now)],
            save=[ENTRIES(Index(new_id, entry.reference_id, books.now))],
            result=new_id,
        )

    entry_id = ledger.commit(call, str, decide)
    if call.event is None:
        return Recorded.of(journals.get(ledger.read(call.tenant), entry_id))
    return Recorded.of(journals.Posted(next(effects.journals_of(call.event)), call.event))


def listed(
    books: Books, reference_id: str | None, after: str | None
) -> Iterator[tuple[str, Recorded]]:
    """Oldest first, with their places."""
    listing, span = _ALL, EVERYTHING
    if reference_id is not None:
        prefix = reference_id + SEPARATOR
        listing, span = _BY_REFERENCE, Span.between(prefix, prefix)
    for page in books.pages(books.tenant, listing, span.after(after)):
        found = journals.find_many(books, [index.key.id for index in page])
        for index in page:
            yield index.listings[listing], Recorded.of(found[index.key.id])
