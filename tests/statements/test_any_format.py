"""What holds whichever format a file is in."""

import codecs
import gzip
import unicodedata

import pytest

from counterfoil.domain.errors import Invalid
from counterfoil.statements import options
from tests.support.statements import MARCH, cents, movements, read, refused, sample, zipped

FORMATS = {
    "march.sta": "mt940",
    "march.xml": "camt053",
    "march.bai2": "bai2",
    "march.ofx": "ofx",
    "march-card.ofx": "ofx",
    "march.csv": "csv",
}
SAVED = {
    "byte-order mark": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf-16": lambda text: text.encode("utf-16"),
    "utf-16 with no mark": lambda text: text.encode("utf-16-be"),
    "utf-32": lambda text: text.encode("utf-32"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "decomposed accents": lambda text: unicodedata.normalize("NFD", text),
    "crlf": lambda text: text.replace("\n", "\r\n"),
    "cr": lambda text: text.replace("\n", "\r"),
    "empty lines": lambda text: "\n" + text.replace("\n", "\n\n"),
    "no last line end": str.rstrip,
    "gzip": lambda text: gzip.compress(text.encode()),
}


@pytest.mark.parametrize("name", FORMATS)
def test_the_format_is_told_from_the_content(name):
    reading = read(sample(name))

    assert (reading.format, reading.warnings) == (FORMATS[name], ())
    assert cents(reading) == [amount for _, amount in MARCH]
    assert [(e.reference, e.description) for e in reading.entries] == [
        ("INV-17", "Müller & Söhne Invoice 17, March"),
        ("CARD-0042", "Café Noël Lunch"),
        ("SW-2025-03", "Stadtwerke Power"),
    ]


@pytest.mark.parametrize("name", [name for name in FORMATS if name != "march.bai2"])
def test_entries_have_their_booking_dates(name):
    assert movements(read(sample(name))) == MARCH


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("name", FORMATS)
def test_how_a_file_was_saved_does_not_matter(name, way):
    assert read(SAVED[way](sample(name))) == read(sample(name))


@pytest.mark.parametrize("name", ["march.sta", "march.xml", "march.bai2"])
def test_balances_that_do_not_add_up_are_a_warning_with_the_difference(name):
    text = sample(name).replace("2062,40", "2062,45").replace("2062.40", "2062.45")

    reading = read(text.replace("206240", "206245"))

    assert [str(gap) for gap in reading.differences] == ["0.05 EUR"]
    assert "a difference of 0.05 EUR" in reading.warnings[0]


@pytest.mark.parametrize("name", ["march.xml", "march.bai2", "march.ofx", "march-card.ofx"])
def test_a_file_that_is_cut_short_is_refused(name):
    text = sample(name)

    assert "cut short" in refused(text[: text.index("Lunch")]).message


def test_a_declared_encoding_is_used():
    text = sample("march.xml").replace("UTF-8", "ISO-8859-2").replace("Café Noël", "Łódź")

    assert read(text.encode("iso8859-2")).entries[1].description == "Łódź Lunch"


def test_a_detected_code_page_is_named_in_a_warning():
    text = "Date,Description,Amount\n2025-03-03,Оплата по счету за услуги связи,5.00\n"

    reading = read(text.encode("cp1251"), currency="EUR")

    assert reading.entries[0].description == "Оплата по счету за услуги связи"
    assert "read as cp1251" in reading.warnings[0]


def test_the_caller_can_name_the_encoding():
    text = sample("march.csv").replace("Café Noël", "Łódź")

    assert (
        read(text.encode("cp1250"), encoding="windows-1250").entries[1].description == "Łódź Lunch"
    )


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "is empty"),
        (b" \r\n", "is empty"),
        (b"%PDF-1.7", "a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "save it as plain xlsx"),
        (b"<html><body>Please log in</body></html>", "no camt.053 statement"),
        (b"Dear customer,\nthank you.", "no header with both a date and an amount"),
        (gzip.compress(b"Date,Amount\n", mtime=0)[:-6], "damaged or cut short"),
        (gzip.compress(gzip.compress(b"Date,Amount\n", mtime=0), mtime=0), "compress it once"),
        (zipped({"march.xml": "<Document/>"}), "unpack it first"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_no_statement_is_refused_with_the_cause(content, cause):
    assert cause in refused(content).message


@pytest.mark.parametrize(
    ("option", "value"),
    [
        ("currency", "dollars"),
        ("date_order", "dym"),
        ("decimal", "dot-dash"),
        ("encoding", "zlib"),
        ("columns", "Posted"),
        ("columns", "when=Posted"),
        ("columns", "date=1,date=2"),
    ],
)
def test_a_wrong_option_is_named(option, value):
    with pytest.raises(Invalid) as caught:
        options.parse(**{option: value})

    assert caught.value.details == {"option": option}


@pytest.mark.parametrize("name", ["march.sta", "march.bai2", "march.csv", "stripe-dashboard.csv"])
def test_a_file_that_has_lost_its_line_ends_is_not_read_as_empty(name):
    assert refused(sample(name).replace("\n", "")).message


def test_a_table_on_one_line_is_told_how_to_keep_its_line_ends():
    assert "--data-binary" in refused("Date,Amount,Currency,Text2025-11-03,5.00,USD,a").message
