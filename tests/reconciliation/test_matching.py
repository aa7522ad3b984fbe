from collections import Counter
from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Journal, Line
from counterfoil.domain.matching import items, matcher
from counterfoil.domain.matching.findings import Reason, Rule, explain, gross, net
from tests.support.matching import MONTH, item, outcome


@pytest.mark.parametrize("booked", [1000, 970])
def test_a_record_agrees_with_its_gross_or_its_net_amount(booked):
    assert outcome([item("A", booked, "r")], [item("x", 1000, "R", fee=30)]) == {"A/x": "reference"}


def test_a_fee_in_a_journal_of_its_own_joins_the_payment_once():
    ledger = [item("A", 1000, "r"), item("B", -30, "r"), item("C", -30, "r", day=11)]

    found = outcome(ledger, [item("x", 1000, "r", fee=30)])

    assert found == {"AB/x": "reference_and_fee", "C/": "provider_missing"}


def test_a_fee_that_names_only_the_order_joins_its_payment():
    ledger = [item("A", 1000, "r", order_id="o"), item("B", -30, order_id="o")]

    assert outcome(ledger, [item("x", 1000, "r", fee=30)]) == {"AB/x": "reference_and_fee"}


@pytest.mark.parametrize("shared", [{"order_id": "o"}, {"references": ("r",)}])
def test_a_fee_joins_a_payment_that_matched_by_amount_and_date(shared):
    sale, fee = replace(item("A", 1000), **shared), replace(item("B", -30), **shared)

    found = outcome([sale, fee, item("C", -30, order_id="other")], [item("x", 1000, fee=30)])

    assert found == {"AB/x": "amount_and_date", "C/": "provider_missing"}


def test_a_record_gets_an_order_only_from_its_own_stripe_payment():
    records = [
        item("paid", 900, "pi_1", "ch_1", "batch", order_id="o1"),
        item("by intent", -100, "re_1", "pi_1"),
        item("by charge", -100, "re_2", "ch_1"),
        item("its own", -100, "re_3", "pi_1", order_id="o2"),
        item("another", -100, "re_4", "pi_2", "batch"),
    ]

    assert [r.order_id for r in items.with_orders(records)] == ["o1", "o1", "o1", "o2", None]


def test_a_fee_is_not_taken_twice_from_a_payment_that_was_booked_net():
    found = outcome([item("A", 970, "r"), item("B", -30, "r")], [item("x", 1000, "r", fee=30)])

    assert found == {"A/x": "reference", "B/": "provider_missing"}


def test_a_fee_in_a_record_of_its_own_is_set_off_against_the_payment():
    provider = [item("x", 1000, "r"), item("y", -30, "r", category="fee")]

    assert outcome([item("A", 970, "r")], provider) == {"A/xy": "reference_total"}


def test_a_refund_is_never_set_off_against_its_payment():
    provider = [item("x", 1000, "r"), item("y", -300, "r", category="refund")]

    found = outcome([item("A", 700, "r")], provider)

    assert found == {"A/x": "amount_mismatch", "/y": "ledger_missing"}


def test_a_payment_that_names_two_invoices_matches_both():
    ledger = [item("A", 600, "INV-1"), item("B", 400, "INV-2")]

    assert outcome(ledger, [item("x", 1000, "INV-1", "INV-2")]) == {"AB/x": "reference_total"}


def test_a_reference_in_the_banks_text_tells_equal_amounts_apart():
    ledger = [item("A", 500, order_id="INV/2025/001"), item("B", 500, order_id="INV/2025/002")]

    found = outcome(ledger, [item("x", 500, description="Müller, invoice inv/2025/002.")])

    assert found == {"A/": "provider_missing", "B/x": "reference"}


def test_a_bare_number_in_the_banks_text_never_makes_a_mismatch():
    found = outcome([item("A", 500, "2025")], [item("x", 900, description="Rent 2025")])

    assert found == {"A/": "provider_missing", "/x": "ledger_missing"}


def test_a_payments_own_reference_counts_before_its_order():
    ledger = [item("A", 500, "p1", order_id="o"), item("B", 500, "p2", order_id="o")]

    found = outcome(ledger, [item("x", 500, "p2", order_id="o")])

    assert found == {"A/": "provider_missing", "B/x": "reference"}


