"""The sealer: it appends each lane's new events to the tenant's tree, and signs a checkpoint.

A run of leaves is claimed before anything is signed, by a write that only one sealer can win. So
any number of sealers may race or crash, and one size never gets two roots.
"""

import heapq
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from counterfoil.audit import checkpoints
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.events import Event, Position
from counterfoil.audit.signers import Algorithm
from counterfoil.domain import instants
from counterfoil.domain.errors import Invalid, NotFound
from counterfoil.domain.instants import Instant
from counterfoil.service import lanes, leaf_indexes, sealed, tenants, tiles
from counterfoil.service.books import READ_AHEAD, Books
from counterfoil.service.chunks import chunks
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import MAX_ACTIONS
from counterfoil.service.sealed import CUTS, LATEST, Cut
from counterfoil.service.tiles import Leaf, damaged

MAX_RUN = 64 * tiles.WIDTH
"""Leaves in one claim. Their tiles, and those above, fit one transaction."""
MAX_PASSES = 4
"""How often the lanes are read for one run, while each reading still turns up more."""


@dataclass(frozen=True, slots=True)
class Claimed:
    """How many events of each lane the tiles hold. It is at most one run ahead of the signing."""

    lengths: Mapping[int, int] = field(default_factory=dict)

    @property
    def size(self) -> int:
        return sum(self.lengths.values())

    def after(self, run: Iterable[Leaf]) -> "Claimed":
        lengths = Counter(self.lengths)
        for position, _ in run:
            if position.seq != lengths[position.lane]:
                raise damaged(f"{Position(position.lane, lengths[position.lane])} is missing")
            lengths[position.lane] += 1
        return Claimed(dict(sorted(lengths.items())))


_ONLY = "all"
CLAIMED = Kind("claimed_leaves", Claimed, id=lambda _: _ONLY, logged=False)


def seal(ledger: Ledger, tenant: str) -> Cut:
    """A checkpoint that covers all that was acknowledged before the call."""
    books = ledger.read(tenant)
    cut = sealed.latest(books)
    if unsealed := _next_events(books, cut.lengths if cut else {}):
        oldest = instants.to_datetime(min(event.created_at for event in unsealed))
        lag = instants.to_datetime(books.now) - oldest
        ledger.meter("SealingLag", max(lag.total_seconds(), 0))

    heads = [books.store.head(tenant, event.position.lane) or event for event in unsealed]
    while heads and not _covers(cut, heads):
        cut = ledger.tidy(tenant, partial(_seal_run, ledger, heads))
    if cut is None:
        raise NotFound(f"there is no tenant {tenant}", id=tenant)
    return cut


def covering(ledger: Ledger, tenant: str, position: Position) -> Cut:
    """The latest checkpoint, after sealing if it does not yet cover a committed event."""
    cut = sealed.latest(ledger.read(tenant))
    return cut if cut and cut.covers(position) else seal(ledger, tenant)


def rebuild(ledger: Ledger, tenant: str, leaves: Iterable[Leaf], checkpoint: Checkpoint) -> Cut:
    """Give restored books the tree that `checkpoint` signed. It can be run again if cut short."""

    def append(size: int, run: Sequence[Leaf], books: Books) -> None:
        claimed = _claimed(books)
        if run := run[claimed.size - size :]:
            _index(books, claimed.size, run)
            _claim(books, claimed, run)

    def adopt(books: Books) -> Cut:
        before, claimed = sealed.latest(books), _claimed(books)
        if before and before.size >= checkpoint.size:
            return before
        root = tiles.root(books, claimed.size).hex()
        if (claimed.size, root) != (checkpoint.size, checkpoint.root):
            raise Invalid("these leaves do not give the checkpoint's root")
        cut = Cut(checkpoint, claimed.lengths)
        books.keep(CUTS(cut), LATEST(cut))
        return cut

    size = 0
    for run in chunks(leaves, MAX_RUN):
        ledger.tidy(tenant, partial(append, size, run))
        size += len(run)
    return ledger.tidy(tenant, adopt)


