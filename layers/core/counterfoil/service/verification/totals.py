"""Comparing the running totals, from which dated reports are read, with the sealed log.

A page records the leaf up to which it has counted, and the follower records the leaf up to which
every page has. So a page has one right content, whenever it was read and whoever is adding to it.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from counterfoil.audit.findings import MALFORMED, Findings
from counterfoil.service import sealed, totals
from counterfoil.service.books import Books
from counterfoil.service.chunks import chunks
from counterfoil.service.records import SEPARATOR, Document
from counterfoil.service.scratch import Shelf, key_of
from counterfoil.service.totals import ALL_ACCOUNTS, LEVELS, PAGES, Moved, Page, Part, Progress
from counterfoil.service.verification.reading import Unreadable, read
from counterfoil.service.verification.stock import Stock
from counterfoil.service.verification.tree import reporting_damage

LINES_AT_A_TIME = 5000

_PLACE = "totals"
_PART_LENGTHS = dict(LEVELS)


@dataclass
class _Recount:
    """What a page should hold."""

    account_id: str
    period: str
    stop: int
    """The leaf before which its count ends."""
    first: int
    last: int = -1
    """The first and the last leaf in it."""
    parts: dict[str, Part] = field(default_factory=dict)

    def take(self, line: Moved) -> None:
        if line.leaf < self.stop:
            name = line.ts[: _PART_LENGTHS[len(self.period)]]
            totals.merge(self.parts, name, line.ts, line.sums)
            self.last = line.leaf


class Totals:
    """Make it before stock is taken, so that the pages in stock are not older than its reading."""

    def __init__(self, books: Books, findings: Findings) -> None:
        self._books = books
        self._findings = findings
        self._before = self._progress()

    def compare(self, stock: Stock, pages: Shelf[Document], recounts: Shelf[_Recount]) -> int:
        """Returns the number of pages. Both shelves are empty, and the log is known to be sound."""
        after, cut = self._progress(), sealed.latest(self._books.afresh())
        if self._before is None or after is None:
            self._findings.problem(_PLACE, "the record of how far they reach cannot be read")
            return 0
        if not 0 <= self._before.done <= after.done <= after.claimed <= (cut.size if cut else 0):
            self._findings.problem(_PLACE, "the record of how far they reach does not fit the log")
            return 0

        done, kind = self._before.done, PAGES.key(self._books.tenant, "").kind
        for document in stock.housekeeping.values():
            if document.key.kind == kind:
                pages.put(key_of(document.key.id), document)
        with reporting_damage(self._findings, _PLACE):
            lines = totals.moved(self._books, 0, after.claimed)
            for some in chunks(lines, LINES_AT_A_TIME):
                self._findings.progress("Checking the totals", some[-1].leaf + 1, after.claimed)
                _count(some, done, pages, recounts)
            for key, recount, stored in recounts.beside(pages):
                for flaw in _flaws(recount, stored, stock, done, after):
                    self._findings.problem(_name(key), flaw)
        return len(pages)

    def _progress(self) -> Progress | None:
        books = self._books.afresh()
        try:
            return read(lambda: totals.progress_of(books))
        except Unreadable:
            return None


def _count(
    lines: Iterable[Moved], done: int, pages: Shelf[Document], recounts: Shelf[_Recount]
) -> None:
    by_page: dict[tuple[str, str], list[Moved]] = defaultdict(list)
    for line in lines:
        for owner in (line.account_id, ALL_ACCOUNTS):
            for length in _PART_LENGTHS:
                by_page[owner, line.ts[:length]].append(line)

    for (owner, period), its_lines in by_page.items():
        key = key_of(totals.page_id(owner, period))
        recount = recounts.get(key)
        if recount is None:
            page = _load(pages.get(key))
            stop = max(done, page.through if page else 0)
            recount = _Recount(owner, period, stop, its_lines[0].leaf)
        for line in its_lines:
            recount.take(line)
        recounts.put(key, recount)


def _flaws(
    recount: _Recount | None, document: Document | None, stock: Stock, done: int, after: Progress
) -> Iterator[str]:
    # A page that appeared while stock was taken may have been seen without its listing, or only so.
    settled = recount is not None and recount.first < done
    if recount is None:
        yield "they are stored, but no sealed journal is behind them"
    elif document is None or document.version == 0:
        if settled:
            yield f"they are not stored, but leaf {recount.first} was counted into them"
    elif (page := _load(document)) is None:
        yield "the stored record cannot be read"
    else:
        yield from _of_page(recount, page, after)
        if settled and not _is_listed(recount, document, stock):
            yield "their entry among the trial balance's accounts is missing or wrong"


def _of_page(recount: _Recount, page: Page, after: Progress) -> Iterator[str]:
    if (page.account_id, page.period) != (recount.account_id, recount.period):
        yield "the stored record names another account or period"
    for name in sorted({*recount.parts, *page.parts}):
        if (stored := page.parts.get(name)) != (wanted := recount.parts.get(name)):
            yield f"for {name} they have {_words(stored)}, but the events have {_words(wanted)}"
    # Otherwise the next pass would count a leaf twice, or pass over one.
    ends_a_pass = page.through <= after.done or page.through == after.claimed
    if page.through <= recount.last or not ends_a_pass:
        yield f"they claim to cover {page.through} of the log's leaves, which no pass did"


def _is_listed(recount: _Recount, document: Document, stock: Stock) -> bool:
    empty = PAGES(Page(recount.account_id, recount.period))
    listings = empty.document(document.key, document.version, None).listings
    if not listings or document.listings != listings:
        return document.listings == listings
    # Stock shows the listing's entry. The document also keeps its place, for cursors.
    try:
        own = stock.now([document.key]).get(document.key)
    except Unreadable:
        return False
    return own is not None and own.listings == listings


def _load(document: Document | None) -> Page | None:
    try:
        return PAGES.load(document) if document else None
    except MALFORMED:
        return None


def _words(part: Part | None) -> str:
    if part is None:
        return "nothing"
    last, sums = part
    figures = (
        f"{currency} debits {debits} and credits {credits}"
        for currency, (debits, credits) in sorted(sums.items())
    )
    return f"{', '.join(figures)} up to {last}"


def _name(key: bytes) -> str:
    owner, _, period = key.decode().partition(SEPARATOR)
    whose = f"account {owner}" if owner else "all accounts"
    return f"totals of {whose} in {period}" if period else f"totals of {whose}"
