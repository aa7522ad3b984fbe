import gzip
import tracemalloc
import zipfile
from dataclasses import replace

import pytest

from counterfoil.domain.errors import TooLarge
from counterfoil.statements import building, limits, reader
from counterfoil.statements.limits import UPLOAD
from counterfoil.statements.tables import rows
from tests.support.statements import read, refused, sample, workbook, workbook_parts, zipped

MIB = 2**20
SHEET = "xl/worksheets/sheet1.xml"
TABLE = [["Date", "Amount (EUR)"], ["2025-03-03", 5]]
LAUGHS = '<!DOCTYPE x [<!ENTITY a0 "ha">{}]>'.format(
    "".join(f'<!ENTITY a{n + 1} "{f"&a{n};" * 10}">' for n in range(9))
)


def limit_met(content):
    return refused(content, TooLarge).details["limit"]


def test_a_file_may_be_as_large_as_the_limit_and_no_larger():
    text = sample("march.csv").encode()
    full = (text + (b" " * 9999 + b"\n") * 500)[: UPLOAD.file_bytes]

    assert read(full) == read(text)
    assert "4 MiB; compress it with gzip" in refused(full + b" ", TooLarge).message


def test_a_gzip_bomb_is_refused_without_being_unpacked():
    bomb = gzip.compress(bytes(MIB)) * 3000
    tracemalloc.start()
    try:
        assert limit_met(bomb) == UPLOAD.unpacked_bytes
        assert tracemalloc.get_traced_memory()[1] < 1.25 * UPLOAD.unpacked_bytes
    finally:
        tracemalloc.stop()


def claiming(size):
    """A workbook whose directory gives that size for its last part, the sheet."""
    content = workbook(TABLE)
    at = content.rindex(b"PK\x01\x02") + 24
    return content[:at] + size.to_bytes(4, "little") + content[at + 4 :]


def test_a_workbook_that_would_unpack_too_large_is_refused():
    assert limit_met(claiming(4000 * MIB)) == UPLOAD.unpacked_bytes


def test_a_workbook_that_understates_its_size_is_refused():
    assert "damaged" in refused(claiming(10)).message


def test_a_workbook_packed_by_an_unbounded_method_is_refused():
    assert "damaged" in refused(zipped(workbook_parts(TABLE), zipfile.ZIP_BZIP2)).message


def test_a_workbook_of_too_many_parts_is_refused():
    parts = workbook_parts(TABLE) | {f"{n}.xml": "<a/>" for n in range(limits.MAX_WORKBOOK_PARTS)}

    assert limit_met(zipped(parts)) == limits.MAX_WORKBOOK_PARTS


def test_one_far_cell_cannot_claim_the_memory_of_all_before_it():
    sheet = '<row><c r="A1"><v>1</v></c></row><row><c r="XFD1048576"><v>1</v></c></row>'

    assert limit_met(workbook(sheet)) == limits.MAX_WORKBOOK_CELLS


@pytest.mark.parametrize(
    ("part", "old", "new"),
    [("xl/workbook.xml", '"r2"', '"r1"'), ("xl/_rels/workbook.xml.rels", "sheet2", "SHEET1")],
)
def test_one_sheet_cannot_be_listed_many_times(part, old, new):
    parts = workbook_parts(TABLE, TABLE)

    assert "damaged" in refused(zipped(parts | {part: parts[part].replace(old, new)})).message


def test_one_long_string_cannot_be_multiplied_by_its_uses():
    parts = workbook_parts('<row><c t="s"><v>0</v></c></row>' * 5000)
    parts["xl/sharedStrings.xml"] = f"<sst><si><t>{'x' * 30_000}</t></si></sst>"

    assert limit_met(zipped(parts)) == UPLOAD.unpacked_bytes


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
@pytest.mark.parametrize("name", ["march.xml", "march-card.ofx"])
def test_entities_are_never_expanded(name, encoding):
    text = sample(name).replace("?>", f"?>{LAUGHS}", 1).replace("Lunch", "&a9;")

    assert "DOCTYPE" in refused(text.encode(encoding)).message


