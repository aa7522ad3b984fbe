"""What the ledger needs from a back end.

An adapter reports a dependency that is busy or down as `Unavailable`, never as its library's own
exception. Adapters may be called from several threads.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import BinaryIO, Protocol

from counterfoil.audit.events import Event, Position
from counterfoil.audit.signers import Algorithm, PublicKey
from counterfoil.service.records import BalanceRow, Document, Key, Posting, Span, Transaction


class Conflict(Exception):
    """A transaction's condition failed, or it overlapped another. Nothing was written."""

    def __init__(self, *, lane_taken: bool = False) -> None:
        super().__init__("the lane was taken" if lane_taken else "a record changed meanwhile")
        self.lane_taken = lane_taken
        """Whether an event's position was among the causes."""


class Store(Protocol):
    """Every read is consistent: it sees each commit that returned before it began.

    A read with a `limit` returns fewer only when there are no more.
    """

    @property
    def max_actions(self) -> int:
        """The most `Transaction.actions` that one commit can hold."""

    def commit(self, transaction: Transaction) -> None:
        """Durably write all or nothing. After `Unavailable`, it may have landed, or may yet."""

    def head(self, tenant: str, lane: int) -> Event | None:
        """The last event of a lane."""

    def events(self, tenant: str, lane: int, from_seq: int, limit: int) -> list[Event]: ...

    def events_at(self, tenant: str, positions: Sequence[Position]) -> dict[Position, Event]:
        """Those of the events that exist."""

    def documents(self, keys: Sequence[Key]) -> dict[Key, Document]:
        """Those of the documents that exist."""

    def listing(self, namespace: str, name: str, span: Span, limit: int) -> list[Document]:
        """Documents in the order of `listings[name]`, each still listed where it was found."""

    def postings(self, tenant: str, account_id: str, span: Span, limit: int) -> list[Posting]:
        """An account's postings in the order of their `place`."""

    def home_rows(self, tenant: str, account_ids: Sequence[str]) -> dict[str, BalanceRow]:
        """The home rows of those of the accounts that exist."""

    def balances(self, tenant: str, span: Span, limit: int) -> list[list[BalanceRow]]:
        """All rows of each of up to `limit` accounts, by rising id. The home row comes first."""

    def dump(self, tenant: str) -> Iterator[Document | Posting | BalanceRow | Position]:
        """Every record of one namespace in any order, with events as their positions.

        It may scan, so it serves verification and never a request. A document's `listings` are
        the entries that the listings really hold for it, and an entry whose document is gone
        comes as a document of version 0, so that damage to a listing shows.
        """


class Signer(Protocol):
    """Holds the private keys. Raises `SigningFailure` when it cannot use them."""

    def current(self, algorithm: Algorithm) -> PublicKey:
        """The key to sign with now. Cheap enough to ask before every signature."""

    def sign(self, key: PublicKey, message: bytes) -> bytes:
        """Sign with a key that `current` gave. For RSA, `message` is a finished SHA-256 digest."""

    def rotate(self, algorithm: Algorithm) -> PublicKey:
        """Make a new key current. Other processes follow within a minute."""


class Blobs(Protocol):
    """Files by name. A name is made of `/`-separated parts of letters, digits and `_.-`."""

    def put(self, name: str, content: bytes) -> None:
        """Durably store the whole file, replacing one of that name."""

    def get(self, name: str) -> bytes | None: ...

    def delete(self, name: str) -> None: ...

    def link(self, name: str, *, filename: str, content_type: str) -> str:
        """A short-lived address to redirect a download to, for a file too large for an answer."""


class Archive(Protocol):
    """Write-once files, named as blobs are, which may be larger than memory."""

    def address(self, name: str) -> str:
        """Where the file is or will be: `s3://…` or `file://…`."""

    def put(self, name: str, chunks: Iterable[bytes], metadata: Mapping[str, str]) -> str:
        """Store and lock a file. Returns the version by which to read exactly these bytes."""

    def open(self, name: str, version: str) -> BinaryIO:
        """A stream to read from start to end, and to close."""

    def link(self, name: str, version: str, *, filename: str, content_type: str) -> str:
        """A short-lived address to redirect a download to."""

    def check(self) -> None:
        """Raise `Unavailable` unless the archive can be reached. Writes nothing."""


class Secrets(Protocol):
    """A tenant's secrets for other systems, kept outside the store and the log."""

    def put(self, tenant: str, name: str, value: str) -> None: ...

    def get(self, tenant: str, name: str) -> str | None: ...

    def delete(self, tenant: str, name: str) -> None: ...


class Jobs(Protocol):
    def start(self, tenant: str, job_id: str) -> None:
        """Have a committed job's stages run. Starting a job again does no harm."""


@dataclass(frozen=True)
class Backend:
    store: Store
    signer: Signer
    blobs: Blobs
    archive: Archive
    secrets: Secrets
    jobs: Jobs
