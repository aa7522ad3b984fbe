"""What a store keeps: events, documents, postings and balance rows. It knows no business rule."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from counterfoil.audit.events import Event, Position
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Side
from counterfoil.domain.values import JsonObject

SYSTEM = "_system"
"""The namespace of what must be found without a tenant. No tenant's id starts with `_`."""

HOME = -1
"""The lane of an account's home row, which exists exactly if the account does."""

MAX_ACTIONS = 100
"""DynamoDB's limit on a transaction. Both back ends hold requests to it."""

MAX_KEY_BYTES = 1000
"""An id, or a listing key with its id, fits DynamoDB's sort key of 1,024 bytes."""

SEPARATOR = "\x1f"
"""Joins the parts of a key. It is in no id, and sorts before every character that is."""

AFTER_ALL = "\U0010ffff"
"""Sorts after every character of an id, so `prefix + AFTER_ALL` ends a prefix's range."""


class Key(NamedTuple):
    namespace: str
    kind: str
    id: str


class Origin(NamedTuple):
    """The event that wrote a version of a document."""

    position: Position
    at: Instant


@dataclass(frozen=True, slots=True)
class Document:
    key: Key
    version: int
    body: JsonObject
    listings: Mapping[str, str] = field(default_factory=dict)
    """The listings that show it, each with its place there: a sort key that is unique within it."""
    origin: Origin | None = None
    """None for housekeeping that no event accompanied."""


@dataclass(frozen=True, slots=True)
class Write:
    """Store `document`, provided that what is there now is `replaces` (None: nothing)."""

    document: Document
    replaces: Document | None = None

    @property
    def actions(self) -> int:
        before = self.replaces.listings.items() if self.replaces else {}.items()
        return 1 + len(self.document.listings.items() ^ before)


class PostedLine(NamedTuple):
    side: Side
    amount_cents: int
    currency: str


@dataclass(frozen=True, slots=True)
class Posting:
    """All of one journal's lines on one account."""

    account_id: str
    ts: Instant
    journal_id: str
    position: Position
    lines: Sequence[PostedLine]

    @property
    def place(self) -> str:
        """Its sort key among the account's postings."""
        return f"{self.ts}{SEPARATOR}{self.journal_id}"


@dataclass(frozen=True, slots=True)
class BalanceRow:
    account_id: str
    lane: int
    counters: Mapping[str, int]
    """Exact integers by name. One that is absent is zero."""
    guard: str | None = None
    """Set on the home row, and only there."""


@dataclass(frozen=True, slots=True)
class Increment:
    """Add `row.counters` to a balance row, creating it if need be.

    With `row.guard` set, it opens the account: the row must not exist yet.
    """

    row: BalanceRow
    floors: Mapping[str, int] = field(default_factory=dict)
    """Counters that must be at least so much beforehand. Each floor is above zero."""


@dataclass(frozen=True, slots=True)
class Transaction:
    """Writes that land together or not at all. No two of them name the same record."""

    tenant: str
    events: Sequence[Event] = ()
    """Each is written only if its position is free."""
    writes: Sequence[Write] = ()
    deletes: Sequence[Document] = ()
    """Removed with their listing entries, provided that they are still at this version."""
    checks: Mapping[Key, int] = field(default_factory=dict)
    """Documents that must still be at this version (0: absent), and are not written."""
    postings: Sequence[Posting] = ()
    increments: Sequence[Increment] = ()

    @property
    def actions(self) -> int:
        """How many items it touches on DynamoDB."""
        return (
            len(self.events)
            + sum(write.actions for write in self.writes)
            + sum(1 + len(document.listings) for document in self.deletes)
            + len(self.checks)
            + len(self.postings)
            + len(self.increments)
        )


@dataclass(frozen=True, slots=True)
class Span:
    """A range of sort keys, in code point order."""

    low: str = ""
    """Included."""
    high: str = AFTER_ALL
    """Included. A span whose `high` is below its `low` is empty."""
    descending: bool = False

    @classmethod
    def between(cls, first: str | None, last: str | None, *, descending: bool = False) -> "Span":
        """Every key that starts with something from `first` to `last`, such as two instants."""
        return cls(first or "", (last or "") + AFTER_ALL, descending)

    def after(self, place: str | None) -> "Span":
        """What is left of the span once `place` has been read. `place` itself is left out."""
        if place is None:
            return self
        if self.descending:
            return Span(self.low, min(self.high, _just_below(place)), descending=True)
        return Span(max(self.low, place + "\x01"), self.high)


def _just_below(place: str) -> str:
    last = ord(place[-1]) - 1
    # The code points just below U+E000 are surrogates, which UTF-8 cannot hold.
    return place[:-1] + chr(0xD7FF if last == 0xDFFF else last) + AFTER_ALL
