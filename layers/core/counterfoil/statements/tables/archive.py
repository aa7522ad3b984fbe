"""Vets a workbook's zip before the native reader sees it.

That reader trusts the sizes a file claims, and a failed allocation there ends the whole process.
"""

import io
import re
import zipfile
import zlib
from collections import Counter
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from counterfoil.domain.errors import Invalid
from counterfoil.statements import markup
from counterfoil.statements.findings import quoted, within
from counterfoil.statements.limits import (
    MAX_TAGS,
    MAX_WORKBOOK_CELLS,
    MAX_WORKBOOK_PARTS,
    Allowance,
)
from counterfoil.statements.text import Text

DAMAGED = "the workbook is damaged; open it and save it again, or save it as CSV"
_CELL = re.compile(r"([A-Za-z]{0,7})([1-9][0-9]{0,11})")
_ROW = re.compile(rb"</(?:\w{1,40}:)?row>")
_CELLS = "cells from A1 to the last one used"


def vetted(content: bytes, allowance: Allowance) -> bytes:
    """The workbook packed anew from its checked XML parts, so that nothing unchecked is read."""
    copy, survey = io.BytesIO(), _Survey()
    try:
        with (
            zipfile.ZipFile(io.BytesIO(content)) as source,
            zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as target,
        ):
            tags = rows = 0
            for part in _parts(source, allowance):
                with source.open(part) as stream:
                    xml = stream.read(part.file_size)
                tags += xml.count(b"<")
                within(tags, MAX_TAGS, "tags")
                rows += len(_ROW.findall(xml))
                within(rows, allowance.entries, "rows")
                survey.scan(part.filename, xml)
                # The reader gives an error such as #REF! as an empty cell, unless it is text.
                target.writestr(part.filename, xml.replace(b' t="e"', b' t="str"'))
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError, OverflowError):
        raise Invalid(DAMAGED) from None
    within(survey.shared_text(), allowance.unpacked_bytes, "characters in its cells")
    return copy.getvalue()


def _parts(source: zipfile.ZipFile, allowance: Allowance) -> list[zipfile.ZipInfo]:
    within(len(source.infolist()), MAX_WORKBOOK_PARTS, "parts")
    parts = {p.filename: p for p in source.infolist() if p.filename.endswith((".xml", ".rels"))}
    if "xl/workbook.xml" not in parts:
        raise Invalid("the file is a zip archive, but not an xlsx workbook; unpack it first")
    within(
        sum(p.file_size for p in parts.values()), allowance.unpacked_bytes, "bytes when unpacked"
    )
    # Other methods unpack without a bound on each step, and no spreadsheet writes them.
    if {p.compress_type for p in parts.values()} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise Invalid(DAMAGED)
    return list(parts.values())


class _Survey(ContentHandler):
    """Measures how much memory the sheets will take."""

    def __init__(self) -> None:
        self._earlier_cells = 0
        self._row = self._column = self._height = self._width = self._count = 0
        self._lengths: list[int] = []
        self._uses: Counter[int] = Counter()
        self._in_string = self._is_shared = self._lists_sheets = False
        self._place = (0, 0)
        self._value: str | None = None
        self._sheets: set[str] = set()

    def scan(self, name: str, xml: bytes) -> None:
        self._lists_sheets = name.casefold().endswith("workbook.xml.rels")
        self._sheets.clear()
        self._earlier_cells += self._height * self._width
        self._row = self._column = self._height = self._width = 0
        try:
            markup.parse(Text(xml, "utf-8-sig").chunks(), self)
        except Invalid as error:
            raise Invalid(f"the workbook's part {quoted(name)}, {error.message}") from None

    def shared_text(self) -> int:
        """A shared string is stored once, but copied into every cell that uses it."""
        return sum(self._uses[index] * length for index, length in enumerate(self._lengths))

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        name = markup.local_name(name)
        if name == "c":
            self._move_to(attrs.get("r"))
            self._is_shared = attrs.get("t") == "s"
        elif name in ("v", "is"):
            self._count += 1
            self._height, self._width = (
                max(self._height, self._place[0]),
                max(self._width, self._place[1]),
            )
            area = self._earlier_cells + self._height * self._width
            within(max(area, self._count), MAX_WORKBOOK_CELLS, _CELLS)
            self._value = "" if self._is_shared and name == "v" else None
        elif name == "row":
            self._row, self._column = _position(attrs["r"])[0] if "r" in attrs else self._row + 1, 0
        elif name == "si":
            self._lengths.append(0)
            self._in_string = True
        elif name == "sst":
            if self._lengths:
                raise ValueError("a second table of strings")
            within(int(attrs.get("uniqueCount", "0")), MAX_WORKBOOK_CELLS, "strings")
        elif name == "sheet" or (name == "Relationship" and self._lists_sheets):
            self._note_sheet(name, attrs)

    def characters(self, content: str) -> None:
        if self._in_string:
            self._lengths[-1] += len(content)
        if self._value is not None:
            self._value = self._value[:20] + content

    def endElement(self, name: str) -> None:
        if self._value is not None:
            self._uses[int(self._value or 0)] += 1
            self._value = None
        elif self._in_string and markup.local_name(name) == "si":
            self._in_string = False

    def _note_sheet(self, name: str, attrs: AttributesImpl) -> None:
        """A sheet is read once for each time that it is listed, but measured only once."""
        if name == "sheet":
            keys = [value for key, value in attrs.items() if key.endswith(":id")]
        else:
            path = attrs.get("Target", "").casefold().replace("\\", "/")
            keys = ["/".join(path.split("/")[-2:])]
        for key in keys:
            if key in self._sheets:
                raise ValueError("a sheet that is listed twice")
            self._sheets.add(key)

    def _move_to(self, address: str | None) -> None:
        self._place = _position(address) if address else (self._row, self._column + 1)
        self._column = self._place[1]


def _position(address: str) -> tuple[int, int]:
    match = _CELL.fullmatch(address)
    if not match:
        raise ValueError("not a cell's address")
    column = 0
    for letter in match[1].upper():
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(match[2]), column
