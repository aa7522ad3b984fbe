import csv
import io

import pytest

from tests.support.statements import MARCH, cents, movements, read, refused, sample

FILE = sample("march.csv")
ROWS = list(csv.reader(io.StringIO(FILE)))


def table(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def of_amounts(*written):
    return table([["Date", "Amount"], *(["2025-03-03", amount] for amount in written)])


def of_dates(*written):
    return table([["Date", "Amount (EUR)"], *([day, "1.00"] for day in written)])


VARIATIONS = {
    "semicolons": table(ROWS, delimiter=";"),
    "tabs": table(ROWS, delimiter="\t"),
    "bars": table(ROWS, delimiter="|"),
    "all quoted": table(ROWS, quoting=csv.QUOTE_ALL),
    "separator line": "sep=;\n" + table(ROWS, delimiter=";"),
    "upper case": table([[name.upper() for name in ROWS[0]], *ROWS[1:]]),
    "columns reversed": table(row[::-1] for row in ROWS),
    "padded cells": table([f" {cell}\xa0" for cell in row] for row in ROWS),
    "empty columns": table(["", *row, ""] for row in ROWS),
    "title": 'Statement, "March\nAccount;123\n\n' + FILE,
    "empty rows": FILE.replace("\n", "\n,,,,,,\n\n"),
    "totals row": FILE + "Total,,,,1062.40,,\n",
    "bare total": FILE + ",,,,1062.40,,\n",
    "header repeated": table([*ROWS[:2], ROWS[0], *ROWS[2:]]),
    "protected cells": FILE.replace("INV-17", '"=""INV-17"""'),
}


@pytest.mark.parametrize("variation", VARIATIONS)
def test_a_table_as_people_have_it_reads_as_the_clean_one(variation):
    assert read(VARIATIONS[variation]) == read(FILE)


@pytest.mark.parametrize(
    "written",
    [
        *("2,340.00", "2.340,00", "2 340,00", "2\u202f340,00", "2'340.00", "2340", "+2340.0"),
        *("€2,340.00", "2.340,00 €", "EUR 2340.00", "2340.00 CR", "2.34E+03", "2339.9999999999995"),
    ],
)
def test_money_in_has_many_spellings(written):
    assert cents(read(of_amounts(written), currency="EUR")) == [234000]


@pytest.mark.parametrize(
    "written",
    [
        "-77,10",
        "(77.10)",
        "77.10-",
        "−77.10",
        "-€77.10",
        "€-77.10",
        "(€ 77,10)",
        "77.10 DR",
        "'-77.1",
    ],
)
def test_money_out_has_many_spellings(written):
    assert cents(read(of_amounts(written), currency="EUR")) == [-7710]


@pytest.mark.parametrize(
    "written",
    [
        "NaN",
        "n/a",
        "#REF!",
        "about 5",
        "5k",
        "--5",
        "(5",
        "1,23,4",
        "12,-",
        "1.0001",
        "£5",
        "1e99",
        "",
    ],
)
def test_what_is_no_amount_is_refused_with_its_line(written):
    text = table([["Date", "Currency", "Amount"], ["2025-03-03", "EUR", written]])

    assert refused(text).details["line"] == 2


def test_three_digits_after_a_mark_need_evidence_or_the_option():
    assert refused(of_amounts("5", "1.234"), currency="EUR").details == {
        "line": 3,
        "option": "decimal",
    }
    assert cents(read(of_amounts("1.234", "5,10"), currency="EUR")) == [123400, 510]
    assert cents(read(of_amounts("1.234"), currency="KWD", decimal="point")) == [1234]
    assert cents(read(of_amounts("1,234"), currency="JPY")) == [1234]


def test_two_decimal_marks_in_one_file_are_refused():
    assert "another decimal mark" in refused(of_amounts("1.50", "2,50"), currency="EUR").message


@pytest.mark.parametrize("written", ["5.00", "$5.00"])
def test_a_currency_is_never_assumed(written):
    assert refused(of_amounts(written)).details == {"line": 2, "option": "currency"}
    assert read(of_amounts(written), currency="cad").statements[0].currency == "CAD"


@pytest.mark.parametrize(
    "written",
    [
        *("2025/3/14", "20250314", "14.03.2025", "14.3.25", "14/03/2025", "3/14/25", "14-Mar-25"),
        *("March 14th, 2025", "Fri, 14 Mar 2025", "14. März 2025", "14 mars 2025", "2025年3月14日"),
        *("2025-03-14T23:30:00-08:00", "3/14/2025 11:30 PM", "45730", "20250314.0"),
    ],
)
def test_a_date_has_many_spellings(written):
    assert movements(read(of_dates(written))) == [("2025-03-14", 100)]


def test_an_ambiguous_date_is_refused_naming_the_line_and_the_option():
    error = refused(of_dates("03/03/2025", "03/04/2025"))

    assert error.message == (
        "line 3: '03/04/2025' may be 2025-03-04 or 2025-04-03; "
        "set the option date_order (--date-order) to dmy or mdy"
    )


@pytest.mark.parametrize(
    ("order", "other", "day"),
    [("dmy", "13/04/2025", "2025-04-03"), ("mdy", "04/13/2025", "2025-03-04")],
)
def test_the_option_or_any_other_date_settles_the_order(order, other, day):
    assert movements(read(of_dates("03/04/2025"), date_order=order))[0][0] == day
    assert movements(read(of_dates("03/04/2025", other)))[0][0] == day


@pytest.mark.parametrize("second", ["04/13/2025", "31/02/2025", "soon"])
def test_a_date_that_does_not_fit_is_refused_with_its_line(second):
    assert refused(of_dates("13/04/2025", second)).details["line"] == 3


@pytest.mark.parametrize(
    ("columns", "header"),
    [("date=Wann,amount=Wie viel, netto", 'Wann,Was,"Wie viel, netto"\n'), ("date=1,amount=3", "")],
)
def test_a_mapping_names_columns_by_header_or_number(columns, header):
    text = header + "2025-03-03,x,5.00\n"

    assert refused(text).details["option"] == "columns"
    assert cents(read(text, columns=columns, currency="EUR")) == [500]


def test_the_amounts_header_may_give_the_currency_in_wide_brackets():
    assert read("Date,Amount（EUR）\n2025-03-03,5\n").statements[0].currency == "EUR"


def test_one_stray_byte_does_not_spoil_the_signs_in_a_utf8_file():
    content = "Date,Amount,Memo\n2025-03-03,£5,a\n2025-03-04,£6,caf".encode() + b"\xe9"

    assert [(str(e.amount), e.description) for e in read(content).entries] == [
        ("5.00 GBP", "a"),
        ("6.00 GBP", "café"),
    ]


def test_a_mapping_that_names_no_column_is_refused():
    assert "names 'Sum', which is not among 'Date'" in refused(FILE, columns="amount=Sum").message


def test_two_columns_of_one_name_are_not_chosen_between():
    text = "Date,Amount,Amount\n2025-03-03,1.00,2.00\n"

    assert refused(text, currency="EUR").details == {"line": 1, "option": "columns"}
    assert cents(read(text, currency="EUR", columns="amount=3")) == [200]


@pytest.mark.parametrize("columns", ["debit=Amount,credit=", "debit=2,credit="])
def test_a_card_export_with_positive_charges_is_mapped_as_debits(columns):
    text = of_amounts("77.10", "-500.00", "-20.00")

    assert cents(read(text, currency="USD", columns=columns)) == [-7710, 50000, 2000]


@pytest.mark.parametrize("sign", [1, -1])
def test_a_debit_with_the_rarer_sign_is_money_in_and_a_warning(sign):
    rows = [["2025-03-03", sign * amount, ""] for amount in (5, 6, -7)]

    reading = read(table([["Date", "Debit", "Credit"], *rows]), currency="EUR")

    assert cents(reading) == [-500, -600, 700]
    assert reading.warnings[0].startswith("line 4: the debit")


def test_a_column_of_sides_gives_the_sign_whatever_it_is_called():
    text = "Date,Amount,Flag\n2025-03-03,5.00,Dr\n2025-03-04,6.00,Cr\n"

    assert cents(read(text, currency="EUR")) == [-500, 600]


def test_an_unknown_column_with_only_one_side_is_asked_about():
    text = "Date,Amount (EUR),Flag\n2025-03-03,5.00,S\n"

    assert refused(text).details == {"line": 2, "option": "columns"}
    assert cents(read(text, columns="direction=3")) == [-500]
    assert cents(read(text, columns="direction=")) == [500]


@pytest.mark.parametrize(
    "text",
    [
        "Date,Amount,Memo\n2025-03-03,2,340.00,x\n",
        "Date,Amount,Memo\n2025-03-03,2,340,\n2025-03-04,5,\n",
        'Date,Memo,Amount\n2025-03-03,"open,5.00\n2025-03-04,x,6.00\n',
        'Date,Memo,Amount\n2025-03-03,"open,5.00\n2025-03-04,"x",6.00\n',
    ],
)
def test_rows_whose_columns_have_slipped_are_refused(text):
    assert "quote" in refused(text, currency="EUR").message


@pytest.mark.parametrize(
    ("row", "warning"),
    [
        ("Total,,,,999.00,,", "is not the sum of all the rows"),
        ("2025-03-31,,Total,,1062.40,EUR,", "is the total of those above it"),
        (",,,,999.00,,", "has no date"),
        ("Printed by the bank", "has no date or amount"),
        ("Pending,Shop,,,-5.00,EUR,", "is marked 'Pending'"),
    ],
)
def test_no_row_is_left_out_in_silence(row, warning):
    reading = read(f"{FILE}{row}\n")

    assert movements(reading) == MARCH
    assert reading.warnings[0].startswith("line 5: ")
    assert warning in reading.warnings[0]


def test_a_payee_called_total_is_an_entry():
    assert cents(read(f"{FILE}2025-03-31,TOTAL,,,-60.00,EUR,2002.40\n"))[-1] == -6000


def test_a_pending_row_needs_no_date():
    reading = read("Completed Date,Amount,Currency,State\n,-5.00,EUR,PENDING\n")

    assert reading.warnings[0] == "line 2: the row is marked 'PENDING', and is left out"


def test_an_overdrawn_balance_in_the_debit_column_is_no_entry():
    text = "Date,Details,Debit,Credit\n2025-03-01,Opening balance,50.00,0.00\n2025-03-03,x,,5.00\n"

    (statement,) = read(text, currency="EUR").statements

    assert (statement.opening.cents, statement.net.cents) == (-5000, 500)


@pytest.mark.parametrize("order", [(1, 2, 3), (3, 2, 1), (2, 1, 3)])
def test_a_running_balance_holds_in_any_order(order):
    assert read(table([ROWS[0], *(ROWS[place] for place in order)])).warnings == ()


def test_a_running_balance_shows_a_missing_row():
    reading = read(table([*ROWS[:2], ROWS[3]]))

    assert [str(gap) for gap in reading.differences] == ["-77.10 EUR"]
    assert reading.warnings[0].startswith("line 3: the running balance does not add up")


def test_text_that_looks_like_a_formula_or_moves_the_cursor_stays_text():
    text = FILE.replace("Lunch", "=1+1\x1b[31m\x07\u202e")

    assert read(text).entries[1].description == "Café Noël =1+1"
