"""Finds a table's header row, and which column plays which role."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from typing import TypeAlias

from counterfoil.domain.errors import Invalid
from counterfoil.statements import amounts
from counterfoil.statements.findings import Unclear, option_name, quoted, refusal
from counterfoil.statements.limits import MAX_COLUMNS
from counterfoil.statements.tables.headers import MONEY, NAMES, SEVERAL, Role
from counterfoil.statements.text import clean, folded

Cell: TypeAlias = str | Decimal
"""A workbook's number stays a number, so that its decimal mark is never in doubt."""
Line: TypeAlias = tuple[int, Sequence[Cell]]

_RANKED = {name: (role, rank) for role, names in NAMES.items() for rank, name in enumerate(names)}
_UNIT = re.compile(r"(.+?)(?:\s+in\b|\s+en\b)?[\s_(\[]+([^\s_()\[\]]{1,5})\s*[)\]]?")
_NUMBER = re.compile(r"[1-9][0-9]{0,2}")
_LONGEST_HEADER = 100
_folded = lru_cache(maxsize=64)(folded)
_MAIN_AMOUNTS = (Role.AMOUNT, Role.NET, Role.GROSS, Role.DEBIT, Role.CREDIT)


@dataclass(frozen=True, slots=True)
class Layout:
    line: int
    """Of the header; 0 for a table that has none."""
    header: tuple[str, ...]
    columns: dict[Role, list[int]]
    unit: str | None = None
    """The currency in the amount's header, as in `Amount (EUR)`."""
    doubled: str | None = None
    """A header that two columns share, where only one can be meant."""
    denied: frozenset[str] = frozenset()
    """Roles that the caller says no column has."""

    def has(self, role: Role) -> bool:
        return role in self.columns

    def name(self, role: Role) -> str:
        return _folded(self.header[self.columns[role][0]]) if self.header and self.has(role) else ""


def find(lines: Iterable[Line], mapping: Mapping[str, str]) -> Layout | None:
    """The first row that names a date and an amount."""
    if all(_NUMBER.fullmatch(header) for header in mapping.values() if header):
        places = {Role(role): [int(place) - 1] for role, place in mapping.items() if place}
        if _suffices(numbered := Layout(0, (), places, denied=_denied(mapping))):
            return numbered
    for number, cells in lines:
        if 2 <= len(cells) <= MAX_COLUMNS:
            layout = _layout(number, tuple(clean(str(cell)) for cell in cells), mapping)
            if layout and _suffices(layout):
                return layout
    return None


def check(layout: Layout) -> None:
    if layout.doubled:
        cause = f"two columns are called {quoted(layout.doubled)}"
        raise refusal(layout.line, Unclear(cause, "columns", "by number, as in date=1,amount=3"))


def not_found(lines: Iterable[Line], mapping: Mapping[str, str]) -> Invalid:
    """Says what the likeliest header lacks."""
    number, cells = max(lines, key=lambda line: sum(map(bool, line[1])), default=(1, ()))
    present = {folded(str(cell)[:_LONGEST_HEADER]) for cell in cells[:MAX_COLUMNS]}
    absent = [
        header
        for header in mapping.values()
        if header and not header.isdigit() and folded(header) not in present
    ]
    shown = ", ".join(quoted(cell) for cell in cells[:12])
    if absent:
        cause = f"{option_name('columns')} names {quoted(absent[0])}, which is not among {shown}"
        return Invalid(f"line {number}: {cause}", line=number, option="columns")
    cause = (
        "the file is not MT940, camt.053, BAI2 or OFX, and as a table it has no header with "
        f"both a date and an amount (this line has {shown})"
    )
    return refusal(number, Unclear(cause, "columns", "as in date=Posted,amount=Sum"))


def _suffices(layout: Layout) -> bool:
    whole = any(map(layout.has, (Role.AMOUNT, Role.NET, Role.GROSS)))
    credits = layout.has(Role.CREDIT) or Role.CREDIT in layout.denied
    return layout.has(Role.DATE) and (whole or (layout.has(Role.DEBIT) and credits))


def _denied(mapping: Mapping[str, str]) -> frozenset[str]:
    return frozenset(role for role, header in mapping.items() if not header)


def _layout(line: int, header: tuple[str, ...], mapping: Mapping[str, str]) -> Layout | None:
    names = [folded(cell[:_LONGEST_HEADER]) for cell in header]
    chosen = {Role(role): _places(wanted, names) for role, wanted in mapping.items() if wanted}
    if not all(chosen.values()):
        return None
    taken = {place for places in chosen.values() for place in places}
    # Whoever names the amount's column means that one, whatever else looks like an amount.
    barred = {Role(role) for role in mapping}
    if chosen.keys() & {Role.AMOUNT, Role.NET}:
        barred |= {*MONEY} - {Role.GROSS, Role.FEE} if Role.NET in chosen else {*MONEY}
    elif chosen.keys() & {Role.DEBIT, Role.CREDIT}:
        barred |= {Role.AMOUNT, Role.NET, Role.GROSS}

    found: dict[Role, list[tuple[int, int]]] = {}
    for place, cell in enumerate(header):
        known = _RANKED.get(names[place]) or _RANKED.get(_without_unit(cell)[0])
        if known and place not in taken and known[0] not in barred:
            found.setdefault(known[0], []).append((known[1], place))
    columns = {role: _best(role, sorted(ranked)) for role, ranked in found.items()} | chosen
    if Role.DEBIT not in chosen or Role.CREDIT not in _denied(mapping):
        _settle_amounts(columns)

    main = [place for role in _MAIN_AMOUNTS for place in columns.get(role, ())]
    if main and len(beside := columns.get(Role.CURRENCY, [])) > 1:
        columns[Role.CURRENCY] = [min(beside, key=lambda p: (abs(p - main[0]), p < main[0]))]
    doubled = [p[0] for role, p in columns.items() if len(p) > 1 and role in (Role.DATE, *MONEY)]
    units = (_without_unit(header[place])[1] for place in main)
    return Layout(
        line,
        header,
        columns,
        next(filter(None, units), None),
        header[doubled[0]] if doubled else None,
        _denied(mapping),
    )


def _places(wanted: str, names: list[str]) -> list[int]:
    places = [place for place, name in enumerate(names) if name == folded(wanted)]
    if not places and _NUMBER.fullmatch(wanted) and int(wanted) <= len(names):
        return [int(wanted) - 1]
    return places


def _best(role: Role, ranked: list[tuple[int, int]]) -> list[int]:
    return [place for rank, place in ranked if role in SEVERAL or rank == ranked[0][0]]


def _settle_amounts(columns: dict[Role, list[int]]) -> None:
    """Leaves one way to find each row's net amount."""
    if Role.DEBIT in columns and Role.CREDIT in columns and Role.NET not in columns:
        # Beside these two, an amount is the same figure without its sign, or a foreign one.
        for role in (Role.AMOUNT, Role.GROSS, Role.FEE, Role.DIRECTION):
            columns.pop(role, None)
        return
    columns.pop(Role.DEBIT, None)
    columns.pop(Role.CREDIT, None)
    if Role.AMOUNT in columns and Role.NET in columns:
        columns.setdefault(Role.GROSS, columns[Role.AMOUNT])
        del columns[Role.AMOUNT]


def _without_unit(header: str) -> tuple[str, str | None]:
    match = _UNIT.fullmatch(unicodedata.normalize("NFKC", header[:_LONGEST_HEADER]))
    if match and amounts.named_currencies(match[2]):
        return folded(match[1]), match[2]
    return "", None
