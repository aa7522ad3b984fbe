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

_QUOTE = "a value that contains the separator needs quotes"
_NO_AMOUNT = ("", "-", "–", "—")


@dataclass(frozen=True, slots=True)
class Row:
    line: int
    layout: Layout
    cells: dict[int, Cell]
    """Only those that matter and have a value, since a report may have a hundred others."""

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

    def why_left_out(self) -> str | None:
        """The word that says that the row did not move the balance."""
        if words.has_no_impact(impact := self.text(Role.IMPACT)):
            return impact
        # A provider's pending row does move its balance.
        if self.layout.has(Role.NET) or self.layout.has(Role.GROSS):
            return None
        return status if words.is_not_booked(status := self.text(Role.STATUS)) else None


@dataclass(slots=True)
class Body:
    entries: list[tuple[Row, dates.Stamp]] = field(default_factory=list)
    totals: list[Row] = field(default_factory=list)
    balances: list[tuple[int, str, Figure]] = field(default_factory=list)
    """The line, `opening` or `closing`, and the amount."""
    currency: str | None = None
    """As a line above the header gives it."""
    sides: list[int] = field(default_factory=list)
    """Columns without a role in which every entry has a word such as S or H, Dr or Cr."""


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
            _note_label(body, number, raw)
            continue
        tidy = ((place, _tidy(raw[place])) for place in places if place < len(raw))
        row = Row(number, layout, {place: cell for place, cell in tidy if cell != ""})
        found = stamp(dates.split_clock(row.text(Role.DATE))[0])
        with at_line(number):
            if word := row.why_left_out():
                warnings.add(f"the row is marked {quoted(word)}, and is left out", number)
            elif found and not _note_balance(body, row, raw):
                width = width or len(raw)
                _check_width(raw, layout, width, number, warnings)
                _note_sides(body, row, raw, places)
                body.entries.append((row, found))
                within(len(body.entries), MAX_ENTRIES, "entries")
                continue
            elif not found and _filled(raw):
                _sort_undated(body, row, raw, warnings)
        others += 1
        within(others, MAX_OTHER_ROWS, "rows that are not entries")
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
        raise ValueError(f"the row has {len(raw)} fields where {expected} are expected; {_QUOTE}")
    if usual > expected and len(raw) != usual:
        raise ValueError(f"the row has {len(raw)} fields, but the first has {usual}; {_QUOTE}")
    if len(raw) < expected and _filled(layout.header[len(raw) :] or ["unnamed"]):
        warnings.add(f"the row has {len(raw)} fields of {expected}, and may be cut short", line)


def _note_sides(body: Body, row: Row, raw: Sequence[Cell], known: list[int]) -> None:
    open_places = body.sides if body.entries else sorted(set(range(len(raw))) - set(known))
    found = {place: _tidy(raw[place]) for place in open_places if place < len(raw)}
    # A dash by itself more often stands for an empty cell.
    body.sides = [p for p, word in found.items() if word != "-" and words.side(str(word))]
    row.cells.update((place, found[place]) for place in body.sides)


def _sort_undated(body: Body, row: Row, raw: Sequence[Cell], warnings: Warnings) -> None:
    filled = _filled(raw)
    if filled == _filled(row.layout.header):
        return
    if _note_balance(body, row, raw) or _note_label(body, row.line, raw):
        return
    written = row.text(Role.DATE)
    has_amount = any(_has_digit(row.text(role)) for role in MONEY)
    labelled = not _has_digit(written) and any(map(words.is_total, filled))
    if has_amount and (labelled or (not written and all(map(_is_figure, filled)))):
        body.totals.append(row)
    elif words.is_not_booked(written):
        warnings.add(f"the row is marked {quoted(written)}, and is left out", row.line)
    elif not has_amount and not written[:1].isdigit():
        warnings.add(f"{quoted(' '.join(filled))} has no date or amount, and is left out", row.line)
    elif written:
        raise ValueError(f"{quoted(written)} is not a date")
    else:
        raise Unclear("the row has an amount but no date", "columns", "if another column has it")


def _note_balance(body: Body, row: Row, raw: Sequence[Cell]) -> bool:
    """Takes a row of the table that is labelled as the opening or closing balance."""
    texts = [cell for cell in raw if isinstance(cell, str)]
    kind = words.balance_kind(texts)
    if kind is None:
        return False
    for role in (Role.BALANCE, Role.NET, Role.AMOUNT, Role.CREDIT, Role.DEBIT):
        figure = row.figure(role)
        if figure is None or (role is Role.CREDIT and figure.is_zero and row.figure(Role.DEBIT)):
            continue
        marked = role is not Role.BALANCE and any(words.side(t) == -1 for t in texts if t != "-")
        body.balances.append(
            (row.line, kind, figure.owed() if marked or role is Role.DEBIT else figure)
        )
        return True
    return False


def _note_label(body: Body, line: int, raw: Sequence[Cell]) -> bool:
    """Takes a currency or a balance that stands after its label, outside the table's columns."""
    cells = [cell for cell in map(_tidy, raw) if cell != ""]
    if len(cells) == 1:
        cells = [part.strip() for part in str(cells[0]).split(":", 1)]
    if len(cells) < 2:
        return False
    label, value = str(cells[0]), cells[1]
    if folded(label) in NAMES[Role.CURRENCY] and amounts.named_currencies(str(value)):
        body.currency = str(value)
        return True
    kind = words.balance_kind([label])
    # A second figure may be a date, or the cents of an amount that a comma has cut in two.
    if kind and _is_figure(value) and not any(map(_is_figure, cells[2:])):
        body.balances.append((line, kind, amounts.figure(value)))
        return True
    return False


def _is_figure(cell: Cell) -> bool:
    try:
        amounts.figure(cell)
    except ValueError:
        return False
    return True


def _has_digit(text: str) -> bool:
    return any(map(str.isdigit, text))
