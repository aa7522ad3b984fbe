"""Balances as of a moment, and the trial balance. Both are read at a checkpoint, from totals."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from counterfoil.domain.accounts import Account, Balance, Guard
from counterfoil.domain.instants import Instant
from counterfoil.service import accounts, journals, sealed, sealing, totals
from counterfoil.service.books import READ_AHEAD, Books
from counterfoil.service.chunks import chunks
from counterfoil.service.kinds import place
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import Span
from counterfoil.service.sealed import Cut
from counterfoil.service.totals import ALL_ACCOUNTS, LEVELS, PAGES, Page, Sums, page_id


def present_cut(ledger: Ledger, tenant: str) -> Cut:
    """A checkpoint that covers all that was acknowledged, and that the totals have reached."""
    cut = sealing.seal(ledger, tenant)
    totals.catch_up(ledger, tenant, cut.size)
    return cut


def earlier_cut(ledger: Ledger, tenant: str, size: int) -> Cut | None:
    """As `present_cut`, for the checkpoint of some size if there was one."""
    if cut := sealed.of_size(ledger.read(tenant), size):
        totals.catch_up(ledger, tenant, size)
    return cut


def account(ledger: Ledger, tenant: str, account_id: str, as_of: Instant) -> Account:
    books = ledger.read(tenant)
    accounts.require(books, account_id)
    return next(Snapshot(books, present_cut(ledger, tenant), as_of).of([account_id]))


@dataclass(frozen=True)
class Snapshot:
    """The journals that a checkpoint covers and whose `ts` is at or before `as_of`.

    The totals must have reached the checkpoint. They may have gone past it.
    """

    books: Books
    cut: Cut
    as_of: Instant

    def totals(self) -> tuple[Balance, ...]:
        return _balances(self._sums([ALL_ACCOUNTS])[ALL_ACCOUNTS])

    def accounts(self, after: str | None = None) -> Iterator[Account]:
        """Those with postings, by rising id, fetched as they are consumed."""
        span = Span().after(after and place("", page_id(after, "")))
        ids = (page.account_id for _, page in self.books.listed(PAGES, totals.ACCOUNTS, span))
        return (account for account in self.of(ids) if account.balances)

    def of(self, account_ids: Iterable[str]) -> Iterator[Account]:
        for some in chunks(account_ids, READ_AHEAD):
            homes = self.books.afresh().home_rows(some)
            for id_, sums in self._sums(some).items():
                yield Account(id_, Guard(homes[id_].guard or ""), _balances(sums))

    def _sums(self, account_ids: Sequence[str]) -> dict[str, Sums]:
        books = self.books.afresh()
        sums: dict[str, Sums] = {id_: {} for id_ in account_ids}
        ahead: dict[str, list[tuple[Page, set[str]]]] = {}
        unfinished = list(account_ids)
        for page_length, part_length in LEVELS:
            period, own = self.as_of[:page_length], self.as_of[:part_length]
            pages = books.find_many(PAGES, [page_id(id_, period) for id_ in unfinished])
            unfinished = []
            for page in pages.values():
                whole = {name for name, (last, _) in page.parts.items() if last <= self.as_of}
                for name in whole:
                    totals.add(sums[page.account_id], page.parts[name][1])
                if own in page.parts and own not in whole:
                    unfinished.append(page.account_id)
                if page.through > self.cut.size:
                    ahead.setdefault(page.account_id, []).append((page, whole))

        for id_ in unfinished:
            for line in self._last_minute(id_):
                totals.add(sums[id_], line)
        self._take_back(sums, ahead)
        return sums

    def _last_minute(self, account_id: str) -> Iterator[Sums]:
        span = Span.between(self.as_of[: LEVELS[-1][1]], self.as_of)
        if account_id == ALL_ACCOUNTS:
            for _, posted, _ in journals.listed(self.books, span):
                if self.cut.covers(posted.event.position):
                    for x in posted.journal.entries:
                        yield totals.one_line(x.side, x.amount_cents, x.currency)
        else:
            for posting in accounts.postings(self.books, account_id, span):
                if self.cut.covers(posting.position):
                    yield from (totals.one_line(*line) for line in posting.lines)

    def _take_back(
        self, sums: dict[str, Sums], ahead: dict[str, list[tuple[Page, set[str]]]]
    ) -> None:
        """Leave out what the counted parts of some pages hold from beyond the checkpoint."""
        stop = max((page.through for pages in ahead.values() for page, _ in pages), default=0)
        for line in totals.moved(self.books, self.cut.size, stop):
            names = {line.ts[:length] for _, length in LEVELS}
            for id_ in (line.account_id, ALL_ACCOUNTS):
                for page, counted in ahead.get(id_, ()):
                    if line.leaf < page.through and not names.isdisjoint(counted):
                        totals.add(sums[id_], line.sums, -1)


def _balances(sums: Sums) -> tuple[Balance, ...]:
    return tuple(Balance(currency, *pair) for currency, pair in sorted(sums.items()) if any(pair))
