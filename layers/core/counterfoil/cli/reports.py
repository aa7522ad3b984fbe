"""Showing a verification: progress while it runs, each problem as it is found, then the verdict."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

import typer

from counterfoil.audit.findings import Observer, Problem, Report, counted
from counterfoil.cli.output import plain

QUIET_SECONDS = 1.0
"""A run that ends sooner shows no progress."""
TERMINAL_SECONDS = 0.2
LOG_SECONDS = 5.0
MAX_LINE_LENGTH = 1000

_CLEAR_LINE = "\r\x1b[K"


class _Progress:
    """One line that is redrawn on a terminal, and a line every few seconds in a log."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty()
        self._due = time.monotonic() + QUIET_SECONDS

    def show(self, activity: str, done: int, total: int | None) -> None:
        if (now := time.monotonic()) < self._due:
            return
        self._due = now + (TERMINAL_SECONDS if self._on_terminal else LOG_SECONDS)
        of = f" of {total:,} ({100 * done // total}%)" if total and done <= total else ""
        self.clear()
        typer.echo(f"{activity}: {done:,}{of}", err=True, nl=not self._on_terminal)

    def clear(self) -> None:
        if self._on_terminal:
            typer.echo(_CLEAR_LINE, err=True, nl=False)

    def problem(self, problem: Problem) -> None:
        self.clear()
        print_line(str(problem))


@contextmanager
def observing() -> Iterator[Observer]:
    progress = _Progress()
    try:
        yield Observer(progress.problem, progress.show)
    finally:
        progress.clear()


def print_verdict(report: Report) -> None:
    """Ends the command with status 1 unless the report is clean."""
    if not report.ok:
        problems = counted(report.problem_count, "problem")
        print_line(f"Does not verify: {report.subject} ({problems}).")
        raise typer.Exit(1)
    print_line(f"Verified: {report.subject}.")
    for heading, lines in (("Checked:", report.checked), ("Not checked:", report.notes)):
        if lines:
            print_line(heading)
        for line in lines:
            print_line(f"  - {line}")


def print_line(text: str) -> None:
    """Any of the text may come from the file that is being checked."""
    typer.echo(plain(text[:MAX_LINE_LENGTH]))
