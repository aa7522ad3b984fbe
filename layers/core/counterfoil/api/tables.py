"""A whole list as one CSV file."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Literal, TypeAlias

from counterfoil.api.replies import MAX_ANSWER_BYTES, Reply
from counterfoil.api.requests import Request
from counterfoil.domain.errors import Invalid
from counterfoil.service import downloads, spreadsheets
from counterfoil.service.spreadsheets import CONTENT_TYPE, Cell

CSV = "text/csv"
MAX_CSV_ROWS = 200_000
CSV_SECONDS = 20.0
"""Reading stops here, so that the refusal beats the gateway's 30 seconds."""

Format: TypeAlias = Literal["json", "csv"]


def download(
    request: Request, name: str, headings: Sequence[str], rows: Iterable[Sequence[Cell]]
) -> Reply:
    content, filename = spreadsheets.write(headings, _bounded(request, rows)), f"{name}.csv"
    if len(content) <= MAX_ANSWER_BYTES:
        return Reply.download(content, CONTENT_TYPE, filename)
    tenant = request.who.tenant
    return Reply.redirect(downloads.link(request.ledger, tenant, content, CONTENT_TYPE, filename))


def _bounded(request: Request, rows: Iterable[Sequence[Cell]]) -> Iterator[Sequence[Cell]]:
    clock = request.ledger.clock
    deadline = clock.elapsed() + CSV_SECONDS
    for count, row in enumerate(rows):
        if count == MAX_CSV_ROWS or clock.elapsed() > deadline:
            raise Invalid(
                f"there are more rows than one file can hold ({count:,}); "
                "ask for a narrower range, or page through the JSON",
                field="format",
            )
        yield row
