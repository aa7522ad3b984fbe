from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from counterfoil.domain.fees import FeeTerms
from counterfoil.domain.money import Money
from tests.support.marks import local_only
from tests.support.settlement import V1, funded

ENTRIES = f"{V1}/ledger/entries"


def entry(amount=1, **more):
    accounts = {"debit_account": "asset:cash", "credit_account": "revenue:sales"}
    return {**accounts, "transaction_type": "SALE", "amount": amount, **more}


@local_only
def test_an_amount_is_read_and_written_without_a_float(api):
    for amount, currency, cents in [
        ("19.99", "USD", 1999),
        ("0.29", "usd", 29),
        ("1500", "JPY", 1500),
        ("1.500", "KWD", 1500),
        ("1e2", "EUR", 10_000),
        ("1234567890123456789012.34", "GBP", 123456789012345678901234),
    ]:
        data = api.post(ENTRIES, entry(Decimal(amount), currency=currency)).exact["data"]

        assert data["amount"] == Decimal(amount)
        lines = api.get(f"/ledger/{data['entryId']}").ok["journal"]["entries"]
        assert [line["amount_cents"] for line in lines] == [cents, cents]


def test_the_snapshot_is_the_events_in_the_answer_a_replay_and_the_list(api):
    body = entry(metadata_json={"rate": 0.25, "note": "<é>"})

    first = api.post(ENTRIES, body, key="k").ok["data"]
    again = api.post(ENTRIES, {**body, "idempotencyKey": "k"})

    event = api.events()[-1].to_json()
    names = ("hash", "prev_hash", "signature", "signer_kid")
    assert first["snapshot"] == {name: event[name] for name in names}
    assert first["metadata_json"] == body["metadata_json"]
    assert (again.status, again.replayed, again.json["data"]) == (201, True, first)
    assert api.get(ENTRIES).ok["data"] == [first]


def test_a_list_by_reference_keeps_its_filter_from_page_to_page(api, clock):
    for amount, reference in enumerate(["a", "ab", "a", None, "a"], 1):
        clock.advance(seconds=1)
        assert api.post(ENTRIES, entry(amount, reference_id=reference)).ok

    first = api.get(ENTRIES, reference_id="a", limit=2).ok
    second = api.get(ENTRIES, cursor=first["nextCursor"]).ok

    assert [item["amount"] for item in first["data"] + second["data"]] == [1, 3, 5]
    assert second["nextCursor"] is None
    assert api.as_(tenant="other").get(ENTRIES, cursor=first["nextCursor"]).status == 400


@local_only
def test_an_entry_needs_two_accounts_and_neither_may_be_an_escrow(api):
    deal = funded(api)

    with api.writing_nothing():
        same = api.post(ENTRIES, entry(credit_account="asset:cash"))
        theft = api.post(ENTRIES, entry(debit_account=deal.escrow))

    assert (same.status, "both asset:cash" in same.message) == (400, True)
    assert theft.refusal == (409, "ACCOUNT_RESERVED")


@local_only
@pytest.mark.parametrize(
    ("amount", "terms", "fee"),
    [
        ("5000", {"feeBasisPoints": 25, "isRevenueEnabled": False}, "0"),
        ("5", {"isRevenueEnabled": False}, "0"),
        ("9.99", {"feeBasisPoints": 25}, "0.15"),
        ("0.10", {"feeBasisPoints": 25, "isMicroTask": True}, "0.10"),
        ("10", {"feeBasisPoints": 25, "isMicroTask": True}, "0.03"),
        ("9.99", {"feeBasisPoints": 100, "isMicroTask": False}, "0.10"),
        ("5", {"feeBasisPoints": 100, "currency": "EUR"}, "0.05"),
        ("1500", {"feeBasisPoints": 10, "currency": "JPY"}, "2"),
        ("10.01", {"feeBasisPoints": 10_000}, "10.01"),
        ("50", {}, "0"),
    ],
)
def test_the_fee_follows_the_table(api, amount, terms, fee):
    answer = api.post(f"{V1}/ledger/calculate-settlement", {"amount": Decimal(amount), **terms})

    data = answer.exact["data"]
    assert data["platformFeeAmount"] == Decimal(fee)
    assert data["netSettlementAmount"] == Decimal(amount) - Decimal(fee)


@given(
    st.builds(FeeTerms, st.integers(0, 10_000), st.booleans(), st.booleans()),
    st.lists(st.integers(1, 400) | st.integers(1, 10**20), min_size=1, max_size=6),
    st.sampled_from(["USD", "JPY"]),
)
def test_paying_in_parts_costs_the_same_and_no_parts_fee_exceeds_it(terms, parts, currency):
    whole = Money(sum(parts), currency)
    paid = charged = 0
    for part in parts:
        paid += part
        fee = terms.accrued(Money(paid, currency), of=whole).cents - charged
        assert 0 <= fee <= part
        charged += fee

    assert charged == terms.fee(whole).cents
