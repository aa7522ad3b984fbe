"""Text tables, separated by commas, semicolons, tabs or bars."""

import csv
import re
from collections.abc import Iterable, Iterator
from itertools import chain, islice

from counterfoil.statements.findings import Warnings, refusal
from counterfoil.statements.limits import MAX_PREAMBLE_ROWS
from counterfoil.statements.model import Options, Statement
from counterfoil.statements.tables import layout, table
from counterfoil.statements.tables.layout import Layout, Line
from counterfoil.statements.text import Text

_SEPARATORS = "\t;,|"
_FIGURE = re.compile(r"\d[-./,]\d")
_RUN_TOGETHER = (
    "the header and the entries are on one line; "
    "curl -d removes line ends, and curl --data-binary keeps them"
)


def read(text: Text, options: Options, warnings: Warnings) -> list[Statement]:
    head = list(islice(text.lines(), MAX_PREAMBLE_ROWS))
    tops = {separator: _top(head, separator) for separator in _SEPARATORS}
    # The separator that most lines have goes first, which decides for a table without a header.
    for separator in sorted(tops, key=lambda s: -sum(len(cells) > 1 for _, cells in tops[s])):
        if found := layout.find(tops[separator], options.columns):
            if len(head) == found.line == 1 and _FIGURE.search(head[0]):
                raise refusal(1, _RUN_TOGETHER)
            above = [line for line in tops[separator] if line[0] < found.line]
            below = _rows(text.lines(), separator, found)
            return table.read(chain(above, below), found, options, warnings)
    raise layout.not_found((line for top in tops.values() for line in top), options.columns)


def _top(head: list[str], separator: str) -> list[Line]:
    """Each line by itself, so that a stray quote in a title cannot swallow the header."""
    return [(number, _lenient(line, separator)) for number, line in enumerate(head, 1)]


def _rows(lines: Iterable[str], separator: str, found: Layout) -> Iterator[Line]:
    taken: list[str] = []

    def feed() -> Iterator[str]:
        for line in islice(lines, found.line, None):
            taken.append(line)
            yield line

    reader = csv.reader(feed(), delimiter=separator, skipinitialspace=True, strict=True)
    number = found.line + 1
    while True:
        try:
            cells = next(reader)
        except StopIteration:
            return
        except csv.Error:
            # Some banks do not double the quotes inside a value. That is safe to pass over where
            # they pair up within one line, and the columns come out right.
            cells = _lenient(taken[0], separator)
            if len(taken) > 1 or taken[0].count('"') % 2 or len(cells) != len(found.header):
                cause = "a quoted value is not closed, or has a lone quote in it"
                raise refusal(number, cause) from None
        yield number, cells
        number += len(taken)
        taken.clear()


def _lenient(line: str, separator: str) -> list[str]:
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