def test_entities_are_never_expanded_in_a_workbook():
    parts = workbook_parts(TABLE)
    parts[SHEET] = LAUGHS + parts[SHEET].replace("Date", "&a9;")

    assert "DOCTYPE" in refused(zipped(parts)).message


def test_an_external_entity_is_never_fetched(tmp_path):
    (note := tmp_path / "note.txt").write_text("private")
    declaration = f'?><!DOCTYPE x [<!ENTITY note SYSTEM "{note.as_uri()}">]>'

    text = sample("march.xml").replace("?>", declaration).replace("Lunch", "&note;")

    assert "DOCTYPE" in refused(text).message


@pytest.mark.parametrize("name", ["march.sta", "march.xml", "march.bai2", "march.ofx", "march.csv"])
def test_an_endless_line_is_refused(name):
    assert limit_met(sample(name).replace("Lunch", "x" * 200_000)) == limits.MAX_LINE_LENGTH


@pytest.mark.parametrize("name", ["march.sta", "march.xml", "march.bai2", "march.ofx", "march.csv"])
def test_every_reader_counts_its_entries(name, monkeypatch):
    monkeypatch.setattr(building, "MAX_ENTRIES", 2)
    monkeypatch.setattr(rows, "MAX_ENTRIES", 2)

    assert limit_met(sample(name)) == 2


@pytest.mark.parametrize(
    ("start", "piece", "limit"),
    [
        ("Date,Amount", "\n", limits.MAX_LINES),
        ("Date,Amount\n", ",", limits.MAX_COLUMNS),
        ("Date,Amount\n", "note\n", limits.MAX_OTHER_ROWS),
        ("<Document>", "<", limits.MAX_TAGS),
        ("", ":60F:C250228EUR0,\n", limits.MAX_STATEMENTS),
    ],
)
def test_too_many_of_anything_are_refused(start, piece, limit):
    assert limit_met(gzip.compress((start + piece * (limit + 1)).encode(), 1)) == limit


@pytest.mark.parametrize(
    ("start", "unreadable"),
    [
        ("Date,Amount\n", "2025-13-45,x\n"),
        (":20:A\n:25:1\n", ":61:x\n"),
        ("01,A,B,250101,0600,1,,,2/\n", "16,x\n"),
        ("<c:Document>", "</c:Ntry>"),
        ("<OFX>", "<stmttrn>"),
    ],
)
def test_too_many_entries_are_refused_before_the_first_is_read(start, unreadable):
    content = (start + unreadable * (UPLOAD.entries + 100)).encode()

    assert limit_met(content) == UPLOAD.entries


def test_too_many_rows_of_a_workbook_are_refused_before_the_first_is_read():
    assert limit_met(workbook("</row>" * (UPLOAD.entries + 1))) == UPLOAD.entries


def test_a_file_may_have_as_many_entries_as_its_allowance():
    content = sample("march.sta").encode()

    assert len(reader.read(content, allowance=replace(UPLOAD, entries=3)).entries) == 3
    with pytest.raises(TooLarge, match="more than 2 entries"):
        reader.read(content, allowance=replace(UPLOAD, entries=2))


def test_xml_may_not_be_deep_or_have_endless_names():
    assert "nested more than" in refused("<a>" * 100).message
    assert "not an element" in refused(f"<{'a' * 1000}/>").message
    assert limit_met(f'<a b="{"c" * 200_000}"/>') == limits.MAX_LINE_LENGTH


def test_warnings_and_descriptions_are_bounded():
    reading = read(sample("march.csv").replace("Lunch", "x" * 5000) + "note\n" * 130)

    assert len(reading.entries[1].description) == limits.MAX_DESCRIPTION_LENGTH
    assert reading.warnings[limits.MAX_WARNINGS :] == ("and 30 more warnings",)
