"""Uploaded statements: the file as it came, and the entries that were read from it."""

import hashlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date

from counterfoil.domain import instants
from counterfoil.domain.instants import Instant
from counterfoil.domain.matching import items
from counterfoil.domain.matching.findings import Finding, Reason, Rule
from counterfoil.domain.matching.items import MAX_TEXT_LENGTH, Item
from counterfoil.service import files
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.ports import Blobs
from counterfoil.service.reconciliation import item_files
from counterfoil.service.records import Span
from counterfoil.statements.identity import identify
from counterfoil.statements.model import Entry, Format, Reading


@dataclass(frozen=True, slots=True)
class Upload:
    statement_id: str
    format: Format
    sha256: str
    entries: int
    entries_sha256: str
    gaps_sha256: str | None
    """The file of the amounts by which its balances do not add up, if any."""
    currencies: tuple[str, ...]
    from_ts: Instant | None
    to_ts: Instant | None
    """The whole days in UTC that its entries span."""
    warnings: tuple[str, ...]
    uploaded_at: Instant


_LISTING = "statements"
UPLOADS = Kind(
    "statement", Upload, id=lambda u: u.statement_id, listings=lambda u: {_LISTING: u.uploaded_at}
)


def store(ledger: Ledger, call: Call, content: bytes, reading: Reading) -> Upload:
    """The id follows from the file and how it was read, so sending it again adds nothing."""
    blobs, tenant = ledger.backend.blobs, call.tenant
    found = [_item(identity, entry) for identity, entry in identify(reading)]
    first = min((item.at for item in found), default=None)
    last = max((item.at for item in found), default=None)
    gaps = [Item("", last or 0, g.cents, g.cents, g.currency) for g in reading.differences]

    sha256 = files.put(blobs, tenant, content)
    entries_sha256 = files.put(blobs, tenant, item_files.write(found))
    gaps_sha256 = files.put(blobs, tenant, item_files.write(gaps)) if gaps else None
    stored = [name for name in (sha256, entries_sha256, gaps_sha256) if name]
    statement_id = f"stm_{hashlib.sha256(''.join(stored).encode()).hexdigest()[:20]}"

    def decide(books: Books) -> Change[Upload] | Unchanged[Upload]:
        if earlier := books.find(UPLOADS, statement_id):
            return Unchanged(earlier)
        upload = Upload(
            statement_id,
            reading.format,
            sha256,
            len(found),
            entries_sha256,
            gaps_sha256,
            tuple(sorted({statement.currency for statement in reading.statements})),
            None if first is None else instants.parse(items.instant(first)[:10]),
            None if last is None else instants.parse(items.instant(last)[:10], closing=True),
            reading.warnings,
            books.now,
        )
        facts = {"statement_id": statement_id, "sha256": sha256, "entries": len(found)}
        return Change(
            "statement.upload", save=[UPLOADS(upload)], files=stored, facts=facts, result=upload
        )

    return ledger.commit(call, Upload, decide)


def listed(books: Books, after: str | None) -> Iterator[tuple[str, Upload]]:
    """Newest first, with their places."""
    return books.listed(UPLOADS, _LISTING, Span(descending=True).after(after))


def entries(blobs: Blobs, tenant: str, uploads: Sequence[Upload]) -> Iterator[Item]:
    """One that is in several files comes from each of them, under one id."""
    for upload in uploads:
        yield from item_files.read(files.get(blobs, tenant, upload.entries_sha256))


def gaps(blobs: Blobs, tenant: str, uploads: Sequence[Upload]) -> Iterator[Finding]:
    for upload in uploads:
        if upload.gaps_sha256:
            for gap in item_files.read(files.get(blobs, tenant, upload.gaps_sha256)):
                yield Finding(Rule.STATEMENT_BALANCE, (), (gap,), Reason.OTHER, upload.statement_id)


def _item(identity: str, entry: Entry) -> Item:
    return Item(
        identity,
        items.milliseconds(entry.at or _midnight(entry.booked)),
        (entry.amount if entry.gross is None else entry.gross).cents,
        entry.amount.cents,
        entry.amount.currency,
        entry.references,
        entry.order_id,
        whole_day=entry.at is None,
        category=entry.category,
        description=entry.description[:MAX_TEXT_LENGTH],
    )


def _midnight(day: date) -> Instant:
    return Instant(f"{day.isoformat()}T00:00:00.000Z")
