"""Which font draws a character. Each font is read from its package when it is first needed."""

import unicodedata
from enum import Enum
from functools import cache, lru_cache
from importlib.resources import as_file, files
from typing import NamedTuple

from reportlab.pdfbase.pdfmetrics import registerFont
from reportlab.pdfbase.ttfonts import TTFont

_LAST_OF_BASIC_PLANE = "\uffff"


class Face(Enum):
    REGULAR = ("font_source_sans_pro", "files/SourceSansPro-Regular.ttf")
    BOLD = ("font_source_sans_pro", "files/SourceSansPro-Semibold.ttf")
    EAST_ASIAN = ("paperang_p2_fonts_cjk", "fonts/wqy-microhei.ttc")


class Glyph(NamedTuple):
    character: str
    font: str
    width: float
    """At a size of one point."""


@cache
def load(face: Face) -> TTFont:
    package, name = face.value
    with as_file(files(package) / name) as path:
        font = TTFont(face.name, str(path))
    registerFont(font)
    return font


@lru_cache(maxsize=8192)
def glyph(character: str, face: Face) -> Glyph | None:
    """`character` in `face`, or else in the fallback. None if it would not show as itself."""
    # Fonts give control and direction marks an empty shape, which would hide them from the reader.
    if unicodedata.category(character).startswith("C") or character > _LAST_OF_BASIC_PLANE:
        return None
    for candidate in (face, Face.EAST_ASIAN):
        font = load(candidate)
        if font.face.charToGlyph.get(ord(character)):
            return Glyph(character, font.fontName, font.stringWidth(character, 1))
    return None