def test_the_later_of_two_equal_postings_is_the_duplicate():
    ledger = [item("A", 500, "r", day=9), item("B", 500, "r", day=10)]

    assert outcome(ledger, [item("x", 500, "r")]) == {"A/x": "reference", "B/": "duplicate_ledger"}


def test_recurring_payments_under_one_reference_pair_by_date():
    ledger = [item(id_, 500, "r", day=day) for id_, day in (("A", -1), ("B", 1), ("C", 9))]
    provider = [item(id_, 500, "r", day=day) for id_, day in (("x", 1.1), ("y", 9.1))]

    assert outcome(ledger, provider) == {"B/x": "reference", "C/y": "reference"}


def test_of_two_equal_postings_the_one_near_the_record_is_matched():
    ledger = [item("A", 500, "rent", day=3), item("B", 500, "rent", day=17)]

    found = outcome(ledger, [item("x", 500, "rent", day=18)])

    assert found == {"A/": "duplicate_ledger", "B/x": "reference"}


def test_a_journal_the_wrong_way_round_is_one_mismatch():
    assert outcome([item("A", -500, "r")], [item("x", 500, "r")]) == {"A/x": "amount_mismatch"}


@pytest.mark.parametrize(("booked", "result"), [(998, "small_delta"), (997, "amount_mismatch")])
def test_a_small_delta_is_allowed_up_to_its_limit(booked, result):
    terms = replace(MONTH, small_delta=2)

    assert outcome([item("A", booked, "r")], [item("x", 1000, "r")], terms) == {"A/x": result}


@pytest.mark.parametrize(
    ("booked", "delta", "expected"),
    [
        ([998], 2, {"A/x": "small_delta"}),
        ([997], 2, {"A/": "provider_missing", "/x": "ledger_missing"}),
        ([999, 1000], 2, {"A/": "provider_missing", "B/x": "amount_and_date"}),
        ([999, 1002], 2, {"A/": "other", "B/": "other", "/x": "other"}),
        ([900], 500, {"A/x": "small_delta"}),
        ([899], 500, {"A/": "provider_missing", "/x": "ledger_missing"}),
    ],
)
def test_a_small_delta_needs_no_reference_where_nothing_else_fits(booked, delta, expected):
    ledger = [item(id_, cents) for id_, cents in zip("AB", booked, strict=False)]

    assert outcome(ledger, [item("x", 1000)], replace(MONTH, small_delta=delta)) == expected


def test_a_reversed_journal_cancels_out_and_its_correction_gets_the_record():
    ledger = [item("A", 500, "r"), item("B", -500, "r", reverses="A"), item("C", 500, "r", day=11)]

    assert outcome(ledger, [item("x", 500, "r")]) == {"AB/": "reversed", "C/x": "reference"}


@pytest.mark.parametrize(("names", "rule"), [(["r"], "reference"), ([], "amount_and_date")])
def test_a_reversal_matches_the_refund_that_it_records(names, rule):
    ledger = [item("A", 500, *names), item("B", -500, *names, reverses="A")]
    provider = [item("x", 500, *names), item("y", -500, *names)]

    assert outcome(ledger, provider) == {"A/x": rule, "B/y": rule}


def test_reversing_a_payment_that_the_provider_kept_is_reported():
    ledger = [item("A", 500, "r"), item("B", -500, "r", reverses="A")]

    assert outcome(ledger, [item("x", 500, "r")]) == {"A/x": "reference", "B/": "provider_missing"}


def test_a_reversal_that_was_reversed_leaves_the_journal_standing():
    ledger = [item("A", 500), item("B", -500, reverses="A"), item("C", 500, day=11, reverses="B")]

    assert outcome(ledger, []) == {"A/": "provider_missing", "BC/": "reversed"}


def test_amount_and_date_never_choose_between_two():
    found = outcome([item("A", 500), item("B", 500, day=12)], [item("x", 500)])

    assert found == {"A/": "other", "B/": "other", "/x": "other"}


def test_two_different_payment_intents_are_not_one_payment():
    found = outcome([item("A", 500, "pi_1")], [item("x", 500, "pi_2", "txn_2")])

    assert found == {"A/": "provider_missing", "/x": "ledger_missing"}
    assert outcome([item("A", 500, "pi_1")], [item("x", 500, "txn_2")]) == {
        "A/x": "amount_and_date"
    }


