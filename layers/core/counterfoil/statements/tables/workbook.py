"""xlsx workbooks. A row's number stands for the line."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from itertools import islice

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook, SheetTypeEnum

from counterfoil.domain.errors import Invalid
from counterfoil.statements.findings import Warnings, quoted, within
from counterfoil.statements.limits import MAX_ENTRIES, MAX_PREAMBLE_ROWS, MAX_STATEMENTS, Allowance
from counterfoil.statements.model import Options, Statement
from counterfoil.statements.tables import archive, layout, table
from counterfoil.statements.tables.layout import Cell, Line

_SPREADSHEET_DIGITS = 15


def read(
    content: bytes, options: Options, allowance: Allowance, warnings: Warnings
) -> list[Statement]:
    statements: list[Statement] = []
    unread: dict[str, list[Line]] = {}
    any_table = False
    for sheet in _sheets(archive.vetted(content, allowance)):
        top = list(islice(_rows(sheet), MAX_PREAMBLE_ROWS))
        found = layout.find(top, options.columns)
        if found is None:
            unread[sheet.name] = top
            continue
        any_table = True
        try:
            statements += table.read(_rows(sheet), found, options, warnings)
        except Invalid as error:
            message = f"sheet {quoted(sheet.name)}, {error.message}"
            raise Invalid(message, code=error.code, **error.details) from None
        within(sum(len(statement.entries) for statement in statements), MAX_ENTRIES, "entries")
        within(len(statements), MAX_STATEMENTS, "statements")
    if not any_table:
        raise layout.not_found((line for top in unread.values() for line in top), options.columns)
    for name in unread:
        warnings.add(f"the sheet {quoted(name)} has no table of entries, and is left out")
    return statements


def _sheets(content: bytes) -> Iterator[CalamineSheet]:
    with _refusing_damage():
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        for about in book.sheets_metadata:
            if about.typ == SheetTypeEnum.WorkSheet:
                sheet = book.get_sheet_by_name(about.name)
                if sheet.start is not None:
                    yield sheet


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        yield
    except (CalamineError, OverflowError):
        raise Invalid(archive.DAMAGED) from None
    except BaseException as error:
        # The native reader panics on a date far out of range, with a class that has no import.
        if type(error).__name__ == "PanicException":
            raise Invalid(archive.DAMAGED) from None
        raise


def _rows(sheet: CalamineSheet) -> Iterator[Line]:
    # Rows are counted from the first, but the empty columns on the left are missing.
    margin: list[Cell] = [""] * (sheet.start[1] if sheet.start else 0)
    with _refusing_damage():
        for number, values in enumerate(sheet.iter_rows(), 1):
            yield (
                number,
                margin + [value if type(value) is str else _cell(value) for value in values],
            )


def _cell(value: object) -> Cell:
    if isinstance(value, float | int) and not isinstance(value, bool):
        # Whole numbers are written out, because an id such as 1e15 is not meant as one.
        if abs(value) < 1e21 and value == int(value):
            return Decimal(int(value))
        return Decimal(f"{value:.{_SPREADSHEET_DIGITS}g}")
    return value.isoformat() if isinstance(value, date | datetime) else str(value)
