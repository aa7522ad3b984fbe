"""Pages that fill from the top. All are laid out before any is drawn, so their number is known."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import groupby, zip_longest
from typing import TypeAlias

from reportlab.graphics.barcode.qr import QrCode
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from counterfoil.pdf.text import TextLine

PAGE_WIDTH, PAGE_HEIGHT = A4
LEFT = 52.0
RIGHT = PAGE_WIDTH - LEFT
WIDTH = RIGHT - LEFT
TOP = PAGE_HEIGHT - 54
BOTTOM = 66.0

_KEPT_WHOLE = (TOP - BOTTOM) / 3
"""A row up to this tall moves to the next page in one piece. A taller one runs over."""

Mark: TypeAlias = Callable[[Canvas], None]


@dataclass(frozen=True, slots=True)
class Cell:
    lines: Sequence[TextLine]
    x: float
    flush_right: bool = False


def height(cells: Sequence[Cell]) -> float:
    return sum(step for step, _ in _steps(cells))


class Sheet:
    def __init__(self) -> None:
        self.pages: list[list[Mark]] = [[]]
        self.y = TOP
        self.running_head: Callable[[], None] | None = None
        """Repeats a table's headings at the top of each new page."""

    def keep(self, needed: float) -> None:
        """Start a new page unless the next `needed` points fit on this one."""
        if self.y - min(needed, _KEPT_WHOLE) < BOTTOM:
            self.pages.append([])
            self.y = TOP
            if self.running_head:
                self.running_head()

    def skip(self, points: float) -> None:
        self.y -= points

    def sink(self, needed: float) -> None:
        """Move down until only `needed` points are left, on a new page if this one has fewer."""
        self.keep(needed)
        # A point to spare, lest rounding push the last line over.
        self.y = min(self.y, BOTTOM + needed + 1)

    def row(self, *cells: Cell) -> None:
        """Columns of text, side by side and line by line."""
        self.keep(height(cells))
        for step, lines in _steps(cells):
            self.keep(step)
            for cell, line in zip(cells, lines, strict=True):
                if line:
                    x = cell.x - line.width if cell.flush_right else cell.x
                    self.pages[-1].append(written(line, x, self.y - step * 0.72))
            self.y -= step

    def box(self, left: float, right: float, depth: float, colour: str) -> None:
        """A filled rectangle that hangs from the current line. A thin one is a rule."""
        bottom = self.y - depth

        def mark(canvas: Canvas) -> None:
            canvas.setFillColor(colour)
            canvas.rect(left, bottom, right - left, depth, stroke=0, fill=1)

        self.pages[-1].append(mark)

    def qr_code(self, url: str, left: float, side: float) -> None:
        """A square that hangs from the current line, and leads to `url` if scanned or clicked."""
        bottom = self.y - side

        def mark(canvas: Canvas) -> None:
            canvas.setFillColor("black")
            QrCode(url, width=side, height=side, qrBorder=0).drawOn(canvas, left, bottom)
            canvas.linkURL(url, (left, bottom, RIGHT, bottom + side))

        self.pages[-1].append(mark)


def written(line: TextLine, x: float, baseline: float) -> Mark:
    def mark(canvas: Canvas) -> None:
        text = canvas.beginText(x, baseline)
        text.setFillColor(line.style.colour)
        for font, run in groupby(line.glyphs, lambda glyph: glyph.font):
            text.setFont(font, line.style.size)
            text.textOut("".join(glyph.character for glyph in run))
        canvas.drawText(text)

    return mark


def _steps(cells: Sequence[Cell]) -> list[tuple[float, tuple[TextLine | None, ...]]]:
    return [
        (max(line.height for line in lines if line), lines)
        for lines in zip_longest(*(cell.lines for cell in cells))
    ]