@pytest.mark.parametrize(("day", "fits"), [(9.99, False), (10, True), (10.99, True), (11, False)])
def test_a_banks_date_stands_for_its_whole_day(day, fits):
    terms = replace(MONTH, tolerance=0)

    found = outcome([item("A", 500, day=day)], [item("x", 500, whole_day=True)], terms)

    assert ("A/x" in found) == fits


@pytest.mark.parametrize(
    ("day", "expected"), [(32.9, {"A/x": "timing_window"}), (33, {"A/": "provider_missing"})]
)
def test_a_partner_just_outside_the_range_is_a_matter_of_timing(day, expected):
    assert outcome([item("A", 500, "r", day=29)], [item("x", 500, "r", day=day)]) == expected


def test_every_rule_has_its_own_explanation():
    assert len({explain(rule, None) for rule in Rule}) == len(Rule)


def test_a_journal_gives_one_item_for_each_payment_on_the_account():
    lines = (
        Line("bank", "debit", 1000, "USD", {"reference": "p1"}),
        Line("bank", "credit", 30, "USD", {"reference": "p1"}),
        Line("bank", "debit", 470, "USD", {"reference": 2, "gross_cents": 500, "fee_cents": 30}),
        Line("bank", "debit", 60, "USD", {"reference": {}, "gross_cents": 9, "fee_cents": 1}),
        Line("sales", "credit", 1500, "USD"),
    )
    journal = Journal("j", lines, Instant("2025-11-17T12:00:00.000Z"), {"order_id": 77})

    found = [
        (i.gross, i.net, i.references, i.order_id) for i in items.of_journal(journal, "bank", None)
    ]

    assert found == [
        (1000, 970, ("p1", "j"), "77"),
        (500, 470, ("2", "j"), "77"),
        (60, 60, ("j",), "77"),
    ]


@st.composite
def tangles(draw, prefix):
    """Few amounts, days and references, so that everything collides with everything."""
    names = st.sampled_from(["ref1", "ref2", "pi_1", "pi_2"])
    return [
        item(
            f"{prefix}{number}",
            draw(st.sampled_from([-200, -100, -10, 0, 90, 100, 200])),
            *draw(st.lists(names, max_size=2)),
            day=draw(st.sampled_from([-5, -1, 0, 2, 10, 29.5, 31])),
            fee=draw(st.sampled_from([0, 0, 10])),
            currency=draw(st.sampled_from(["USD", "USD", "USD", "EUR"])),
            order_id=draw(st.none() | names),
            description=draw(st.sampled_from(["", "", "ref1", "REF 2", "ref-1/ref-2"])),
            category=draw(st.sampled_from([None, "fee"])),
            whole_day=draw(st.booleans()),
            reverses=draw(st.sampled_from([None, "L0", "L1"]))
            if prefix == "L" and number > 1
            else None,
        )
        for number in range(draw(st.integers(0, 9)))
    ]


@settings(max_examples=300)
@given(tangles("L"), tangles("p"))
def test_each_item_is_in_one_finding_and_each_match_adds_up_in_any_order(ledger, provider):
    found = matcher.reconcile(ledger, provider, MONTH)

    placed = Counter(i for finding in found for i in finding.items)
    assert set(placed.values()) <= {1}
    assert set(filter(MONTH.covers, ledger + provider)) <= set(placed)
    for f in found:
        if f.reason in (None, Reason.TIMING_WINDOW):
            assert {gross(f.ledger), net(f.ledger)} & {gross(f.provider), net(f.provider)}
            assert len({i.currency for i in f.items}) == 1
    assert matcher.reconcile(ledger[::-1], provider[::-1], MONTH) == found


@settings(max_examples=150)
@given(*[st.lists(st.tuples(st.sampled_from([90, 100]), st.integers(0, 29)), max_size=6)] * 2)
def test_amount_and_date_agree_with_trying_every_pair(ours, theirs):
    ledger = [item(f"L{n}", cents, day=day) for n, (cents, day) in enumerate(ours)]
    provider = [item(f"p{n}", cents, day=day, fee=10) for n, (cents, day) in enumerate(theirs)]
    fits = [
        (a.id, b.id)
        for a in ledger
        for b in provider
        if a.gross in (b.gross, b.net) and abs(a.at - b.at) <= MONTH.tolerance
    ]
    uses = Counter(id_ for pair in fits for id_ in pair)

    found = outcome(ledger, provider)

    matched = {ids for ids, result in found.items() if result == "amount_and_date"}
    assert matched == {f"{a}/{b}" for a, b in fits if uses[a] == uses[b] == 1}
