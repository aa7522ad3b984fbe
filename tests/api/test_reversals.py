from tests.support.client import journal, lines
from tests.support.marks import local_only


def test_a_journal_is_reversed_once_and_linked_both_ways(api):
    api.transfer(journal_id="sale")

    mirror = api.post("/ledger/sale/reverse", {"reason": "Mistake"}).ok["journal_id"]
    with api.writing_nothing():
        second = api.post("/ledger/sale/reverse", {"reason": "Mistake"})

    assert second.refusal == (409, "ALREADY_REVERSED")
    assert api.get("/ledger/sale").ok["journal"]["reversed_by"] == mirror
    assert api.get(f"/ledger/{mirror}").ok["journal"]["reverses"] == "sale"
    assert api.get("/journals").ok["journals"][0]["reversed_by"] == mirror
    assert api.balance("asset:cash") == 0


def test_a_mirror_is_dated_now_but_never_before_its_journal(api):
    api.transfer("past", "other", 5, journal_id="past", ts="2020-01-01")
    api.transfer("ahead", "other", 7, journal_id="ahead", ts="2205-01-01")

    for id_ in ("past", "ahead"):
        assert api.post(f"/ledger/{id_}/reverse", {"reason": "Wrong year"}).ok

    def figures(as_of):
        accounts = api.get("/reports/trial-balance", as_of=as_of).ok["accounts"]
        return {a["account_id"]: a["balances"][0]["balance_cents"] for a in accounts}

    assert figures("2020-12-31") == {"past": 5, "other": -5}
    assert figures("2204-12-31") == {"past": 0, "other": 0}
    assert figures("2205-01-01") == {"ahead": 0, "past": 0, "other": 0}


def test_the_mirrors_id_deduplicates_and_must_be_free(api):
    api.transfer(journal_id="sale")
    api.transfer(journal_id="taken")
    body = {"reason": "Mistake", "journal_id": "undo"}

    taken = api.post("/ledger/sale/reverse", body | {"journal_id": "taken"})
    first = api.post("/ledger/sale/reverse", body).ok

    assert taken.refusal == (409, "IDEMPOTENCY_CONFLICT")
    assert api.post("/ledger/sale/reverse", body).ok == first


@local_only
def test_a_reversal_needs_a_reason(api):
    api.transfer(journal_id="sale")

    assert api.post("/ledger/sale/reverse", {}).message == "reason is required"
    assert "blank" in api.post("/ledger/sale/reverse", {"reason": " "}).message


@local_only
def test_an_escrow_account_is_closed_to_every_direct_route(api):
    escrow = "liability:escrow:LEDGER-7K2M9QXA"
    hold = {"hold_id": "h", "entries": lines(escrow, "b", 1), "expires_at": "2099-01-01"}

    with api.writing_nothing():
        answers = [
            api.post("/ledger/post", journal(escrow)),
            api.post("/holds", hold),
            api.post("/accounts", {"account_id": escrow}),
        ]
        batch = api.post("/ledger/batch", {"journals": [journal(escrow)]}).ok["results"]

    assert [answer.refusal for answer in answers] == [(409, "ACCOUNT_RESERVED")] * 3
    assert batch[0]["error"]["code"] == "ACCOUNT_RESERVED"
