"""Taking stock of what one namespace really holds."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial

from counterfoil.audit.events import MAX_LANES, Position
from counterfoil.audit.findings import Findings
from counterfoil.service import effects
from counterfoil.service.kinds import is_housekeeping
from counterfoil.service.ports import Store
from counterfoil.service.records import BalanceRow, Document, Key, Posting, Span
from counterfoil.service.replay import account_key, document_key, position_key, posting_key
from counterfoil.service.scratch import Scratch, Shelf
from counterfoil.service.verification.reading import Unreadable, read


class Stock:
    """Not a snapshot: each record is as it stood at some moment while stock was taken."""

    def __init__(self, store: Store, namespace: str, room: Scratch, findings: Findings) -> None:
        self.positions: Shelf[Position] = room.shelf()
        self.documents: Shelf[Document] = room.shelf()
        self.housekeeping: Shelf[Document] = room.shelf()
        self.postings: Shelf[Posting] = room.shelf()
        self.accounts: Shelf[list[BalanceRow]] = room.shelf()
        self.whole = False
        """False if an unreadable record ended the count. What is not here may then be stored."""
        self._store = store
        self._namespace = namespace
        self._findings = findings
        with suppress(Unreadable):
            read(self._take)
            self.whole = True
        if not self.whole:
            findings.problem("storage", "a record cannot be read, so surplus ones may go unseen")

    def now(self, keys: Sequence[Key]) -> dict[Key, Document]:
        """Documents as a request would read them now."""
        return read(partial(self._store.documents, keys))

    def posting(self, like: Posting) -> Posting | None:
        span = Span(like.place, like.place)
        attempt = partial(self._store.postings, self._namespace, like.account_id, span, 1)
        return next(iter(read(attempt)), None)

    def rows(self, account_id: str) -> list[BalanceRow]:
        attempt = partial(self._store.balances, self._namespace, Span(account_id, account_id), 1)
        return next(iter(read(attempt)), [])

    def _take(self) -> None:
        for count, record in enumerate(self._store.dump(self._namespace), start=1):
            self._shelve(record)
            self._findings.progress("Reading records", count, None)

    def _shelve(self, record: Document | Posting | BalanceRow | Position) -> None:
        match record:
            case Position(int(lane), int(seq)) if 0 <= lane < MAX_LANES and seq >= 0:
                self.positions.put(position_key(record), record)
            case Position():
                self._findings.problem(record, "an event is stored here, where none can be")
            case Posting():
                self.postings.put(posting_key(self._namespace, record), record)
            case BalanceRow():
                key = account_key(self._namespace, record.account_id)
                others = [row for row in self.accounts.get(key) or () if row.lane != record.lane]
                self.accounts.put(key, [*others, record])
            case Document() if isinstance(record.key.kind, str) and is_housekeeping(record.key):
                self.housekeeping.put(document_key(record), record)
            case Document() if not _is_alias(record):
                self.documents.put(document_key(record), record)


def _is_alias(document: Document) -> bool:
    """The record of a request that changed nothing, and so has no event."""
    return document.key.kind == effects.REQUEST and document.origin is None
