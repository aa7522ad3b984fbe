from datetime import date

import pytest

from tests.support.statements import (
    MARCH,
    cents,
    movements,
    read,
    refused,
    workbook,
    workbook_parts,
    zipped,
)

HEADER = ["Date", "Reference", "Amount", "Currency"]
ROWS = [
    [date(2025, 3, 3), 123456789012345, 2340, "EUR"],
    [date(2025, 3, 14), "CARD-0042", -77.1, "EUR"],
    ["28.03.2025", "SW-2025-03", "1.200,50-", "EUR"],
]


def test_cells_may_be_dates_numbers_or_text():
    reading = read(workbook([HEADER, *ROWS]))

    assert (reading.format, movements(reading), reading.warnings) == ("xlsx", MARCH, ())
    assert reading.entries[0].reference == "123456789012345"


def test_a_title_a_margin_and_a_total_change_nothing():
    rows = [["March"], [], HEADER, [], *ROWS, ["Total", "", 2340 - 77.1 - 1200.5]]

    assert read(workbook([["", *row] for row in rows])) == read(workbook([HEADER, *ROWS]))


def test_a_formulas_binary_noise_is_not_taken_for_decimals():
    rows = [[date(2025, 3, 3), "", value, "EUR"] for value in (1000.1 - 1000, 0.1 + 0.2 - 0.3)]

    assert cents(read(workbook([HEADER, *rows]))) == [10, 0]


def test_a_fraction_of_a_cent_is_refused_with_its_sheet_and_row():
    error = refused(workbook([[], HEADER, [date(2025, 3, 3), "", 1.005, "EUR"]]))

    assert error.message.startswith("sheet 'Sheet1', line 3: '1.005' is not an amount")


def test_every_sheet_is_read_or_named_in_a_warning():
    reading = read(workbook([["Notes"]], [HEADER, ROWS[0]], [HEADER, *ROWS[1:]]))

    assert movements(reading) == MARCH
    assert reading.warnings == ("the sheet 'Sheet1' has no table of entries, and is left out",)


def test_an_error_cell_is_not_taken_for_an_empty_one():
    parts = workbook_parts([["Date", "Debit", "Credit"], ["2025-03-03", 7, 5]])
    name = "xl/worksheets/sheet1.xml"
    parts[name] = parts[name].replace("<c><v>7</v>", '<c t="e"><v>#REF!</v>')

    assert "'#REF!' is not an amount" in refused(zipped(parts), currency="EUR").message


@pytest.mark.parametrize(("style", "value"), [("14", "-1e20"), ("46", "1e14")])
def test_a_date_or_duration_beyond_any_calendar_is_refused(style, value):
    parts = workbook_parts(f'<row><c s="1"><v>{value}</v></c></row>')
    parts["xl/styles.xml"] = parts["xl/styles.xml"].replace('"14"', f'"{style}"')

    assert "damaged" in refused(zipped(parts)).message


def test_a_workbook_that_is_cut_short_is_refused():
    assert "damaged" in refused(workbook([HEADER, *ROWS])[:-40]).message
