"""The last stages of an export: sign the manifest, lock the files, and read them back."""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from types import NoneType

from counterfoil.audit import manifests
from counterfoil.audit.canonical import dumps
from counterfoil.audit.events import Position
from counterfoil.audit.findings import Findings
from counterfoil.audit.manifests import (
    EVENTS_SUFFIX,
    FILES_SUFFIX,
    MANIFEST_SUFFIX,
    End,
    Files,
    Lane,
    Manifest,
)
from counterfoil.audit.signed import Signed
from counterfoil.audit.unpacking import Broken, Unpacking
from counterfoil.service import leaf_indexes, receipts, sealed
from counterfoil.service.books import Books
from counterfoil.service.changes import Change
from counterfoil.service.exports import packing, parts
from counterfoil.service.exports.model import EXPORTS, JOB_NAME, Export, ExportError
from counterfoil.service.exports.packing import Progress, State
from counterfoil.service.jobs import Failure, JobKind, More, Work
from counterfoil.service.verification.reading import StoredRegistry

SERVICE = "counterfoil"
PII_POLICY_VERSION = "1"
"""Version 1: all that may be personal is in an event's `private`, or in a file that it names."""
DELETIONS_PER_STEP = 200


def _sign(work: Work, state: State) -> State:
    export = work.books.get(EXPORTS, work.subject_id)
    if export.manifest:
        return state
    manifest = _manifest(work, export, state.begun)
    signed = Signed.of(manifest.model_dump(), work.ledger.signing.sign_hash)
    findings = Findings()
    manifests.check(findings, signed.to_json(), StoredRegistry(work.ledger).keys())
    packing.require_sound(findings, "the log")

    def keep(books: Books) -> None:
        # The first manifest stands, so that every run of the next stage locks the same bytes.
        if (current := books.get(EXPORTS, export.export_id)).manifest is None:
            books.keep(EXPORTS(replace(current, manifest=signed)))

    work.ledger.tidy(work.tenant, keep)
    return state


def _lock(work: Work, state: State) -> State | More[State]:
    """One file a step, the manifest last."""
    export, progress = work.books.get(EXPORTS, work.subject_id), state.begun
    signed = _signed(export)
    suffixes = [EVENTS_SUFFIX, *([FILES_SUFFIX] if export.scope.pii_included else [])]
    suffix = next((each for each in suffixes if each not in progress.versions), MANIFEST_SUFFIX)
    chunks = _chunks(work, progress, suffix) if suffix in suffixes else [_text(signed)]
    metadata = {name: _plain(signed.canonical_payload[name]) for name in manifests.METADATA}
    version = work.ledger.backend.archive.put(export.stem + suffix, chunks, metadata)
    after = state.with_(versions={**progress.versions, suffix: version})
    return More(after) if suffix in suffixes else after


def _read_back(work: Work, state: State) -> State:
    """The locked versions must be, byte for byte, what was verified and signed."""
    export, versions = work.books.get(EXPORTS, work.subject_id), state.begun.versions
    signed = _signed(export)
    manifest = manifests.read(signed.to_json())
    expected = {
        EVENTS_SUFFIX: manifest.sha256,
        FILES_SUFFIX: manifest.files and manifest.files.sha256,
        MANIFEST_SUFFIX: hashlib.sha256(_text(signed)).hexdigest(),
    }
    for suffix, version in versions.items():
        with work.ledger.backend.archive.open(export.stem + suffix, version) as stream:
            unpacking = Unpacking(stream)
            whole = suffix != EVENTS_SUFFIX or _line_count(unpacking) == manifest.event_count
            if not whole or unpacking.sha256() != expected[suffix]:
                name = export.export_id + suffix
                raise ExportError(f"{name} was read back from the archive, and is not as written")

    def keep(books: Books) -> None:
        books.keep(EXPORTS(replace(books.get(EXPORTS, export.export_id), versions=versions)))

    work.ledger.tidy(work.tenant, keep)
    return state


