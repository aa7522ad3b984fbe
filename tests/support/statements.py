"""Small statement files, and short ways to say what was read from them."""

import io
import zipfile
from datetime import date
from pathlib import Path
from xml.sax.saxutils import escape

import pytest

from counterfoil.domain.errors import Invalid
from counterfoil.statements import options, reader

FILES = Path(__file__).resolve().parents[1] / "statements" / "files"
MARCH = [("2025-03-03", 234000), ("2025-03-14", -7710), ("2025-03-28", -120050)]
"""The days and amounts of every file called march."""

_OFFICE = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_OFFICE}/spreadsheetml/2006/main"'
_RELATION = f"{_OFFICE}/officeDocument/2006/relationships"


def sample(name):
    return (FILES / name).read_text(encoding="utf-8")


def read(content, **chosen):
    content = content.encode() if isinstance(content, str) else content
    return reader.read(content, options.parse(**chosen))


def refused(content, error=Invalid, **chosen):
    with pytest.raises(error) as caught:
        read(content, **chosen)
    return caught.value


def movements(reading):
    return [(str(entry.booked), entry.amount.cents) for entry in reading.entries]


def cents(reading):
    return [entry.amount.cents for entry in reading.entries]


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", method) as target:
        for name, content in parts.items():
            target.writestr(zipfile.ZipInfo(name), content, method)
    return archive.getvalue()


def workbook(*sheets):
    return zipped(workbook_parts(*sheets))


def workbook_parts(*sheets):
    """Each sheet is rows of text, numbers and dates, or else the XML of its rows."""
    numbers = range(1, len(sheets) + 1)
    listed = "".join(f'<sheet name="Sheet{n}" sheetId="{n}" r:id="r{n}"/>' for n in numbers)
    parts = {
        "_rels/.rels": _relations([("officeDocument", "xl/workbook.xml")]),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATION}"><sheets>{listed}</sheets>'
        "</workbook>",
        "xl/_rels/workbook.xml.rels": _relations(
            ("worksheet", f"worksheets/sheet{n}.xml") for n in numbers
        ),
        "xl/styles.xml": f'<styleSheet {_MAIN}><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/>'
        "</cellXfs></styleSheet>",
    }
    for n, rows in enumerate(sheets, 1):
        xml = rows if isinstance(rows, str) else "".join(map(_row, rows))
        parts[f"xl/worksheets/sheet{n}.xml"] = (
            f"<worksheet {_MAIN}><sheetData>{xml}</sheetData></worksheet>"
        )
    return parts


def _relations(targets):
    listed = "".join(
        f'<Relationship Id="r{n}" Type="{_RELATION}/{kind}" Target="{target}"/>'
        for n, (kind, target) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_OFFICE}/package/2006/relationships">{listed}</Relationships>'


def _row(values):
    return f"<row>{''.join(map(_cell, values))}</row>"


def _cell(value):
    if isinstance(value, date):
        return f'<c s="1"><v>{(value - date(1899, 12, 30)).days}</v></c>'
    if isinstance(value, str):
        return f'<c t="inlineStr"><is><t>{escape(value)}</t></is></c>' if value else "<c/>"
    return f"<c><v>{value!r}</v></c>"
