"""Reading the sealed log: its checkpoints, and the events that they cover."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.events import Event, Position
from counterfoil.domain.instants import Instant
from counterfoil.service import lanes, tiles
from counterfoil.service.books import Books
from counterfoil.service.chunks import chunks
from counterfoil.service.kinds import Kind
from counterfoil.service.tiles import Leaf, damaged

LEAVES_AT_A_TIME = 16 * tiles.WIDTH
EVENTS_AT_A_TIME = 100


@dataclass(frozen=True, slots=True)
class Cut:
    """A signed checkpoint, and where it cuts each lane."""

    checkpoint: Checkpoint
    lengths: Mapping[int, int]
    """How many events of each lane it covers, by rising lane. It leaves out a lane with none."""

    @property
    def size(self) -> int:
        return self.checkpoint.size

    def covers(self, position: Position) -> bool:
        return position.seq < self.lengths.get(position.lane, 0)


_ONLY = "latest"
_LISTING = "checkpoints"
LATEST = Kind("latest_checkpoint", Cut, id=lambda _: _ONLY, logged=False)
CUTS = Kind(
    "checkpoint", Cut, id=lambda c: _id(c.size), listings=lambda _: {_LISTING: ""}, logged=False
)


def latest(books: Books) -> Cut | None:
    return books.find(LATEST, _ONLY)


def of_size(books: Books, size: int) -> Cut | None:
    return books.find(CUTS, _id(size))


def cuts(books: Books) -> Iterator[Cut]:
    """Every checkpoint that these books have stored, oldest first."""
    return (cut for _, cut in books.listed(CUTS, _LISTING))


def leaves(books: Books, start: int, stop: int) -> Iterator[Leaf]:
    """The leaves from index `start` to before `stop`, which is at most a checkpoint's size."""
    for first in range(start, stop, LEAVES_AT_A_TIME):
        yield from tiles.leaves(books.afresh(), first, min(first + LEAVES_AT_A_TIME, stop))


def events(books: Books, start: int, stop: int) -> Iterator[Event]:
    """The events of those leaves, in the tree's order, fetched as they are consumed."""
    for page in chunks(leaves(books, start, stop), EVENTS_AT_A_TIME):
        found = books.store.events_at(books.tenant, [leaf.position for leaf in page])
        for position, hash_ in page:
            if position not in found or found[position].hash != hash_:
                raise damaged(f"{position} is not the event that was sealed")
            yield found[position]


def stretch(books: Books, cut: Cut, lane: int, from_ts: Instant, to_ts: Instant) -> range:
    """The `seq` of a lane's events in the cut that were made in a range, both ends included."""

    def made_at(seq: int) -> Instant:
        return event_at(books, Position(lane, seq)).created_at

    seqs = range(cut.lengths.get(lane, 0))
    if not seqs or (last := made_at(seqs[-1])) < from_ts:
        return range(len(seqs), len(seqs))
    start = 0 if from_ts <= made_at(0) else bisect_left(seqs, from_ts, key=made_at)
    stop = len(seqs) if last <= to_ts else bisect_right(seqs, to_ts, start, key=made_at)
    return range(start, stop)


def along(books: Books, lane: int, seqs: range) -> Iterator[Event]:
    """A stretch of one lane's events, fetched as they are consumed."""
    found = lanes.events(books, lane, seqs.start)
    for seq in seqs:
        event = next(found, None)
        if event is None or event.position.seq != seq:
            raise damaged(f"{Position(lane, seq)} is missing")
        yield event


def event_at(books: Books, position: Position) -> Event:
    found = books.store.events_at(books.tenant, [position])
    if position not in found:
        raise damaged(f"{position} is missing")
    return found[position]


def _id(size: int) -> str:
    """Of one width, so that checkpoints sort by size."""
    return f"{size:016}"
