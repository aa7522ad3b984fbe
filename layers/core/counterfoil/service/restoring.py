"""Rebuilding a tenant from a full export, in a back end that does not have it.

The export is verified and replayed before anything is written. The records then go in a fixed
order, and each transaction moves a count on, so a run that was cut short can be taken up. The
`Tenant` comes last: until then the tenant has no key and no job, and nothing can write to it.
"""

import tarfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import BinaryIO, TypeAlias

from counterfoil.audit import exports, manifests
from counterfoil.audit.canonical import dumps
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.events import Event
from counterfoil.audit.exports import Export
from counterfoil.audit.findings import MALFORMED, Findings, Report
from counterfoil.audit.manifests import Manifest
from counterfoil.audit.signers import PublicKey
from counterfoil.domain.errors import Refused
from counterfoil.service import files, sealing
from counterfoil.service.books import Books
from counterfoil.service.chunks import chunks
from counterfoil.service.exports.lost import LOST, Lost
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.ports import Conflict
from counterfoil.service.records import Document, Increment, Posting, Transaction, Write
from counterfoil.service.replay import Replay, position_key
from counterfoil.service.scratch import Shelf, scratch
from counterfoil.service.signing import SIGNERS
from counterfoil.service.tenants import RESTORING, TENANTS, Restoring
from counterfoil.service.tiles import Leaf

Record: TypeAlias = Event | Write | Posting | Increment

MAX_CHUNK_ACTIONS = 1000
MAX_CHUNK_BYTES = 2 * 1024 * 1024
"""Of events and documents, beyond which a transaction takes no further record."""
_PAGE = 100


@dataclass(frozen=True, slots=True)
class _Written:
    records: int


_ONLY = "all"
_WRITTEN = Kind("restored_records", _Written, id=lambda _: _ONLY, logged=False)


@dataclass(frozen=True, slots=True)
class Outcome:
    report: Report
    """Of the export. Unless it is clean, nothing was written."""
    manifest: Manifest
    resumed: bool = False
    missing_files: Sequence[Lost] = ()


def restore(ledger: Ledger, export: Export, findings: Findings) -> Outcome:
    manifest = manifests.read(export.manifest)
    _require_restorable(manifest)
    tenant = manifest.tenant
    with scratch() as room:
        replay = Replay(tenant, room, room.shelf())
        events: Shelf[Event] = room.shelf()

        def take(event: Event) -> None:
            events.put(position_key(event.position), event)
            try:
                replay.apply(event)
            except MALFORMED:
                findings.problem(event.position, "the event cannot be replayed")

        _require_absent(ledger.read(tenant), manifest)
        report = exports.verify(findings, export, take)
        if not report.ok:
            return Outcome(report, manifest)
        _require_no_clash(ledger.read(tenant), replay, export.signers)
        record = _tenant_record(replay)

        resumed = ledger.tidy(tenant, lambda books: _reserve(books, manifest))
        for key in export.signers:
            ledger.signing.register(key)
        _write(ledger, findings, _records(events, replay, record), tenant)
        missing = _restore_files(ledger, findings, replay, export.files)
        checkpoint = Checkpoint.from_json(manifest.checkpoint)
        sealing.rebuild(ledger, tenant, _leaves(findings, export, checkpoint), checkpoint)
        ledger.tidy(tenant, lambda books: _open(books, record))
    return Outcome(report, manifest, resumed, missing)


def _require_restorable(manifest: Manifest) -> None:
    if not manifest.is_full:
        raise Refused(
            f"this export is partial: it holds {manifest.event_count:,} of the log's "
            f"{manifest.checkpoint.get('size')} events; export again without from_ts and to_ts",
            code="EXPORT_PARTIAL",
        )
    if not manifest.pii_included:
        raise Refused(
            "this export has no personal data, and documents and repeats are rebuilt from that; "
            "export again with pii_included: true",
            code="EXPORT_WITHOUT_PII",
        )


def _require_absent(books: Books, manifest: Manifest) -> None:
    tenant = books.tenant
    reserved = books.find(RESTORING, tenant)
    if books.find(TENANTS, tenant) or (not reserved and books.store.head(tenant, 0)):
        raise Refused(
            f"tenant {tenant} already exists here; restore into a back end that does not have it",
            code="TENANT_EXISTS",
        )
    if reserved and reserved.export_sha256 != manifest.sha256:
        raise Refused(
            f"tenant {tenant} is half restored from another export, whose SHA-256 is "
            f"{reserved.export_sha256}; run the restore again with that one",
            code="TENANT_RESTORING",
        )


def _require_no_clash(books: Books, replay: Replay, signers: Sequence[PublicKey]) -> None:
    """Some ids are unique across tenants, so another tenant here may have taken one."""
    for key in signers:
        if books.find(SIGNERS, key.signer_kid) not in (None, key):
            raise Refused(f"the registry here has another key named {key.signer_kid}")
    for page in chunks(replay.shared.values(), _PAGE):
        found = books.store.documents([document.key for document in page])
        for document in page:
            if found.get(document.key, document) != document:
                _, kind, id_ = document.key
                raise Refused(f"another tenant here has the {kind} {id_}; restore elsewhere")


