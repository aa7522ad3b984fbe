import json
import os

import pytest

from tests.support.processes import counterfoil
from tests.support.statements import FILES, sample


def test_json_has_the_published_shape_even_where_the_locale_is_ascii():
    locale = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}

    done = counterfoil("statement", FILES / "march.ofx", "--json", env=os.environ | locale)

    (statement,) = json.loads(done.stdout)["statements"]
    assert (done.returncode, done.stderr) == (0, "")
    assert statement.pop("entries")[1] == {
        "date": "2025-03-14",
        "amount_cents": -7710,
        "currency": "EUR",
        "reference": "CARD-0042",
        "description": "Café Noël Lunch",
    }
    assert statement == {"currency": "EUR", "opening_cents": None, "closing_cents": 206240}


def test_a_table_goes_to_standard_output_and_a_warning_to_standard_error(tmp_path):
    (file := tmp_path / "a").write_bytes(sample("march.sta").replace("2062,40", "2062,45").encode())

    done = counterfoil("statement", file)

    assert done.returncode == 0
    assert "2025-03-14     -77.10  CARD-0042   Café Noël Lunch\n" in done.stdout
    assert done.stderr.startswith("warning: statement 1 does not add up")


@pytest.mark.parametrize(
    ("arguments", "status", "said"),
    [
        (["a.csv", "--currency", "eur", "--date-order", "dmy"], 0, "2025-04-03"),
        (["a.csv", "--currency", "eur"], 1, "line 2: '03/04/2025' may be"),
        (["a.csv", "--date-order", "backwards"], 2, "backwards"),
        (["missing.csv"], 1, "missing.csv: No such file"),
    ],
)
def test_the_exit_status_tells_a_bad_file_from_wrong_usage(tmp_path, arguments, status, said):
    (tmp_path / "a.csv").write_text("Date,Amount\n03/04/2025,5.00\n")

    done = counterfoil("statement", *arguments, cwd=tmp_path)

    assert done.returncode == status
    assert said in (done.stderr if status else done.stdout)
    assert "Traceback" not in done.stderr
