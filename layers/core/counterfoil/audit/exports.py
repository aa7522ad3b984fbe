"""Verifying an export against its manifest, in one pass and in flat memory."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import BinaryIO

from counterfoil.audit import chains, documents, manifests, merkle
from counterfoil.audit.canonical import loads
from counterfoil.audit.chains import Chain, EventChecks
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.events import Event, Position
from counterfoil.audit.findings import MALFORMED, Findings, Report, counted
from counterfoil.audit.leaves import Leaves
from counterfoil.audit.manifests import Manifest
from counterfoil.audit.signers import PublicKey
from counterfoil.audit.trees import Saved
from counterfoil.audit.unpacking import Broken, Unpacking
from counterfoil.domain.values import JsonObject

MAX_STRAY_LINES = 1000
"""Reading ends after so many lines beyond the manifest's count."""
MAX_UNREADABLE_IN_A_ROW = 10


@dataclass(frozen=True)
class Export:
    """An export's files, opened, and what they are to be checked against."""

    events: BinaryIO
    manifest: JsonObject
    signers: Sequence[PublicKey]
    leaves: Leaves
    """Empty. After a full export has verified, it holds the log's leaves."""
    files: BinaryIO | None = None
    saved: Saved | None = None


def verify(
    findings: Findings, export: Export, take: Callable[[Event], None] = lambda event: None
) -> Report:
    """`take` is given each event for as long as no problem has been found."""
    manifest = manifests.read(export.manifest)
    manifests.check(findings, export.manifest, export.signers)
    # An index is a place in a file, so it is used only under a size that was signed.
    leaves = export.leaves if manifest.is_full and not findings.count else None

    reader = _Reader(findings, manifest, export.signers, leaves, take)
    unpacking = Unpacking(export.events)
    reader.read(unpacking)
    sound = not findings.count
    if not unpacking.is_packed:
        findings.problem("file", f"it is not gzip; verify the {manifests.EVENTS_SUFFIX} as it came")
    elif unpacking.sha256() != manifest.sha256:
        findings.problem("file", "its SHA-256 is not the one in the manifest")
    _describe(findings, manifest, reader)
    _check_files(findings, manifest, export.files)
    if sound:
        _check_tree(findings, export, Checkpoint.from_json(manifest.checkpoint), leaves)
    return findings.report(f"export {manifest.export_id} of tenant {manifest.tenant}")


def parse_line(line: bytes) -> tuple[JsonObject, Event] | None:
    with suppress(*MALFORMED):
        published = loads(line)
        if event := chains.parse_event(published):
            return published, event
    return None


