"""The records that a tenant's events add up to. `verify` compares them; `restore` writes them."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field

from counterfoil.audit.events import Event, Position
from counterfoil.domain.accounts import Guard
from counterfoil.service import balances, effects
from counterfoil.service.kinds import is_housekeeping
from counterfoil.service.records import SYSTEM, BalanceRow, Document, Posting
from counterfoil.service.scratch import Scratch, Shelf, key_of


@dataclass(frozen=True, slots=True)
class Tally:
    """All that has happened to one account."""

    account_id: str
    guard: Guard = Guard.NONE
    moved: Mapping[str, int] = field(default_factory=dict)

    def plus(self, moved: Mapping[str, int], guard: Guard | None = None) -> "Tally":
        total = Counter(self.moved)
        total.update(moved)
        return Tally(self.account_id, guard or self.guard, dict(total))

    @property
    def row(self) -> BalanceRow:
        return balances.home_row(self.account_id, self.guard, self.moved)


@dataclass(frozen=True, slots=True)
class Applied:
    keys: list[bytes]
    """Where on their shelves the records are that the event wrote."""
    rewritten: list[Document]
    """Versions of documents that another event wrote too, which sound books never have."""


class Replay:
    """Takes events in any order, each once."""

    def __init__(self, tenant: str, room: Scratch, shared: Shelf[Document]) -> None:
        self.tenant = tenant
        self.documents: Shelf[Document] = room.shelf()
        self.shared = shared
        """The documents of the system namespace."""
        self.postings: Shelf[Posting] = room.shelf()
        self.accounts: Shelf[Tally] = room.shelf()
        self.files: Shelf[tuple[str, str]] = room.shelf()
        """The hash of each file, and the place of an event that names it."""

    def apply(self, event: Event) -> Applied:
        applied = Applied([], [])
        for posting in effects.postings(event.data, event.position):
            applied.keys.append(key := posting_key(self.tenant, posting))
            self.postings.put(key, posting)

        opened = effects.opened_accounts(event.data)
        for account_id, moved in effects.movements(event.data).items():
            applied.keys.append(key := account_key(self.tenant, account_id))
            before = self.accounts.get(key) or Tally(account_id)
            self.accounts.put(key, before.plus(moved, opened.get(account_id)))

        for sha256 in event.data.get("files", ()):
            self.files.put(key_of(sha256), (sha256, str(event.position)))

        for document in (*effects.claimed_documents(event), *effects.saved_documents(event)):
            if is_housekeeping(document.key):
                raise ValueError("no event holds housekeeping, such as an API key")
            applied.keys.append(key := document_key(document))
            shelf = self.shared if document.key.namespace == SYSTEM else self.documents
            other = shelf.get(key)
            if other is None or other.version < document.version:
                shelf.put(key, document)
            elif other.version == document.version:
                applied.rewritten.append(document)
        return applied


def document_key(document: Document) -> bytes:
    return key_of("document", *document.key)


def posting_key(tenant: str, posting: Posting) -> bytes:
    return key_of("posting", tenant, posting.account_id, posting.place)


def account_key(tenant: str, account_id: str) -> bytes:
    return key_of("account", tenant, account_id)


def position_key(position: Position) -> bytes:
    """Sorts lane by lane, and within a lane by `seq`."""
    return key_of(f"{position.lane:03}", f"{position.seq:020}")
