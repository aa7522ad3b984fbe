"""Comparing stored documents and postings with the replay."""

from collections.abc import Iterator

from counterfoil.audit.findings import Findings
from counterfoil.service.chunks import chunks
from counterfoil.service.records import Document, Posting
from counterfoil.service.scratch import Shelf
from counterfoil.service.verification import differences
from counterfoil.service.verification.reading import Unreadable
from counterfoil.service.verification.stock import Stock

_PAGE = 100
_UNREADABLE = "the stored record cannot be read"


def compare_documents(
    findings: Findings,
    replayed: Shelf[Document],
    stock: Stock,
    moving: Shelf[bool],
    *,
    surplus: bool = True,
) -> None:
    """`surplus` is false where the events of other tenants may explain what is stored."""

    def sound_and_listed() -> Iterator[Document]:
        for count, (key, expected, stored) in enumerate(replayed.beside(stock.documents), start=1):
            findings.progress("Comparing documents", count, None)
            if key in moving or not (expected or surplus):
                continue
            flaws = _document_flaws(expected, stored, stock)
            if either := expected or stored:
                for flaw in flaws:
                    findings.problem(_name(either), flaw)
            if expected and expected.listings and not flaws:
                yield expected

    for page in chunks(sound_and_listed(), _PAGE):
        _compare_own_places(findings, page, stock)


def compare_postings(
    findings: Findings, replayed: Shelf[Posting], stock: Stock, moving: Shelf[bool]
) -> None:
    for count, (key, expected, stored) in enumerate(replayed.beside(stock.postings), start=1):
        findings.progress("Comparing postings", count, None)
        either = expected or stored
        if either is None or expected == stored or key in moving:
            continue
        place = f"account {either.account_id}, journal {either.journal_id}"
        try:
            found = stored if stored or stock.whole else stock.posting(either)
        except Unreadable:
            findings.problem(place, _UNREADABLE)
            continue
        for flaw in differences.of_posting(expected, found):
            findings.problem(place, flaw)


def _document_flaws(expected: Document | None, stored: Document | None, stock: Stock) -> list[str]:
    if expected and not stored and not stock.whole:
        try:
            stored = stock.now([expected.key]).get(expected.key)
        except Unreadable:
            return [_UNREADABLE]
    return list(differences.of_document(expected, stored))


def _compare_own_places(findings: Findings, page: list[Document], stock: Stock) -> None:
    """Stock shows the listings' entries. A document also keeps its places, for cursors."""
    try:
        found = stock.now([expected.key for expected in page])
    except Unreadable:
        if len(page) == 1:
            findings.problem(_name(page[0]), _UNREADABLE)
            return
        for expected in page:
            _compare_own_places(findings, [expected], stock)
        return
    for expected in page:
        stored = found.get(expected.key)
        if stored and stored.version == expected.version and stored.listings != expected.listings:
            findings.problem(_name(expected), "its own record of where it is listed was edited")


def _name(document: Document) -> str:
    return f"{document.key.kind} {document.key.id}"
