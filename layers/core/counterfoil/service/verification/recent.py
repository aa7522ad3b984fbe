"""Verifying only what was sealed since a saved place, for a check that runs on a schedule.

It covers the log and its checkpoints. Stored documents and balances are `verify_books`'s.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from counterfoil.audit import checkpoints, merkle, trees
from counterfoil.audit.chains import Chain, EventChecks, is_intact
from counterfoil.audit.events import Position
from counterfoil.audit.findings import Findings, Report, counted
from counterfoil.service import sealed, tenants
from counterfoil.service.books import Books
from counterfoil.service.ledger import Ledger
from counterfoil.service.verification.reading import StoredRegistry
from counterfoil.service.verification.tree import check_cut, reporting_damage

EVENTS_PER_CALL = 2000


@dataclass(frozen=True, slots=True)
class Place:
    """How far a log has been verified. It can be kept as part of a document; `Place()` starts."""

    size: int = 0
    peaks: tuple[str, ...] = ()
    """All that is needed of the tree so far to tell whether a later checkpoint extends it."""
    lanes: Mapping[int, tuple[int, str]] = field(default_factory=dict)
    """The `seq` and hash of each lane's last event."""


@dataclass(frozen=True, slots=True)
class Step:
    report: Report
    place: Place
    """The place as it was if there are problems, so that every later call reports them again."""
    more: bool


def verify_new(ledger: Ledger, tenant: str, place: Place, *, limit: int = EVENTS_PER_CALL) -> Step:
    """Verify up to `limit` newly sealed events, and that the log still extends `place`."""
    findings, after, more = Findings(), place, False
    with reporting_damage(findings, "tree"):
        books = ledger.read(tenant)
        cut = sealed.latest(books)
        size = cut.size if cut else 0
        _check_heads(findings, books, place)
        if size < place.size:
            findings.problem("tree", f"it had {place.size} leaves, and was rolled back to {size}")
        elif cut:
            registry = StoredRegistry(ledger)
            checks = EventChecks(findings, registry.find, tenant, private=True)
            after = _follow(findings, checks, books, place, min(size, place.size + limit))
            more = after.size < size
            origin = checkpoints.origin_of(tenants.get(books).log_id)
            root = merkle.joined([bytes.fromhex(peak) for peak in after.peaks])
            if not check_cut(findings, cut, root, origin, registry.keys()) and not more:
                findings.problem(trees.name_of(cut.checkpoint), "the events do not give its root")
    findings.checked(f"{counted(after.size - place.size, 'new event')} and the latest checkpoint")
    report = findings.report(f"tenant {tenant}")
    return Step(report, after, more) if report.ok else Step(report, place, more=False)


def _check_heads(findings: Findings, books: Books, place: Place) -> None:
    heads = {Position(lane, seq): hash_ for lane, (seq, hash_) in place.lanes.items()}
    found = books.store.events_at(books.tenant, list(heads))
    for position, hash_ in heads.items():
        if position not in found or found[position].hash != hash_:
            findings.problem(position, "it is no longer the event that was verified before")


def _follow(
    findings: Findings, checks: EventChecks, books: Books, place: Place, stop: int
) -> Place:
    frontier = merkle.Frontier(place.size, [bytes.fromhex(peak) for peak in place.peaks])
    chains = {lane: Chain(lane, seq + 1, hash_) for lane, (seq, hash_) in place.lanes.items()}
    heads = dict(place.lanes)
    leaves, events = sealed.leaves(books, place.size, stop), sealed.events(books, place.size, stop)
    for (position, hash_), event in zip(leaves, events, strict=True):
        chain = chains.setdefault(position.lane, Chain(position.lane))
        if not position == event.position == chain.expected:
            findings.problem(chain.expected, "another event was sealed or stored in its place")
        checks.check(position, event, intact=is_intact(event))
        chain.follow(findings, event)
        frontier.add(merkle.leaf_hash(bytes.fromhex(hash_)))
        heads[position.lane] = (position.seq, hash_)
    return Place(frontier.size, tuple(peak.hex() for peak in frontier.peaks), heads)
