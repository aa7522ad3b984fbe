"""The one way an invoice of any kind gets its PDF.

A PDF is rendered when it is asked for and recorded by a commit of its own. So no business write
waits for the renderer or can fail with it, and only the routes that print need its layer.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from counterfoil.audit.canonical import digest, portable
from counterfoil.audit.events import Event, Position
from counterfoil.domain.errors import NotFound
from counterfoil.domain.printable import Letterhead, Printable, Renderer
from counterfoil.service import files, profiles
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.kinds import Kind, encode
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import SYSTEM

T = TypeVar("T")

MAX_CITING_FILES = 20
"""The verifier lists so many of the latest PDFs that carry one audit hash. The log has all."""


@dataclass(frozen=True)
class Form(Generic[T]):
    """How one kind of document is printed. The kind belongs to a tenant; it is not shared."""

    kind: Kind[T]
    describe: Callable[[Books, T, Letterhead], Printable]
    """Reads no clock, so that it gives the same until the books change. It may refuse."""


@dataclass(frozen=True)
class Press:
    render: Renderer
    base_url: str
    """Where a reader reaches the verifier, without a closing slash."""


@dataclass(frozen=True, slots=True)
class Pdf:
    """The latest file of one document."""

    subject: str
    fingerprint: str
    """Of what is printed. The file is out of date once the books give another."""
    sha256: str
    size_bytes: int
    pages: int
    undrawable: tuple[str, ...]
    seller_name: str | None
    """Printed in place of the profile's name, in this file and in later ones."""


@dataclass(frozen=True, slots=True)
class Printed:
    pdf: Pdf
    content: bytes


@dataclass(frozen=True, slots=True)
class Citation:
    """Leads from the audit hash on a PDF to its event, for a reader who has no key."""

    audit_hash: str
    tenant: str
    position: Position
    files: tuple[str, ...] = ()
    """The SHA-256 of PDFs that carry the hash, oldest first."""


PDFS = Kind("pdf", Pdf, id=lambda pdf: pdf.subject)
CITATIONS = Kind("citation", Citation, id=lambda citation: citation.audit_hash, shared=True)


def current(
    ledger: Ledger,
    call: Call,
    press: Press,
    form: Form[T],
    id_: str,
    seller_name: str | None = None,
) -> Printed:
    """The document's PDF: the stored one, unless that no longer says what the books say."""
    books, subject = ledger.read(call.tenant), f"{form.kind.name}:{id_}"
    value = books.get(form.kind, id_)
    event = _last_event(books, form, id_)
    earlier = books.find(PDFS, subject)
    name = seller_name or (earlier.seller_name if earlier else None)
    printable = form.describe(books, value, _letterhead(books, event, name))
    # The address that one request came to is left out: a file outlives a change of port or domain.
    said = [encode(Printable, printable), ledger.settings.public_url]
    fingerprint = digest(portable(said)[0]).hex()

    if earlier and earlier.fingerprint == fingerprint and not (seller_name or call.claims):
        # A restore may have come without the files. This one is then printed again.
        with suppress(NotFound):
            return Printed(earlier, files.get(ledger.backend.blobs, call.tenant, earlier.sha256))

    link = press.base_url + printable.verifier_url
    made = press.render(replace(printable, verifier_url=link))
    sha256 = files.put(ledger.backend.blobs, call.tenant, made.content)
    pdf = Pdf(subject, fingerprint, sha256, len(made.content), made.pages, made.undrawable, None)
    pdf = ledger.commit(call, Pdf, lambda books: _record(books, pdf, event, seller_name))
    if pdf.sha256 == sha256:
        return Printed(pdf, made.content)
    return Printed(pdf, files.get(ledger.backend.blobs, call.tenant, pdf.sha256))


def cited(ledger: Ledger, audit_hash: str) -> Citation | None:
    return ledger.read(SYSTEM).find(CITATIONS, audit_hash)


def _last_event(books: Books, form: Form[T], id_: str) -> Event:
    origin = books.origin(form.kind, id_)
    if origin is None:
        raise TypeError(f"a {form.kind.name} is outside the log, so it has no audit hash")
    return books.store.events_at(books.tenant, [origin.position])[origin.position]


def _letterhead(books: Books, event: Event, seller_name: str | None) -> Letterhead:
    seller = profiles.get(books)
    return Letterhead(
        replace(seller, name=seller_name or seller.name), event.hash, f"/verifier?hash={event.hash}"
    )


def _record(
    books: Books, pdf: Pdf, event: Event, seller_name: str | None
) -> Change[Pdf] | Unchanged[Pdf]:
    earlier = books.find(PDFS, pdf.subject)
    pdf = replace(pdf, seller_name=seller_name or (earlier.seller_name if earlier else None))
    if pdf == earlier:
        return Unchanged(pdf, replayed=False)

    citation = books.find(CITATIONS, event.hash) or Citation(
        event.hash, books.tenant, event.position
    )
    citing = (*(sha256 for sha256 in citation.files if sha256 != pdf.sha256), pdf.sha256)
    return Change(
        "invoice.pdf",
        save=[PDFS(pdf), CITATIONS(replace(citation, files=citing[-MAX_CITING_FILES:]))],
        files=[pdf.sha256],
        facts={"subject": pdf.subject, "sha256": pdf.sha256, "audit_hash": event.hash},
        result=pdf,
    )
