import pytest

from tests.support.statements import MARCH, cents, movements, read, refused, sample

FILE = sample("march.ofx")


@pytest.mark.parametrize("name", ["march.ofx", "march-card.ofx"])
def test_the_ledger_balance_closes_and_nothing_opens(name):
    (statement,) = read(sample(name)).statements

    assert (statement.opening, statement.closing.cents) == (None, 206240)


def test_a_purchase_and_its_fee_under_one_id_are_two_entries():
    assert movements(read(FILE.replace("SW-2025-03", "CARD-0042"))) == MARCH


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("\n", ""),
        ("</STMTTRN>", ""),
        ("&amp;", "&"),
        ("Café Noël", "<![CDATA[Café Noël]]>"),
        ("<TRNAMT>", "<!-- <TRNAMT>1 --><trnamt>"),
        ("2340.00", "+2340,00"),
        ("1200.50", "1,200.50"),
        ("20250314", "20250314235959"),
    ],
)
def test_the_liberties_that_banks_take_change_nothing(old, new):
    assert read(FILE.replace(old, new)) == read(FILE)


def test_a_late_hour_keeps_the_day_of_the_banks_zone():
    assert movements(read(FILE.replace("20250314", "20250314230000[-8:PST]"))) == MARCH


def test_an_original_currency_is_only_a_note():
    original = "<ORIGCURRENCY><CURRATE>1.1<CURSYM>USD</ORIGCURRENCY>"

    assert read(FILE.replace("Lunch", f"Lunch{original}")) == read(FILE)


def test_an_entry_in_another_currency_is_not_added_to_the_rest():
    reading = read(FILE.replace("Lunch", "Lunch<CURRENCY><CURRATE>1.1<CURSYM>USD</CURRENCY>"))

    assert [str(statement.net) for statement in reading.statements] == ["1139.50 EUR", "-77.10 USD"]


def test_a_debit_without_a_minus_is_a_warning():
    reading = read(FILE.replace("-77.10", "77.10"))

    assert cents(reading)[1] == 7710
    assert "has no minus" in reading.warnings[0]


def test_a_file_longer_than_one_read_loses_nothing():
    start, end = FILE.index("<STMTTRN>"), FILE.index("</BANKTRANLIST>")

    reading = read(FILE[:start] + FILE[start:end] * 500 + FILE[end:])

    assert reading.entries == read(FILE).entries * 500


@pytest.mark.parametrize(("old", "new"), [("-77.10", ""), ("-77.10", "1,000"), ("20250314", "0")])
def test_an_entry_that_cannot_be_read_is_refused_with_its_line(old, new):
    assert refused(FILE.replace(old, new)).details["line"] == 14


def test_an_investment_statement_is_refused():
    assert "bank or card" in refused(FILE.replace("STMTRS", "INVSTMTRS")).message
