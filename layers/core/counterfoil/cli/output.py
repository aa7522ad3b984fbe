"""Printing: results to standard output, everything else to standard error."""

import json
from collections.abc import Iterable, Sequence

import typer
from rich.cells import cell_len


def say(message: str) -> None:
    typer.echo(plain(message), err=True)


def print_json(value: object) -> None:
    typer.echo(json.dumps(value, indent=2, ensure_ascii=False))


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[str]], *, right: Sequence[str] = ()
) -> None:
    """Aligned columns that are never cut or wrapped. `right` names those that hold amounts."""
    lines = [list(headings), *([plain(cell) for cell in row] for row in rows)]
    widths = [max(map(cell_len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        cells = []
        for heading, cell, width in zip(headings, line, widths, strict=True):
            padding = " " * (width - cell_len(cell))
            cells.append(padding + cell if heading in right else cell + padding)
        typer.secho("  ".join(cells).rstrip(), bold=line is lines[0])


def plain(text: str) -> str:
    """Text that cannot move the cursor or recolour the terminal."""
    return "".join(char if char.isprintable() else " " for char in text)
