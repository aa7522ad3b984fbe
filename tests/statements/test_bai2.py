import pytest

from tests.support.statements import cents, movements, read, refused, sample

FILE = sample("march.bai2")


def test_entries_are_booked_on_their_groups_date():
    assert {day for day, _ in movements(read(FILE))} == {"2025-03-14"}


@pytest.mark.parametrize("funds", ["", "0", "S,1,2,3", "V,250314,0900", "D,2,0,100,1,200"])
def test_any_funds_type_is_passed_over(funds):
    assert read(FILE.replace("234000,Z,", f"234000,{funds},")) == read(FILE)


@pytest.mark.parametrize(("code", "sign"), [("142", 1), ("699", -1), ("930", 1), ("970", -1)])
def test_the_type_code_gives_the_sign(code, sign):
    assert cents(read(FILE.replace("16,195", f"16,{code}")))[0] == sign * 234000


def test_all_records_may_stand_on_one_line():
    text = "".join(line.removesuffix("/") + "/" for line in FILE.splitlines())

    assert cents(read(text)) == cents(read(FILE))


def test_with_no_currency_the_standard_says_dollars():
    text = FILE.replace("EUR", "")

    assert read(text).statements[0].currency == "USD"
    assert read(text, currency="cad").statements[0].currency == "CAD"


def test_a_wrong_control_total_is_a_warning():
    assert "line 8: the control total is 1" in read(FILE.replace("49,668000", "49,1")).warnings[0]


def test_a_test_group_is_left_out_with_a_warning():
    reading = read(FILE.replace("BANK,1,", "BANK,4,"))

    assert reading.entries == []
    assert "marked as a test" in reading.warnings[0]


@pytest.mark.parametrize(
    ("old", "new"),
    [("7710", "77.10"), ("7710", "-7710"), ("16,475", "16,010"), ("16,475", "61,475")],
)
def test_a_record_that_cannot_be_read_is_refused_with_its_line(old, new):
    assert refused(FILE.replace(old, new)).details == {"line": 5}