def _tenant_record(replay: Replay) -> Document:
    key = TENANTS.key(replay.tenant, replay.tenant)
    for document in replay.shared.values():
        if document.key == key:
            return document
    raise Refused(f"no event of this export creates the tenant {replay.tenant}")


def _reserve(books: Books, manifest: Manifest) -> bool:
    """Says whether an earlier run had done so."""
    _require_absent(books, manifest)
    if books.find(RESTORING, books.tenant):
        return True
    reservation = books.write(RESTORING(Restoring(books.tenant, manifest.sha256)), None)
    absent = {TENANTS.key(books.tenant, books.tenant): 0}
    books.store.commit(Transaction(books.tenant, writes=[reservation], checks=absent))
    return False


def _records(events: Shelf[Event], replay: Replay, tenant_record: Document) -> Iterator[Record]:
    return chain(
        events.values(),
        map(Write, replay.documents.values()),
        replay.postings.values(),
        (Increment(tally.row) for tally in replay.accounts.values()),
        (Write(shared) for shared in replay.shared.values() if shared.key != tenant_record.key),
    )


def _write(ledger: Ledger, findings: Findings, records: Iterator[Record], tenant: str) -> None:
    books = ledger.read(tenant)
    done = (books.find(_WRITTEN, _ONLY) or _Written(0)).records
    room = min(books.store.max_actions, MAX_CHUNK_ACTIONS) - 1
    count = books.write(_WRITTEN(_Written(done)), None).replaces
    for chunk in _packed(islice(records, done, None), room):
        done += len(chunk)
        draft = _WRITTEN(_Written(done))
        version = count.version + 1 if count else 1
        moved_on = Write(draft.document(draft.key(tenant), version, None), count)
        transaction = Transaction(
            tenant,
            events=[record for record in chunk if isinstance(record, Event)],
            writes=[moved_on, *(record for record in chunk if isinstance(record, Write))],
            postings=[record for record in chunk if isinstance(record, Posting)],
            increments=[record for record in chunk if isinstance(record, Increment)],
        )
        try:
            books.store.commit(transaction)
        except Conflict:
            raise Refused(
                f"something else is writing tenant {tenant}, such as another restore; "
                "run this one again once that has ended",
                code="TENANT_RESTORING",
            ) from None
        count = moved_on.document
        findings.progress("Writing records", done, None)


def _packed(records: Iterable[Record], room: int) -> Iterator[list[Record]]:
    chunk: list[Record] = []
    actions = size = 0
    for record in records:
        needs = record.actions if isinstance(record, Write) else 1
        if chunk and (actions + needs > room or size > MAX_CHUNK_BYTES):
            yield chunk
            chunk, actions, size = [], 0, 0
        chunk.append(record)
        actions += needs
        if isinstance(record, Event):
            size += len(dumps(record.to_json()))
        elif isinstance(record, Write):
            size += len(dumps(record.document.body))
    if chunk:
        yield chunk


def _restore_files(
    ledger: Ledger, findings: Findings, replay: Replay, tar: BinaryIO | None
) -> list[Lost]:
    blobs, tenant = ledger.backend.blobs, replay.tenant
    for count, content in enumerate(_members(tar) if tar else (), start=1):
        files.put(blobs, tenant, content)
        findings.progress("Writing files", count, None)

    missing = [
        Lost(sha256, place)
        for sha256, place in replay.files.values()
        if blobs.get(files.name(tenant, sha256)) is None
    ]
    for page in chunks(missing, _PAGE):
        books = ledger.read(tenant)
        books.find_many(LOST, [lost.sha256 for lost in page])
        books.keep(*map(LOST, page))
    return missing


def _members(tar: BinaryIO) -> Iterator[bytes]:
    tar.seek(0)
    with tarfile.open(fileobj=tar, mode="r|") as archive:
        while member := archive.next():
            if content := archive.extractfile(member):
                yield content.read()
            # tarfile remembers every member that it has passed.
            archive.members.clear()  # type: ignore[attr-defined]


def _leaves(findings: Findings, export: Export, checkpoint: Checkpoint) -> Iterator[Leaf]:
    for count, (position, hash_) in enumerate(export.leaves, start=1):
        findings.progress("Rebuilding the tree", count, checkpoint.size)
        yield Leaf(position, hash_.hex())


def _open(books: Books, record: Document) -> None:
    """Write the `Tenant`, and end the reservation, at once."""
    tenant = books.tenant
    if books.find(RESTORING, tenant):
        done = books.documents([RESTORING.key(tenant, tenant), _WRITTEN.key(tenant, _ONLY)])
        books.store.commit(Transaction(tenant, writes=[Write(record)], deletes=done))
