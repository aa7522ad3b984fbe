"""Answers too large to send, kept for a short while as files that a redirect can lead to."""

from dataclasses import dataclass
from datetime import timedelta

from counterfoil.domain import instants
from counterfoil.domain.instants import Instant
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import Span

KEPT_FOR = timedelta(hours=1)


@dataclass(frozen=True, slots=True)
class _Download:
    name: str
    until: Instant


_LISTING = "downloads"
_DOWNLOADS = Kind(
    "download", _Download, id=lambda d: d.name, listings=lambda d: {_LISTING: d.until}, logged=False
)


def link(ledger: Ledger, tenant: str, content: bytes, content_type: str, filename: str) -> str:
    name = f"downloads/{tenant}/{ledger.clock.new_id('file')}"
    download = _Download(name, instants.shifted(ledger.clock.now(), KEPT_FOR))
    ledger.tidy(tenant, lambda books: books.keep(_DOWNLOADS(download)))
    ledger.backend.blobs.put(name, content)
    return ledger.backend.blobs.link(name, filename=filename, content_type=content_type)


def clear(ledger: Ledger, tenant: str) -> None:
    books = ledger.read(tenant)
    for _, download in books.listed(_DOWNLOADS, _LISTING, Span.between(None, books.now)):
        ledger.backend.blobs.delete(download.name)
        books.keep(drop=[_DOWNLOADS.key(tenant, download.name)])
