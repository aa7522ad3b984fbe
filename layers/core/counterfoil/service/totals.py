"""Totals by year, month, day, hour and minute, kept by following the sealed log.

A pass over some leaves is claimed before it is added, and each page of totals records the pass
that it last took in. So followers may race or crash, and every event still counts once.
"""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import partial
from typing import NamedTuple, TypeAlias, TypeVar

from counterfoil.domain import instants
from counterfoil.domain.errors import Unavailable
from counterfoil.domain.instants import EARLIEST, Instant
from counterfoil.service import sealed
from counterfoil.service.books import Books
from counterfoil.service.chunks import chunks
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import SEPARATOR

K = TypeVar("K")

ALL_ACCOUNTS = ""
"""Stands for the whole tenant where an account's id would."""

LEVELS = ((0, 4), (4, 7), (7, 10), (10, 13), (13, 16))
"""How many characters of an instant name a page and its parts: from all time by year, down to an
hour by minute."""

MAX_PASS_LINES = 100_000
MAX_PASS_HOURS = 2_000
"""Pairs of an account and an hour. Each changes at most one page of each level."""
PAGES_PER_COMMIT = 500
CATCH_UP_SECONDS = 15.0
REST = timedelta(seconds=30)
"""Between passes that nobody waits for. A pass rewrites a busy account's pages only once."""

Sums: TypeAlias = dict[str, list[int]]
"""Debits and credits, by currency."""

Part: TypeAlias = tuple[Instant, Sums]
"""The latest `ts` in it, from which on it counts whole, and what it adds up to."""


@dataclass(frozen=True, slots=True)
class Page:
    account_id: str
    period: str
    parts: dict[str, Part] = field(default_factory=dict)
    through: int = 0
    """The end of the last pass that changed it, as a count of leaves."""


@dataclass(frozen=True, slots=True)
class Progress:
    done: int = 0
    claimed: int = 0
    at: Instant = EARLIEST
    """When the totals last caught up."""


class Moved(NamedTuple):
    leaf: int
    account_id: str
    ts: Instant
    sums: Sums


def page_id(account_id: str, period: str) -> str:
    return f"{account_id}{SEPARATOR}{period}"


ACCOUNTS = "totals.accounts"
PAGES = Kind(
    "totals",
    Page,
    id=lambda page: page_id(page.account_id, page.period),
    listings=lambda page: {ACCOUNTS: ""} if page.account_id and not page.period else {},
    logged=False,
)
_ONLY = "all"
_PROGRESS = Kind("totals_progress", Progress, id=lambda _: _ONLY, logged=False)


def add(total: Sums, sums: Sums, sign: int = 1) -> None:
    for currency, (debits, credits) in sums.items():
        pair = total.setdefault(currency, [0, 0])
        pair[0] += sign * debits
        pair[1] += sign * credits


def one_line(side: str, amount_cents: int, currency: str) -> Sums:
    return {currency: [amount_cents, 0] if side == "debit" else [0, amount_cents]}


def moved(books: Books, start: int, stop: int) -> Iterator[Moved]:
    """Each line that some leaves posted."""
    for index, event in enumerate(sealed.events(books, start, stop), start):
        for journal in event.data["journals"]:
            for line in journal["entries"]:
                sums = one_line(line["side"], int(line["amount_cents"]), line["currency"])
                yield Moved(index, line["account_id"], journal["ts"], sums)


def follow(ledger: Ledger, tenant: str, size: int) -> bool:
    """Do one pass towards a checkpoint's size, and say whether the totals have reached it."""
    return ledger.tidy(tenant, partial(_pass, size)) >= size


def catch_up(ledger: Ledger, tenant: str, size: int) -> None:
    deadline = ledger.clock.elapsed() + CATCH_UP_SECONDS
    while not follow(ledger, tenant, size):
        if ledger.clock.elapsed() > deadline:
            raise Unavailable("the totals are still catching up with the log; ask again")


def keep_up(ledger: Ledger, tenant: str) -> bool:
    """The background's share, which leaves a reader little to catch up on."""
    books = ledger.read(tenant)
    cut, progress = sealed.latest(books), progress_of(books)
    if cut is None or progress.at <= books.now < instants.shifted(progress.at, REST):
        return False
    return not follow(ledger, tenant, cut.size)


def progress_of(books: Books) -> Progress:
    return books.find(_PROGRESS, _ONLY) or Progress()


def _pass(size: int, books: Books) -> int:
    progress = progress_of(books)
    if progress.done >= size:
        return progress.done
    # A pass that is claimed but not done is another follower's, which may have crashed.
    stop = progress.claimed if progress.claimed > progress.done else size
    minutes, end = _by_minute(moved(books, progress.done, stop), stop, progress.claimed)
    if end != progress.claimed:
        books.keep(_PROGRESS(replace(progress, claimed=end)))

    # A new account's page takes a second action, for its listing.
    room = min(PAGES_PER_COMMIT, books.store.max_actions // 2)
    for some in chunks(_pages(minutes).items(), room):
        _add_pages(books.afresh(), dict(some), end)
    books.keep(_PROGRESS(Progress(end, end, books.now if end >= size else EARLIEST)))
    return end


def _by_minute(
    lines: Iterable[Moved], stop: int, claimed: int
) -> tuple[dict[tuple[str, str], Part], int]:
    """A pass's lines by account and minute, and the leaf before which it ends."""
    minutes: dict[tuple[str, str], Part] = {}
    hours: set[tuple[str, str]] = set()
    hour, minute = LEVELS[-1]
    leaf = None
    for count, line in enumerate(lines):
        full = count >= MAX_PASS_LINES or len(hours) >= MAX_PASS_HOURS
        if full and line.leaf != leaf and line.leaf >= claimed:
            return minutes, line.leaf
        leaf, key = line.leaf, (line.account_id, line.ts[:minute])
        if key not in minutes:
            hours.add((line.account_id, line.ts[:hour]))
        merge(minutes, key, line.ts, line.sums)
    return minutes, stop


def _pages(minutes: dict[tuple[str, str], Part]) -> dict[str, Page]:
    pages: dict[str, Page] = {}
    for (account_id, minute), part in minutes.items():
        for owner in (account_id, ALL_ACCOUNTS):
            for page_length, part_length in LEVELS:
                period = minute[:page_length]
                if (id_ := page_id(owner, period)) not in pages:
                    pages[id_] = Page(owner, period)
                merge(pages[id_].parts, minute[:part_length], *part)
    return pages


def merge(parts: dict[K, Part], name: K, last: Instant, sums: Sums) -> None:
    before, total = parts.get(name) or (last, {})
    add(total, sums)
    parts[name] = (max(before, last), total)


def _add_pages(books: Books, additions: dict[str, Page], through: int) -> None:
    stored, drafts = books.find_many(PAGES, additions), []
    for id_, addition in additions.items():
        page = stored.get(id_) or Page(addition.account_id, addition.period)
        if page.through < through:
            for name, part in addition.parts.items():
                merge(page.parts, name, *part)
            drafts.append(PAGES(replace(page, through=through)))
    books.keep(*drafts)
