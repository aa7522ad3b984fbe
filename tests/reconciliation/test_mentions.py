import pytest

from tests.support.matching import item, outcome

APART = {"A/": "provider_missing", "/x": "ledger_missing"}


@pytest.mark.parametrize(
    ("booked", "written"),
    [
        ("INV-2025-001", "inv 2025 001"),
        ("INV/2025/001", "INV2025001"),
        ("INV 1001", "inv-1001"),
        ("RF18539007547034", "RF18 5390 0754 7034"),
        ("RF18 5390 0754 7034", "RF18539007547034"),
        ("1043", "#1043"),
        ("order_77", "Order no: order 77."),
    ],
)
def test_spaces_and_punctuation_do_not_make_another_reference(booked, written):
    ledger = [item("A", 500, booked), item("B", 500, "other")]
    expected = {"A/x": "reference", "B/": "provider_missing"}

    assert outcome(ledger, [item("x", 500, written)]) == expected
    assert outcome(ledger, [item("x", 500, description=f"Acme Ltd {written} thanks")]) == expected


def test_the_exact_spelling_counts_before_another():
    ledger = [item("A", 500, "INV-1-23"), item("B", 500, "INV-12-3")]

    found = outcome(ledger, [item("x", 500, "INV-12-3")])

    assert found == {"A/": "provider_missing", "B/x": "reference"}


@pytest.mark.parametrize(
    ("booked", "text"),
    [
        ("INV-10", "INV-100"),
        ("INV-100", "INV-100-2"),
        ("2025", "paid 2025-11-03"),
        ("rent", "rent for 2025"),
        ("12", "flat 12"),
    ],
)
def test_a_part_of_a_number_or_a_plain_word_is_no_reference(booked, text):
    assert outcome([item("A", 500, booked)], [item("x", 500, day=20, description=text)]) == APART


def test_a_reference_inside_a_longer_one_does_not_count():
    ledger = [item("A", 500, "1042"), item("B", 500, "INV-1042")]

    found = outcome(ledger, [item("x", 500, description="Paying INV 1042")])

    assert found == {"A/": "provider_missing", "B/x": "reference"}


@pytest.mark.parametrize(
    ("references", "text"),
    [
        (["INV-1, INV-2"], ""),
        (["INV-1 INV-2"], ""),
        ([], "Paying INV-1/INV-2."),
        ([], "INV-1+INV-2"),
        (["INV-1"], "and also INV-2"),
    ],
)
def test_one_payment_may_name_its_invoices_in_any_way(references, text):
    ledger = [item("A", 600, "INV-1"), item("B", 400, "INV-2")]

    found = outcome(ledger, [item("x", 1000, *references, description=text)])

    assert found == {"AB/x": "reference_total"}


@pytest.mark.parametrize(
    ("cents", "currency", "reason"),
    [(450, "USD", "amount_mismatch"), (500, "EUR", "currency_mismatch")],
)
def test_a_wrong_payment_for_an_order_in_the_text_is_one_discrepancy(cents, currency, reason):
    record = item("x", cents, currency=currency, description="Payment for order-7001")

    assert outcome([item("A", 500, order_id="order-7001")], [record]) == {"A/x": reason}


def test_an_order_in_the_text_shows_a_duplicate_on_either_side():
    ours = [item(id_, 500, order_id="order-7001") for id_ in "AB"]
    theirs = [item(id_, 500, description="Payment for order-7001") for id_ in "xy"]

    assert outcome(ours, theirs[:1]) == {"A/x": "reference", "B/": "duplicate_ledger"}
    assert outcome(ours[:1], theirs) == {"A/x": "reference", "/y": "duplicate_provider"}


@pytest.mark.parametrize(
    ("one", "other", "expected"),
    [
        ("INV-1", "INV-2", {"AB/x": "amount_mismatch"}),
        ("1001", "1002", {"A/": "other", "B/": "other", "/x": "other"}),
    ],
)
def test_a_payment_is_not_given_to_one_of_two_equal_invoices_that_it_names(one, other, expected):
    ledger = [item("A", 500, one), item("B", 500, other)]

    assert outcome(ledger, [item("x", 500, description=f"{one} and {other}")]) == expected
