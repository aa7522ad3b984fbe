import re

import pytest

from tests.support.statements import MARCH, cents, movements, read, refused, sample

FILE = sample("march.xml")


def test_later_versions_with_prefixes_read_alike():
    text = FILE.replace("001.02", "001.08").replace("<Sts>BOOK", "<Sts><Cd>BOOK</Cd>")
    text = re.sub(r"<Nm>.*?</Nm>", r"<Pty>\g<0></Pty>", text).replace("xmlns=", "xmlns:c=")

    assert read(re.sub(r"<(/?)(?=[A-Z])", r"<\1c:", text)) == read(FILE)


def test_a_reversal_keeps_the_sign_that_it_states():
    reading = read(FILE.replace("<Sts>", "<RvslInd>true</RvslInd><Sts>"))

    assert movements(reading) == MARCH
    assert {entry.category for entry in reading.entries} == {"reversal"}


def test_a_batch_is_one_entry_with_all_its_references():
    other = '<Refs><EndToEndId>INV-18</EndToEndId></Refs><Amt Ccy="EUR">40.00</Amt>'
    text = FILE.replace("</TxDtls>", f"</TxDtls><TxDtls>{other}</TxDtls>", 1)

    reading = read(text.replace("<NtryDtls>", "<AcctSvcrRef>B-9</AcctSvcrRef><NtryDtls>", 1))

    assert movements(reading) == MARCH
    assert reading.entries[0].references == ("B-9", "INV-17", "INV-18")


def test_a_pending_entry_is_left_out_with_a_warning():
    reading = read(FILE.replace("BOOK", "PDNG", 1))

    assert cents(reading) == [-7710, -120050]
    assert "line 13: an entry of 2340.00 EUR is 'PDNG'" in reading.warnings[1]


def test_the_previous_closing_balance_serves_as_the_opening():
    assert read(FILE.replace("OPBD", "PRCD")) == read(FILE)


def test_a_booking_time_keeps_the_day_of_the_banks_zone():
    text = FILE.replace("<Dt>2025-03-03</Dt>", "<DtTm>2025-03-03T00:30:00+01:00</DtTm>")
    same = FILE.replace("<Dt>2025-03-03</Dt>", "<DtTm>2025-03-02T23:30:00Z</DtTm>")

    assert movements(read(text)) == MARCH
    assert read(text).entries[0].at == read(same).entries[0].at is not None


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("77.10", "77.105", "EUR has 2 decimals"),
        ("77.10", "-77.10", "not an amount"),
        ("77.10", "NaN", "not an amount"),
        ("DBIT", "", "not CRDT or DBIT"),
        ("2025-03-14", "2025-02-30", "not a date"),
    ],
)
def test_an_entry_that_cannot_be_read_is_refused_with_its_line(old, new, cause):
    error = refused(FILE.replace(old, new))

    assert cause in error.message
    assert error.details == {"line": 22}


def test_another_camt_message_is_refused():
    assert "not in a camt.053 statement" in refused(FILE.replace("Stmt>", "Ntfctn>")).message
