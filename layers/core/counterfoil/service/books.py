"""One tenant's books, as a decision or a reader sees them."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import Any, TypeVar

from counterfoil.audit.events import Position
from counterfoil.domain import instants
from counterfoil.domain.errors import NotFound
from counterfoil.domain.instants import Instant
from counterfoil.service.clock import Clock
from counterfoil.service.kinds import Draft, Kind
from counterfoil.service.ports import Store
from counterfoil.service.records import BalanceRow, Document, Key, Origin, Span, Transaction, Write

T = TypeVar("T")

EVERYTHING = Span()
READ_AHEAD = 101
"""Records fetched at a time: a page of the default size, and one to tell whether more follow."""


class Books:
    """Remembers the version of each document that it finds, so a write can insist on it.

    It therefore gives the same answer each time: use `afresh` to see later commits.
    """

    def __init__(self, store: Store, clock: Clock, tenant: str) -> None:
        self.store = store
        self.clock = clock
        self.tenant = tenant
        self._seen: dict[Key, Document | None] = {}
        self._homes: dict[str, BalanceRow | None] = {}

    @cached_property
    def now(self) -> Instant:
        return self.clock.now()

    def afresh(self) -> "Books":
        """The same books with nothing remembered."""
        return Books(self.store, self.clock, self.tenant)

    def find(self, kind: Kind[T], id_: str) -> T | None:
        return self.find_many(kind, [id_]).get(id_)

    def get(self, kind: Kind[T], id_: str) -> T:
        value = self.find(kind, id_)
        if value is None:
            raise NotFound(f"there is no {kind.name.replace('_', ' ')} {id_}", id=id_)
        return value

    def find_many(self, kind: Kind[T], ids: Iterable[str]) -> dict[str, T]:
        """Those that exist, by id, in one read."""
        found = self.documents([kind.key(self.tenant, id_) for id_ in ids])
        return {document.key.id: kind.load(document) for document in found}

    def origin(self, kind: Kind[Any], id_: str) -> Origin | None:
        """Which event wrote the document's present version."""
        found = self.documents([kind.key(self.tenant, id_)])
        return found[0].origin if found else None

    def documents(self, keys: Sequence[Key]) -> list[Document]:
        if unseen := [key for key in dict.fromkeys(keys) if key not in self._seen]:
            found = self.store.documents(unseen)
            self._seen.update({key: found.get(key) for key in unseen})
        return [document for key in keys if (document := self._seen[key])]

    def listed(
        self, kind: Kind[T], listing: str, span: Span = EVERYTHING
    ) -> Iterator[tuple[str, T]]:
        """A listing's values with their places, fetched as they are consumed.

        They are not remembered: `get` one before saving it.
        """
        for page in self.pages(kind.key(self.tenant, "").namespace, listing, span):
            for document in page:
                yield document.listings[listing], kind.load(document)

    def pages(self, namespace: str, listing: str, span: Span) -> Iterator[list[Document]]:
        while page := self.store.listing(namespace, listing, span, READ_AHEAD):
            yield page
            if len(page) < READ_AHEAD:
                return
            span = span.after(page[-1].listings[listing])

    def home_rows(self, account_ids: Sequence[str]) -> dict[str, BalanceRow]:
        if unseen := [id_ for id_ in account_ids if id_ not in self._homes]:
            found = self.store.home_rows(self.tenant, unseen)
            self._homes.update({id_: found.get(id_) for id_ in unseen})
        return {id_: row for id_ in account_ids if (row := self._homes[id_])}

    def keep(self, *drafts: Draft, drop: Sequence[Key] = ()) -> None:
        """Write or remove housekeeping, atomically and without an event.

        Raises `Conflict` if another writer got there first; `Ledger.tidy` starts again then.
        """
        if any(draft.kind.logged for draft in drafts):
            raise TypeError("a logged document is written only by Ledger.commit")
        writes = [self.write(draft, None) for draft in drafts]
        deletes = self.documents(drop)
        if writes or deletes:
            self.store.commit(Transaction(self.tenant, writes=writes, deletes=deletes))
        self._seen.update({write.document.key: write.document for write in writes})
        self._seen.update(dict.fromkeys(drop))

    def write(self, draft: Draft, origin: Origin | None) -> Write:
        key = draft.key(self.tenant)
        return Write(draft.document(key, self.version(key) + 1, origin), self._seen.get(key))

    def version(self, key: Key) -> int:
        """The version that was read; 0 if there was none, or no read."""
        document = self._seen.get(key)
        return document.version if document else 0

    def last_written(self) -> Instant | None:
        """When the newest of the documents that were read was written."""
        return max((d.origin.at for d in self._seen.values() if d and d.origin), default=None)


class OpenBooks(Books):
    """The books during one attempt at a commit."""

    position: Position
    """Where the event will stand if this attempt succeeds."""
    closed_through: Instant | None

    def date_after(self, cause: Instant | None) -> bool:
        """Move `now`, which will be the event's time, past `cause`. Says whether it had to."""
        if cause is None or cause < self.now:
            return False
        self.now = instants.shifted(cause, instants.TICK)
        return True
