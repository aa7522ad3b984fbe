"""Sorts a table's rows into entries, balances, totals and notes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache

from counterfoil.statements import amounts, dates
from counterfoil.statements.amounts import Figure
from counterfoil.statements.findings import Unclear, Warnings, at_line, quoted, within
from counterfoil.statements.limits import MAX_COLUMNS, MAX_ENTRIES, MAX_OTHER_ROWS
from counterfoil.statements.tables import words
from counterfoil.statements.tables.headers import MONEY, NAMES, Role
from counterfoil.statements.tables.layout import Cell, Layout, Line
from counterfoil.statements.text import clean, folded

_NO_AMOUNT = ("", "-", "–", "—")


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    layout: Layout
    cells: dict[int, Cell]
    """Only those with a role and a value, since a report may have a hundred others."""

    def texts(self, role: Role) -> list[str]:
        return [str(self.cells[p]) for p in self.layout.columns.get(role, ()) if p in self.cells]

    def text(self, role: Role) -> str:
        return str(self.cell(role))

    def cell(self, role: Role) -> Cell:
        places = self.layout.columns.get(role)
        return self.cells.get(places[0], "") if places else ""

    def figure(self, role: Role) -> Figure | None:
        cell = self.cell(role)
        return None if cell in _NO_AMOUNT else amounts.figure(cell)


@dataclass(slots=True)
class Body:
    entries: list[tuple[Row, dates.Stamp]] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)
    balances: list[tuple[int, str, Figure]] = field(default_factory=list)
    """The line, `opening` or `closing`, and the amount."""
    currency: str | None = None
    """As a line above the header gives it."""


def sort(lines: Iterable[Line], layout: Layout, warnings: Warnings) -> Body:
    body = Body()
    places = sorted({place for places in layout.columns.values() for place in places})
    stamp = lru_cache(maxsize=1024)(dates.stamp)
    width, others = 0, 0
    for number, raw in lines:
        within(len(raw), MAX_COLUMNS, "columns")
        if number == layout.line or not any(cell != "" for cell in raw):
            continue
        if number < layout.line:
            _note_preamble(body, number, raw)
            continue
        tidy = ((place, _tidy(raw[place])) for place in places if place < len(raw))
        row = Row(number, layout, {place: cell for place, cell in tidy if cell != ""})
        found = stamp(dates.split_clock(row.text(Role.DATE))[0])
        with at_line(number):
            if found and not _note_balance(body, row, row.texts(Role.DESCRIPTION)):
                width = width or len(raw)
                _check_width(raw, layout, width, number, warnings)
                body.entries.append((row, found))
                within(len(body.entries), MAX_ENTRIES, "entries")
            elif not found and (filled := _filled(raw)):
                others += 1
                within(others, MAX_OTHER_ROWS, "rows that are not entries")
                _sort_undated(body, row, filled, warnings)
    return body


def _tidy(cell: Cell) -> Cell:
    if not isinstance(cell, str):
        return cell
    text = clean(cell)
    # Exporters write ="00123" so that a spreadsheet keeps the zeros.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _filled(raw: Sequence[Cell]) -> list[str]:
    return [text for cell in raw if cell != "" and (text := clean(str(cell)))]


def _check_width(
    raw: Sequence[Cell], layout: Layout, usual: int, line: int, warnings: Warnings
) -> None:
    expected = len(layout.header) or usual
    if len(raw) > expected and (len(raw) != usual or _filled(raw[expected:])):
        raise ValueError(
            f"the row has {len(raw)} fields where {expected} are expected; "
            "a value that contains the separator needs quotes"
        )
    if len(raw) < expected and _filled(layout.header[len(raw) :] or ["unnamed"]):
        warnings.add(f"the row has {len(raw)} fields of {expected}, and may be cut short", line)


def _sort_undated(body: Body, row: Row, filled: list[str], warnings: Warnings) -> None:
    if filled == _filled(row.layout.header) or _note_balance(body, row, filled):
        return
    written = row.text(Role.DATE)
    has_amount = any(_has_digit(row.text(role)) for role in MONEY)
    if (has_amount and not _has_digit(written) and any(map(words.is_total, filled))) or (has_amount and filled == [text for text in filled if _is_figure(text)] and not written):
        body.totals.append(row)
    elif not has_amount and not written[:1].isdigit():
        warnings.add(f"{quoted(' '.join(filled))} has no date or amount, and is left out", row.line)
    elif written:
        raise ValueError(f"{quoted(written)} is not a date")
    else:
        raise Unclear("the row has an amount but no date", "columns", "if another column has it")


def _note_balance(body: Body, row: Row, texts: list[str]) -> bool:
    kind = next(filter(None, map(words.balance_kind, texts)), None)
    if kind is None:
        return False
    for role in (Role.BALANCE, Role.NET, Role.AMOUNT, Role.CREDIT):
        if figure := row.figure(role):
            body.balances.append((row.line, kind, figure))
            return True
    return False


def _note_preamble(body: Body, line: int, raw: Sequence[Cell]) -> None:
    cells = [cell for cell in map(_tidy, raw) if cell != ""]
    if len(cells) == 1:
        cells = list(str(cells[0]).split(":", 1))
    if len(cells) < 2:
        return
    label, value = str(cells[0]), cells[1]
    if folded(label) in NAMES[Role.CURRENCY] and amounts.named_currencies(str(value)):
        body.currency = str(value)
    elif (kind := words.balance_kind(label)) and _is_figure(value):
        body.balances.append((line, kind, amounts.figure(value)))


def _is_figure(cell: Cell) -> bool:
    try:
        amounts.figure(cell)
    except ValueError:
        return False
    return True


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))
