import csv
import io
from decimal import Decimal

import pytest

from counterfoil.service import spreadsheets


def written(*cells):
    content = spreadsheets.write(["column"] * len(cells), [cells])
    return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))[1]


@pytest.mark.parametrize("text", ["=1+1", "+1", "-5", "@A1", "\tx", "\rx", "  =A1", "＝A1"])
def test_text_that_a_spreadsheet_would_run_stays_text(text):
    assert written(text) == [f"'{text}"]


def test_amounts_stay_numbers_with_their_sign_and_every_digit():
    cells = written(-1999, 10**24, Decimal("-19.90"), Decimal("1e-18"))

    assert cells == ["-1999", str(10**24), "-19.90", "0.000000000000000001"]


def test_ordinary_text_comes_back_unchanged():
    assert written('Müller, "Söhne"\n#7', "a-b=c", None) == ['Müller, "Söhne"\n#7', "a-b=c", ""]


def test_the_file_has_a_byte_order_mark_and_ends_its_lines_with_crlf():
    assert spreadsheets.write(["é", "b"], [(1, 2)]) == "\ufeffé,b\r\n1,2\r\n".encode()
