"""The first stages of an export: fix a checkpoint, then verify and pack the events page by page.

The archive cannot be cleared of a bad file, so all is verified before anything goes there.
"""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from counterfoil.audit import merkle
from counterfoil.audit.canonical import dumps
from counterfoil.audit.chains import Chain, EventChecks, is_intact, is_well_formed
from counterfoil.audit.events import Event
from counterfoil.audit.findings import Findings
from counterfoil.audit.manifests import EVENTS_SUFFIX, FILES_SUFFIX
from counterfoil.domain.errors import NotFound
from counterfoil.domain.instants import EARLIEST, LATEST, Instant
from counterfoil.service import files, leaf_indexes, sealed, sealing
from counterfoil.service.exports import parts
from counterfoil.service.exports.model import EXPORTS, ExportError
from counterfoil.service.exports.parts import Packed, Parts
from counterfoil.service.jobs import More, Work
from counterfoil.service.sealed import Cut
from counterfoil.service.verification.reading import StoredRegistry

PAGE_BYTES = 2 * 1024 * 1024
"""A step ends once it has packed so much, which is about 1,500 ordinary events."""
MIN_FILE_BYTES = 16 * 1024
"""What a named file counts for at least, since each costs a read."""
PAGE_LEAVES = 50_000


@dataclass(frozen=True, slots=True)
class Progress:
    cut: Cut
    ts: Instant
    stretches: Mapping[int, tuple[int, int]]
    """For each lane in the export, the first `seq` and the one after the last."""
    event_count: int = 0
    last_hash: str | None = None
    packed: Packed = field(default_factory=Packed)
    part_counts: Mapping[str, int] = field(default_factory=dict)
    """By suffix."""
    missing_files: int = 0
    tally: int = 0
    """Rises by each packed event's index and hash, and falls by each leaf's."""
    leaf_count: int = 0
    peaks: tuple[str, ...] = ()
    versions: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class State:
    progress: Progress | None = None

    @property
    def begun(self) -> Progress:
        if self.progress is None:
            raise RuntimeError("an export's first stage must fix its checkpoint")
        return self.progress

    def with_(self, **changes: object) -> "State":
        return State(replace(self.begun, **changes))  # type: ignore[arg-type]


def parts_of(work: Work, suffix: str) -> Parts:
    return Parts(work.ledger.backend.blobs, work.tenant, work.subject_id, suffix)


def require_sound(findings: Findings, what: str) -> None:
    if problems := findings.report(what).problems:
        raise ExportError(f"{what} does not verify: {problems[0]}")


def seal(work: Work, _: State) -> State:
    cut, books = sealing.seal(work.ledger, work.tenant), work.books
    scope = books.get(EXPORTS, work.subject_id).scope
    times = scope.from_ts or EARLIEST, scope.to_ts or LATEST
    found = {lane: sealed.stretch(books, cut, lane, *times) for lane in cut.lengths}
    stretches = {lane: (seqs.start, seqs.stop) for lane, seqs in found.items() if seqs}
    return State(Progress(cut, books.now, stretches))


def pack(work: Work, state: State) -> State | More[State]:
    before = state.begun
    page = _Page(work, before)
    skipped = before.event_count
    for lane, (start, stop) in sorted(before.stretches.items()):
        if page.has_room and start + skipped < stop:
            page.add_from(Chain(lane, start + skipped, before.last_hash if skipped else None), stop)
        skipped = max(skipped - (stop - start), 0)
    after = State(page.store())
    return after if page.has_room else More(after)


def check_order(work: Work, state: State) -> State | More[State]:
    """A full export's events, placed by their indexes, must give the checkpoint's root."""
    progress = state.begun
    size = progress.cut.size
    if progress.event_count < size:
        return state
    tree = merkle.Frontier(progress.leaf_count, [bytes.fromhex(peak) for peak in progress.peaks])
    tally = progress.tally
    for leaf in sealed.leaves(work.books, tree.size, min(tree.size + PAGE_LEAVES, size)):
        tally -= _mark(tree.size, leaf.hash)
        tree.add(merkle.leaf_hash(bytes.fromhex(leaf.hash)))
    if tree.size < size:
        peaks = tuple(peak.hex() for peak in tree.peaks)
        return More(state.with_(tally=tally, leaf_count=tree.size, peaks=peaks))
    if tally or tree.root.hex() != progress.cut.checkpoint.root:
        raise ExportError(
            "the events do not give the checkpoint's root; run `counterfoil verify` on these books"
        )
    return state


class _Page:
    def __init__(self, work: Work, progress: Progress) -> None:
        self._work = work
        self._progress = progress
        self._private = work.books.get(EXPORTS, work.subject_id).scope.pii_included
        self._findings = Findings()
        signer = StoredRegistry(work.ledger).find
        self._checks = EventChecks(self._findings, signer, work.tenant, private=True)
        self._lines: list[bytes] = []
        self._members: dict[str, bytes] = {}
        self._size = 0
        self._missing = progress.missing_files
        self._tally = progress.tally
        self._last_hash = progress.last_hash

    @property
    def has_room(self) -> bool:
        return self._size < PAGE_BYTES

    def add_from(self, chain: Chain, stop: int) -> None:
        books, seqs = self._work.books, range(chain.next_seq, stop)
        events = sealed.along(books, chain.lane, seqs)
        for event, index in zip(events, leaf_indexes.along(books, chain.lane, seqs), strict=True):
            if not is_well_formed(event):
                raise ExportError(f"the log does not verify: {chain.expected} cannot be read")
            self._checks.check(chain.expected, event, intact=is_intact(event))
            chain.follow(self._findings, event)
            require_sound(self._findings, "the log")
            self._add(event, index)
            if not self.has_room:
                return

    def store(self) -> Progress:
        before, lines = self._progress, b"".join(self._lines)
        counts = dict(before.part_counts)
        for suffix, content in (
            (EVENTS_SUFFIX, lines and parts.deflated(lines)),
            (FILES_SUFFIX, b"".join(self._members.values())),
        ):
            if content:
                parts_of(self._work, suffix).put(counts.get(suffix, 0), content)
                counts[suffix] = counts.get(suffix, 0) + 1
        return replace(
            before,
            event_count=before.event_count + len(self._lines),
            last_hash=self._last_hash,
            packed=before.packed.plus(lines),
            part_counts=counts,
            missing_files=self._missing,
            tally=self._tally,
        )

    def _add(self, event: Event, index: int) -> None:
        line = dumps(event.to_json(with_private=self._private) | {"index": index}) + b"\n"
        self._lines.append(line)
        self._size += len(line)
        self._tally += _mark(index, event.hash)
        self._last_hash = event.hash
        if self._private:
            for sha256 in event.data.get("files", ()):
                self._add_file(sha256)

    def _add_file(self, sha256: str) -> None:
        if sha256 in self._members:
            return
        try:
            content = files.get(self._work.ledger.backend.blobs, self._work.tenant, sha256)
        except NotFound:
            # Books that were restored without their files can still be exported.
            self._missing += 1
            content = b""
        else:
            self._members[sha256] = parts.tar_member(sha256, content)
        self._size += max(len(content), MIN_FILE_BYTES)


def _mark(index: int, hash_: str) -> int:
    return int.from_bytes(hashlib.sha256(f"{index}:{hash_}".encode()).digest())