def _seal_run(ledger: Ledger, heads: Sequence[Event], books: Books) -> Cut:
    # A tenant's record is the last thing that a restore writes, so this keeps out of its way.
    origin = checkpoints.origin_of(tenants.get(books).log_id)
    cut = sealed.latest(books)
    if cut and _covers(cut, heads):
        return cut
    signed_size, claimed = cut.size if cut else 0, _claimed(books)
    if cut and tiles.root(books, cut.size).hex() != cut.checkpoint.root:
        raise damaged("the stored tree differs from the latest checkpoint")

    # A run that is claimed but unsigned is another sealer's, which may have crashed: finish it.
    if claimed.size == signed_size:
        run = _next_run(books, claimed, max(head.created_at for head in heads))
        claimed = _claim(books, claimed, run)
    else:
        run = tiles.leaves(books, signed_size, claimed.size)
    _index(books, signed_size, run)

    key = ledger.signing.key(Algorithm.ED25519)
    sign = partial(ledger.backend.signer.sign, key)
    root = tiles.root(books, claimed.size)
    cut = Cut(checkpoints.write(origin, claimed.size, root, key, sign), claimed.lengths)
    books.keep(CUTS(cut), LATEST(cut))
    return cut


def _next_run(books: Books, claimed: Claimed, cutoff: Instant) -> list[Leaf]:
    """The unclaimed events up to `cutoff`, oldest first, so that no effect precedes its cause.

    The cutoff is the time of an event and not of the sealer's clock, which may be behind it. A
    cause can land in one lane while another is being read, so the reading is repeated.
    """
    found: list[tuple[Instant, Leaf]] = []
    for _ in range(MAX_PASSES):
        firsts = _next_events(books, claimed.lengths)
        streams = [_until(books, first, cutoff) for first in firsts if first.created_at <= cutoff]
        more = list(islice(heapq.merge(*streams), MAX_RUN))
        found += more
        claimed = claimed.after(leaf for _, leaf in more)
        if len(more) in (0, MAX_RUN):
            break
    if not found:
        raise damaged("a lane's events are out of order")
    return [leaf for _, leaf in sorted(found)[:MAX_RUN]]


def _until(books: Books, first: Event, cutoff: Instant) -> Iterator[tuple[Instant, Leaf]]:
    """One lane's leaves. Many lanes are open at once, so no whole event is held meanwhile."""
    lane, seq = first.position
    while True:
        page = [
            (event.created_at, Leaf(event.position, event.hash))
            for event in books.store.events(books.tenant, lane, seq, READ_AHEAD)
            if event.created_at <= cutoff
        ]
        yield from page
        if len(page) < READ_AHEAD:
            return
        seq += len(page)


def _next_events(books: Books, lengths: Mapping[int, int]) -> list[Event]:
    """The event that follows in each lane that has one."""
    positions = [Position(n, lengths.get(n, 0)) for n in lanes.record(books.afresh()).open]
    return list(books.store.events_at(books.tenant, positions).values())


def _claimed(books: Books) -> Claimed:
    return books.find(CLAIMED, _ONLY) or Claimed()


def _claim(books: Books, claimed: Claimed, run: Sequence[Leaf]) -> Claimed:
    after = claimed.after(run)
    books.keep(CLAIMED(after), *tiles.appended(books, claimed.size, run))
    return after


def _index(books: Books, size: int, run: Sequence[Leaf]) -> None:
    """A run may touch more lanes than a transaction holds, so this is apart from the claim."""
    for pages in chunks(leaf_indexes.appended(books, size, run), MAX_ACTIONS):
        books.keep(*pages)


def _covers(cut: Cut | None, events: Iterable[Event]) -> bool:
    return cut is not None and all(cut.covers(event.position) for event in events)
