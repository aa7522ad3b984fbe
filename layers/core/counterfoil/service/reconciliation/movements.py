"""The ledger's side: an account's movements, read from the events that hold their references.

One event may hold a thousand journals from all over the range. So the events are found first,
and then each is read once.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import timedelta

from counterfoil.audit.events import Position
from counterfoil.domain import instants
from counterfoil.domain.contract_steps import PROCESSOR
from counterfoil.domain.errors import TooLarge
from counterfoil.domain.journals import Journal
from counterfoil.domain.matching import items
from counterfoil.domain.matching.items import Item
from counterfoil.service import effects, journals
from counterfoil.service.books import Books
from counterfoil.service.reconciliation.runs import MAX_ITEMS, Reconciliation
from counterfoil.service.records import Span

POSTINGS_PER_READ = 1000
POSTINGS_PER_STEP = 2000
EVENTS_PER_READ = 20
"""Few, since each may be a megabyte."""


def locate(books: Books, run: Reconciliation) -> list[list[Position]]:
    """The events that moved the account in or near the range, in lots of one step's work."""
    tolerance = timedelta(seconds=run.time_tolerance_seconds)
    first, last = instants.shifted(run.from_ts, -tolerance), instants.shifted(run.to_ts, tolerance)
    postings: Counter[Position] = Counter()
    total = 0
    for account_id in (run.account_id, PROCESSOR) if run.includes_checkout else (run.account_id,):
        span = Span.between(first, last)
        while page := books.store.postings(books.tenant, account_id, span, POSTINGS_PER_READ):
            total += sum(len(posting.lines) for posting in page)
            check_size(total, "the ledger")
            postings.update(posting.position for posting in page)
            span = span.after(page[-1].place)

    lots: list[list[Position]] = []
    room = 0
    for position, count in postings.items():
        if room <= 0:
            lots.append([])
            room = POSTINGS_PER_STEP
        lots[-1].append(position)
        room -= count
    return lots


def read(books: Books, run: Reconciliation, positions: Sequence[Position]) -> Iterator[Item]:
    terms = run.terms
    for start in range(0, len(positions), EVENTS_PER_READ):
        events = books.store.events_at(books.tenant, positions[start : start + EVENTS_PER_READ])
        for event in events.values():
            for journal in effects.journals_of(event):
                yield from filter(terms.reaches, _items(books, run, journal))


def check_size(count: int, side: str) -> None:
    if count > MAX_ITEMS:
        raise TooLarge(
            f"{side} has more than {MAX_ITEMS:,} items in and around the range; "
            "reconcile a shorter one"
        )


def _items(books: Books, run: Reconciliation, journal: Journal) -> Iterator[Item]:
    original = journals.get(books, journal.reverses).journal if journal.reverses else None
    yield from items.of_journal(journal, run.account_id, original)
    if run.includes_checkout and journal.owner:
        yield from filter(items.stripe_ids, items.of_journal(journal, PROCESSOR, original))
