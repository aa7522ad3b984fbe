"""Plain text, set in lines of a given width. Nothing in it is ever read as markup."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from counterfoil.pdf.fonts import Face, Glyph, glyph

_LINE_SPACING = 1.4
_SPACES = re.compile(r"\s")
_NEVER_FIRST = frozenset(",.)、。，．）」』】！？：；ー")


@dataclass(frozen=True, slots=True)
class Style:
    size: float
    colour: str
    face: Face = Face.REGULAR


@dataclass(frozen=True, slots=True)
class TextLine:
    glyphs: Sequence[Glyph]
    style: Style

    @property
    def width(self) -> float:
        return self.style.size * sum(each.width for each in self.glyphs)

    @property
    def height(self) -> float:
        return self.style.size * _LINE_SPACING


class Typesetter:
    """Sets one document's text, and remembers the characters that it could not draw."""

    def __init__(self) -> None:
        self._undrawable: set[str] = set()

    @property
    def undrawable(self) -> tuple[str, ...]:
        return tuple(_code_point(character) for character in sorted(self._undrawable))

    def wrap(self, text: str | None, style: Style, width: float) -> list[TextLine]:
        """As many lines as it takes, broken between words where there are any."""
        return [
            TextLine(glyphs, style)
            for paragraph in (text or "").splitlines()
            for glyphs in _broken(list(self._glyphs(paragraph, style.face)), width / style.size)
        ]

    def line(self, text: str, style: Style, width: float = float("inf")) -> TextLine:
        """One line, in smaller type if it must be: a figure broken in two could be misread."""
        line = TextLine(list(self._glyphs(text, style.face)), style)
        if line.width <= width:
            return line
        return replace(line, style=replace(style, size=style.size * width / line.width))

    def _glyphs(self, text: str, face: Face) -> Iterator[Glyph]:
        # Composed first, because reportlab does not position a separate accent over its letter.
        for character in unicodedata.normalize("NFC", _SPACES.sub(" ", text)):
            if found := glyph(character, face):
                yield found
            else:
                self._undrawable.add(character)
                yield from self._glyphs(f"[{_code_point(character)}]", face)


def _code_point(character: str) -> str:
    return f"U+{ord(character):04X}"


def _broken(glyphs: list[Glyph], room: float) -> Iterator[list[Glyph]]:
    start = opening = 0
    used = 0.0
    for index, current in enumerate(glyphs):
        if index > start and _may_break(glyphs[index - 1].character, current.character):
            opening = index
        if used + current.width > room and index > start and current.character != " ":
            end = opening if opening > start else index
            yield _trimmed(glyphs[start:end])
            start, used = end, sum(each.width for each in glyphs[end:index])
        used += current.width
    yield _trimmed(glyphs[start:])


def _trimmed(glyphs: list[Glyph]) -> list[Glyph]:
    while glyphs and glyphs[-1].character == " ":
        glyphs.pop()
    return glyphs


def _may_break(before: str, after: str) -> bool:
    if after == " " or after in _NEVER_FIRST:
        return False
    # Chinese and Japanese have no spaces, and break between any two characters. Korean has them.
    return before == " " or "\u3000" <= after <= "\u9fff"
