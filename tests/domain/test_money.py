from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from counterfoil.domain.money import AMOUNT_LIMIT, Money

amounts = st.integers(0, AMOUNT_LIMIT - 1)


@pytest.mark.parametrize(
    ("major", "currency", "cents"),
    [("19.99", "USD", 1999), ("1500", "JPY", 1500), ("1.500", "KWD", 1500), ("1E+2", "EUR", 10000)],
)
def test_major_units_follow_the_currencys_decimals(major, currency, cents):
    assert Money.from_major(Decimal(major), currency) == Money(cents, currency)


@pytest.mark.parametrize(
    ("major", "currency", "cause"),
    [
        ("19.999", "USD", "2 decimals"),
        ("0.5", "JPY", "no decimals"),
        ("1e-999999999", "USD", "2 decimals"),
        ("1e999999999", "USD", "must be below"),
        ("NaN", "USD", "not a number"),
    ],
)
def test_an_amount_is_never_rounded(major, currency, cause):
    with pytest.raises(ValueError, match=cause):
        Money.from_major(Decimal(major), currency)


@given(amounts, st.sampled_from(["USD", "JPY", "KWD", "ETH"]))
def test_major_units_read_back_exactly(cents, currency):
    assert Money.from_major(Money(cents, currency).major, currency).cents == cents


def test_floats_and_mixed_currencies_are_refused():
    with pytest.raises(TypeError, match="whole minor units"):
        Money(1.0, "USD")
    with pytest.raises(TypeError, match="cannot be combined"):
        Money(1, "USD") + Money(1, "EUR")


@given(amounts, st.lists(st.integers(1, 10_000), min_size=1, max_size=8))
def test_a_split_loses_no_cent_and_is_within_one_of_fair(cents, weights):
    parts, total = Money(cents, "USD").split(weights), sum(weights)

    assert sum(part.cents for part in parts) == cents
    assert all(
        abs(p.cents * total - cents * w) < total for p, w in zip(parts, weights, strict=True)
    )


def test_a_share_rounds_half_up():
    assert [Money(cents, "USD").share(250).cents for cents in (19, 20, 59, 60)] == [0, 1, 1, 2]