class _Reader:
    def __init__(
        self,
        findings: Findings,
        manifest: Manifest,
        signers: Sequence[PublicKey],
        leaves: Leaves | None,
        take: Callable[[Event], None],
    ) -> None:
        self.journals = merkle.Frontier()
        """Over the events that hold journals, as a range proof's `events_root` is."""
        self.journal_count = 0
        self._findings = findings
        self._manifest = manifest
        self._leaves = leaves
        self._take = take
        self._lanes = {lane.lane: lane for lane in manifest.lanes}
        self._chains = {n: Chain(n, lane.first.seq) for n, lane in self._lanes.items()}
        self._lane = 0
        self._last_index: dict[int, int] = {}
        by_id = {key.signer_kid: key for key in signers}
        self._checks = EventChecks(
            findings, by_id.get, manifest.tenant, private=manifest.pii_included
        )

    def read(self, unpacking: Unpacking) -> None:
        count, unreadable = self._manifest.event_count, 0
        try:
            for number, line in enumerate(unpacking.lines(), start=1):
                self._findings.progress("Checking events", number, count)
                if number > count + MAX_STRAY_LINES:
                    raise Broken(f"the file goes on far beyond its {counted(count, 'event')}")
                if parsed := parse_line(line):
                    unreadable = 0
                    self._event(*parsed)
                    continue
                self._findings.problem(self._expected() or "file", f"line {number} is not an event")
                if (unreadable := unreadable + 1) == MAX_UNREADABLE_IN_A_ROW:
                    raise Broken("what follows is not an export")
        except Broken as broken:
            self._findings.problem(self._expected() or "file", f"{broken}; reading ends here")
        for lane, chain in self._chains.items():
            if chain.next_seq <= (last := self._lanes[lane].last.seq):
                chain.lose(self._findings, "the event is missing", until=last + 1)

    def _expected(self) -> Position | None:
        for lane, chain in self._chains.items():
            if lane >= self._lane and chain.next_seq <= self._lanes[lane].last.seq:
                return chain.expected
        return None

    def _event(self, published: JsonObject, event: Event) -> None:
        intact = chains.is_intact(event)
        place = event.position if intact else self._place_of_edited(event)
        self._checks.check(place, event, intact=intact)
        for flaw in chains.outer_flaws(published, event):
            self._findings.problem(place, flaw)
        if event.private is not None and not self._manifest.pii_included:
            self._findings.problem(place, "it has a private part, and the manifest says none has")
        if self._follow(place, event):
            self._check_index(place, event, published.get("index"))
        if not self._findings.count:
            self._take(event)
            if journals := event.data["journals"]:
                self.journals.add(merkle.leaf_hash(bytes.fromhex(event.hash)))
                self.journal_count += len(journals)

    def _place_of_edited(self, event: Event) -> Position:
        """Its own lane and seq may be what was edited."""
        chain = self._chains.get(event.position.lane)
        if chain and chain.expected == event.position:
            return event.position
        return self._expected() or event.position

    def _follow(self, place: Position, event: Event) -> bool:
        """Says whether the event is one that its lane was waiting for."""
        lane, problem = self._lanes.get(place.lane), self._findings.problem
        if lane is None or not lane.first.seq <= place.seq <= lane.last.seq:
            problem(place, "the event is not among those that the manifest lists")
            return False
        chain = self._chains[place.lane]
        if place.seq < chain.next_seq:
            problem(place, "the event is repeated or out of order")
            return False
        if place.lane < self._lane:
            problem(place, f"the event is out of order: it comes after lane {self._lane}")
        if place.seq > chain.next_seq:
            what = f"the event is missing or out of order ({place} comes next)"
            chain.lose(self._findings, what, until=place.seq)
        self._lane = place.lane
        chain.follow(self._findings, event)
        if any(end.seq == place.seq and end.hash != event.hash for end in (lane.first, lane.last)):
            problem(place, "its hash is not the one in the manifest")
        return True

    def _check_index(self, place: Position, event: Event, index: object) -> None:
        lane, problem = self._lanes[place.lane], self._findings.problem
        if type(index) is not int or not lane.first.index <= index <= lane.last.index:
            problem(place, "its index is missing, or is outside those of its lane")
            return
        if any(end.seq == place.seq and end.index != index for end in (lane.first, lane.last)):
            problem(place, "its index is not the one in the manifest")
        elif index <= self._last_index.get(place.lane, -1):
            problem(place, f"its index is not above that of {Position(lane.lane, place.seq - 1)}")
        elif self._leaves and (other := self._leaves.place(index, place, event.hash)):
            problem(place, f"its index is also that of {other}")
        self._last_index[place.lane] = index


def _check_tree(
    findings: Findings, export: Export, checkpoint: Checkpoint, leaves: Leaves | None
) -> None:
    saved, root_then = export.saved, None
    if leaves:
        tree = merkle.Frontier()
        for _, hash_ in leaves:
            tree.add(merkle.leaf_hash(hash_))
            if saved and tree.size == saved.checkpoint.size:
                root_then = tree.root
        if tree.root.hex() != checkpoint.root:
            findings.problem(
                "file", "its events, by their indexes, do not give the checkpoint's root"
            )
        findings.checked("that the events give that root, so none is left out")
    else:
        findings.note(
            "that each lane's stretch is all that the range holds; a full export shows it"
        )
    documents.check_saved(findings, saved, checkpoint, export.signers, root_then)


def _check_files(findings: Findings, manifest: Manifest, files: BinaryIO | None) -> None:
    if manifest.files is None:
        return
    name = manifest.export_id + manifests.FILES_SUFFIX
    if files is None:
        findings.note(f"{name}, which is not beside the export")
    elif Unpacking(files).sha256() != manifest.files.sha256:
        findings.problem(name, "its SHA-256 is not the one in the manifest")
    else:
        findings.checked(f"the SHA-256 of {name}")


def _describe(findings: Findings, manifest: Manifest, reader: _Reader) -> None:
    parts = "hash, link, private part" if manifest.pii_included else "hash, link"
    findings.checked(
        f"the {parts} and signature of {counted(manifest.event_count, 'event')} in "
        f"{counted(len(manifest.lanes), 'lane')}, each lane's tie to the checkpoint, "
        "and the file's SHA-256"
    )
    findings.checked(
        f"the balance of {counted(reader.journal_count, 'journal')}, "
        f"whose events_root is {reader.journals.root.hex()}"
    )
