"""Text tables, separated by commas, semicolons, tabs or bars."""

import csv
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from counterfoil.statements.findings import Warnings, refusal
from counterfoil.statements.limits import MAX_PREAMBLE_ROWS
from counterfoil.statements.model import Options, Statement
from counterfoil.statements.tables import layout, table
from counterfoil.statements.tables.layout import Line
from counterfoil.statements.text import Text

_SEPARATORS = "\t;,|"


def read(text: Text, options: Options, warnings: Warnings) -> list[Statement]:
    head = list(islice(text.lines(), MAX_PREAMBLE_ROWS))
    tops = {separator: _top(head, separator) for separator in _SEPARATORS}
    # The separator that most lines have goes first, which decides for a table without a header.
    for separator in sorted(tops, key=lambda s: -sum(len(cells) > 1 for _, cells in tops[s])):
        if found := layout.find(tops[separator], options.columns):
            above = [line for line in tops[separator] if line[0] < found.line]
            below = _rows(text.lines(), separator, skip=found.line)
            return table.read(chain(above, below), found, options, warnings)
    raise layout.not_found((line for top in tops.values() for line in top), options.columns)


def _top(head: list[str], separator: str) -> list[Line]:
    """Each line by itself, so that a stray quote in a title cannot swallow the header."""
    return [
        (number, next(csv.reader([line], delimiter=separator, skipinitialspace=True)))
        for number, line in enumerate(head, 1)
    ]


def _rows(lines: Iterable[str], separator: str, skip: int) -> Iterator[Line]:
    reader = csv.reader(
        islice(lines, skip, None), delimiter=separator, skipinitialspace=True, strict=True
    )
    number = skip + 1
    try:
        for cells in reader:
            yield number, cells
            number = skip + reader.line_num + 1
    except csv.Error:
        raise refusal(number, "a quoted value is not closed, or has a lone quote in it") from None
