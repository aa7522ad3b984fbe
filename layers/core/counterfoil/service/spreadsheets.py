"""CSV that opens properly in a spreadsheet, where text stays text and amounts are numbers."""

import codecs
import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from typing import TypeAlias

Cell: TypeAlias = str | int | Decimal | None
"""Give a number as a number: `-5` is written as it is, and `"-5"` is guarded as text."""

CONTENT_TYPE = "text/csv; charset=utf-8"

# Some spreadsheets trim a cell, or read the full-width signs as the plain ones, before they look.
_FORMULA = re.compile(r"[\t\r\n]|\s*[=+\-@＝＋－＠]")


def write(headings: Sequence[str], rows: Iterable[Sequence[Cell]]) -> bytes:
    """A whole file. Without its byte-order mark, Excel would read it in the local code page."""
    content = io.BytesIO()
    content.write(codecs.BOM_UTF8)
    with io.TextIOWrapper(content, encoding="utf-8", newline="") as text:
        csv.writer(text).writerows(map(_cell, row) for row in chain([headings], rows))
        text.flush()
        return content.getvalue()


def _cell(cell: Cell) -> str | int | None:
    if isinstance(cell, Decimal):
        return f"{cell:f}"
    if isinstance(cell, str) and _FORMULA.match(cell):
        return f"'{cell}"
    return cell
