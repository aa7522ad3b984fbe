import pytest

from tests.support.client import journal
from tests.support.marks import local_only
from tests.support.settlement import V1, draft
from tests.support.verifying import assert_verifies

LONGEST = "𠮷" * 200


def test_what_is_booked_under_the_longest_ids_can_be_moved_on(api):
    assert draft(api, 1, partyBId=LONGEST).release().ok
    sale = {"invoice_id": "i", "amount_cents": 100, "currency": "USD", "payer": {"id": LONGEST}}
    assert api.post("/invoices", sale).ok
    paid = {"provider": LONGEST, "reference": "r", "amount_cents": 150, "currency": "USD"}
    advice = {"settlement_id": "s", "invoice_id": "i", "payment": paid | {"fee_cents": 5}}
    assert api.post("/settlement", advice).ok
    payable, unapplied = f"liability:payable:{LONGEST}", f"liability:unapplied:{LONGEST}"
    clearing = f"asset:{LONGEST}:clearing"

    entry = {"debit_account": payable, "credit_account": clearing, "transaction_type": "PAYOUT"}
    assert api.post(f"{V1}/ledger/entries", entry | {"amount": 1}).ok
    assert api.post("/ledger/post", journal(unapplied, clearing, 50)).ok

    assert [api.balance(account) for account in (payable, unapplied, clearing)] == [0, 0, -5]
    assert_verifies(api)


@local_only
@pytest.mark.parametrize(
    "account",
    ["a" * 201, "asset:" + "a" * 200, "liability:payable:" + "a" * 201, "expense:fees:\n"],
    ids=["plain", "not ours", "around no id", "unprintable"],
)
def test_any_other_account_is_held_to_the_rules_of_an_id(api, account):
    with api.writing_nothing():
        answer = api.post("/ledger/post", journal(account))

    assert answer.refusal == (400, "VALIDATION_ERROR")
    assert "entries[0].account_id" in answer.message
