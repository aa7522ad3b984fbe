"""Lanes: a tenant's parallel hash chains, and how a writer chooses among them."""

import random
from collections.abc import Iterator
from dataclasses import dataclass, replace

from counterfoil.audit.events import MAX_LANES, Event, Position
from counterfoil.domain.instants import Instant
from counterfoil.service.books import READ_AHEAD, Books
from counterfoil.service.kinds import Kind


@dataclass(frozen=True, slots=True)
class Lanes:
    """Every lane in use, and the rule that a new lane starts with.

    A lane's first event updates this record, so a period close cannot miss a lane that opens
    at the same moment.
    """

    open: tuple[int, ...] = ()
    closed_through: Instant | None = None


_ONLY = "all"
LANES = Kind("lanes", Lanes, id=lambda _: _ONLY)


def record(books: Books) -> Lanes:
    return books.find(LANES, _ONLY) or Lanes()


def events(books: Books, lane: int, from_seq: int = 0) -> Iterator[Event]:
    """A lane's events in order, fetched as they are consumed."""
    while page := books.store.events(books.tenant, lane, from_seq, READ_AHEAD):
        yield from page
        if len(page) < READ_AHEAD:
            return
        from_seq = page[-1].position.seq + 1


def log(books: Books, after: Position | None = None) -> Iterator[Event]:
    """A tenant's events, lane by lane."""
    first_lane, from_seq = (after.lane, after.seq + 1) if after else (0, 0)
    for lane in record(books).open:
        if lane >= first_lane:
            yield from events(books, lane, from_seq if lane == first_lane else 0)


@dataclass(frozen=True, slots=True)
class Tip:
    """What the next event of a lane builds on."""

    position: Position
    prev_hash: str | None
    prev_at: Instant | None
    closed_through: Instant | None
    fresh: bool
    """Read from the store just now, as opposed to remembered."""

    @classmethod
    def after(cls, event: Event, *, fresh: bool) -> "Tip":
        lane, seq = event.position
        closed_through = event.data.get("closed_through")
        return cls(Position(lane, seq + 1), event.hash, event.created_at, closed_through, fresh)

    @classmethod
    def read(cls, books: Books, lane: int) -> "Tip":
        if head := books.store.head(books.tenant, lane):
            return cls.after(head, fresh=True)
        return cls(Position(lane, 0), None, None, record(books).closed_through, fresh=True)


class Seat:
    """One writer's lane in one tenant's log."""

    def __init__(self, lane: int = 0, *, lanes: int = MAX_LANES) -> None:
        """With `lanes=1`, the writer stays on `lane` whatever happens."""
        self._lane = lane
        self._most = lanes
        self._window = 1
        self._tip: Tip | None = None

    def tip(self, books: Books) -> Tip:
        if remembered := self._tip:
            return remembered
        tip = Tip.read(books, self._lane)
        # An empty lane's rule came from the record, which has to be read with each attempt.
        if tip.prev_hash:
            self._tip = replace(tip, fresh=False)
        return tip

    def wrote(self, event: Event) -> None:
        self._tip = Tip.after(event, fresh=False)

    def lost(self, tip: Tip, chance: random.Random) -> None:
        """Another writer took the position. That shows contention only if the tip was fresh."""
        self._tip = None
        if tip.fresh and self._most > 1:
            self._window = min(2 * self._window, self._most)
            self._lane = chance.randrange(self._window)
