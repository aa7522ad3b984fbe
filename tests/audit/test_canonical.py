import json
from decimal import Decimal

import pytest
import rfc8785
from hypothesis import example, given, settings
from hypothesis import strategies as st

from counterfoil.audit.canonical import MAX_SAFE_INTEGER, canonical, dumps, exact, loads, portable
from counterfoil.audit.events import chain_hash


def json_values(integers):
    text = st.text() | st.text('"\\:,[]1.e\x7f\u2028\ufb33\U0001f602')
    leaves = st.none() | st.booleans() | integers | text
    leaves |= st.floats(allow_nan=False, allow_infinity=False)
    return st.recursive(leaves, lambda v: st.lists(v) | st.dictionaries(text, v), max_leaves=12)


def test_the_published_vectors(shared_data):
    inputs = sorted((shared_data / "jcs/input").glob("*.json"))

    assert inputs
    for path in inputs:
        expected = (shared_data / "jcs/output" / path.name).read_bytes()
        assert canonical(json.loads(path.read_bytes())) == expected, path.name


@settings(max_examples=500)
@given(json_values(st.integers(-MAX_SAFE_INTEGER, MAX_SAFE_INTEGER)))
@example({"\ufb33": 1, "\U0001f602": 2})
@example([1.0, -0.0, 1e21, 1e-7, {"a": 1e16}])
def test_the_fast_path_gives_the_librarys_bytes(value):
    assert canonical([value]) == rfc8785.dumps([value])


def test_an_integer_that_readers_would_round_is_hashed_as_a_string():
    value = [MAX_SAFE_INTEGER, MAX_SAFE_INTEGER + 1, -(10**23)]

    assert canonical(value) == b'[9007199254740991,"9007199254740992","-100000000000000000000000"]'


@given(json_values(st.integers(-(10**30), 10**30)))
def test_large_integers_survive_storing_and_hashing(value):
    spelt, paths = portable([value])

    assert loads(dumps([value])) == [value]
    assert exact(loads(dumps(spelt)), paths) == [value]


def test_a_decimal_is_written_as_an_exact_number():
    assert dumps([Decimal("19.90"), Decimal("1E+3")]) == b"[19.90,1000]"


@pytest.mark.parametrize("value", [float("nan"), float("inf"), "\ud800"])
def test_what_has_no_canonical_form_is_refused(value):
    with pytest.raises(ValueError):  # noqa: PT011  # the wording is the library's
        canonical(value)


def test_the_check_value_of_the_chain_hash():
    expected = "cdab067e9f3beb32d1252cfd63e492592fecbf591b0d08cadb24bb17f3864246"

    assert chain_hash({"b": 1, "a": "x"}, None).hex() == expected