def _tidy(work: Work, state: State) -> State | More[State]:
    left = {}
    for suffix, count in state.begun.part_counts.items():
        left[suffix] = max(count - DELETIONS_PER_STEP, 0)
        packing.parts_of(work, suffix).delete(range(left[suffix], count))
    return More(state.with_(part_counts=left)) if any(left.values()) else state


def _give_up(work: Work, failure: Failure) -> None:
    try:
        if not work.books.get(EXPORTS, work.subject_id).is_complete:
            facts = {"export_id": work.subject_id, "code": failure.code}
            change = Change("export.fail", facts=facts, result=None)
            call = work.call().claim("failed export_id", work.subject_id)
            work.ledger.commit(call, NoneType, lambda _: change)
    finally:
        for suffix in (EVENTS_SUFFIX, FILES_SUFFIX):
            left = packing.parts_of(work, suffix)
            left.delete(range(left.count()))


def _manifest(work: Work, export: Export, progress: Progress) -> Manifest:
    sha256, size = _measure(_chunks(work, progress, EVENTS_SUFFIX))
    files = None
    if export.scope.pii_included:
        tar_sha256, tar_size = _measure(_chunks(work, progress, FILES_SUFFIX))
        files = Files(sha256=tar_sha256, size_bytes=tar_size, missing_count=progress.missing_files)
    return Manifest(
        service=SERVICE,
        env=export.env,
        tenant=work.tenant,
        export_id=export.export_id,
        from_ts=export.scope.from_ts,
        to_ts=export.scope.to_ts,
        ts=progress.ts,
        pii_included=export.scope.pii_included,
        pii_policy_version=PII_POLICY_VERSION,
        event_count=progress.event_count,
        sha256=sha256,
        size_bytes=size,
        lanes=[_lane(work.books, progress, lane) for lane in sorted(progress.stretches)],
        checkpoint=progress.cut.checkpoint.to_json(),
        files=files,
    )


def _lane(books: Books, progress: Progress, lane: int) -> Lane:
    def end(seq: int) -> End:
        position = Position(lane, seq)
        index, event = leaf_indexes.of(books, position), sealed.event_at(books, position)
        return End(seq=seq, index=index, hash=event.hash)

    start, stop = progress.stretches[lane]
    first, last = end(start), end(stop - 1)
    path = receipts.inclusion_path(books, last.index, progress.cut.size)
    return Lane(lane=lane, first=first, last=last, path=path)


def _chunks(work: Work, progress: Progress, suffix: str) -> Iterator[bytes]:
    stored = packing.parts_of(work, suffix).read(progress.part_counts.get(suffix, 0))
    if suffix == FILES_SUFFIX:
        return parts.tar_file(stored)
    return parts.gzip_file(stored, progress.packed)


def _measure(chunks: Iterable[bytes]) -> tuple[str, int]:
    hash_, size = hashlib.sha256(), 0
    for chunk in chunks:
        hash_.update(chunk)
        size += len(chunk)
    return hash_.hexdigest(), size


def _line_count(unpacking: Unpacking) -> int | None:
    try:
        return sum(1 for _ in unpacking.lines())
    except Broken:
        return None


def _signed(export: Export) -> Signed:
    if export.manifest is None:
        raise RuntimeError("an export's manifest is signed before its files are locked")
    return export.manifest


def _text(signed: Signed) -> bytes:
    return dumps(signed.to_json(manifests.REPEATED)) + b"\n"


def _plain(value: str | bool) -> str:
    return value if isinstance(value, str) else str(value).lower()


JOB = JobKind(
    JOB_NAME,
    State,
    {
        "seal": packing.seal,
        "pack": packing.pack,
        "check order": packing.check_order,
        "sign": _sign,
        "lock": _lock,
        "read back": _read_back,
        "tidy": _tidy,
    },
    error_code=ExportError.code,
    on_failure=_give_up,
)
