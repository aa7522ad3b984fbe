import pytest

from tests.support.client import journal, line, lines
from tests.support.marks import local_only

GUARD = "debits_must_not_exceed_credits"
NO_FUNDS = (409, "INSUFFICIENT_FUNDS")
NOT_PENDING = (409, "HOLD_NOT_PENDING")


@pytest.fixture
def wallet(api):
    """A client whose guarded account `wallet` holds 300."""
    assert api.post("/accounts", {"account_id": "wallet", "guard": GUARD}).ok
    api.transfer("bank", "wallet", 300)
    return api


def hold(api, hold_id, cents=100, debit="wallet", credit="shop"):
    expiry = api.ledger.clock.later(hours=1)
    body = {"hold_id": hold_id, "entries": lines(debit, credit, cents), "expires_at": expiry}
    return api.post("/holds", body)


def spend(api, cents, currency="USD"):
    return api.post("/ledger/post", journal("wallet", "shop", cents, currency))


def test_a_guarded_account_spends_what_it_has_and_no_more(wallet):
    with wallet.writing_nothing():
        refused = spend(wallet, 301)
        assert spend(wallet, 1, "EUR").refusal == NO_FUNDS

    assert (refused.refusal, refused.json["error"]["details"]["available_cents"]) == (NO_FUNDS, 300)
    assert spend(wallet, 300).ok
    assert wallet.balance("wallet") == 0


def test_the_other_guard_protects_an_asset(api):
    api.post("/accounts", {"account_id": "till", "guard": "credits_must_not_exceed_debits"})
    api.transfer("till", "sales", 50)

    assert api.post("/ledger/post", journal("rent", "till", 51)).refusal == NO_FUNDS
    assert api.post("/ledger/post", journal("rent", "till", 50)).ok


def test_a_guard_looks_at_a_journals_net_effect(wallet):
    entries = [*lines("wallet", "shop", 1000), *lines("bank", "wallet", 700)]

    wallet.transfer(entries=entries)

    assert wallet.balance("wallet") == 0


def test_a_guard_never_changes(wallet):
    assert wallet.post("/accounts", {"account_id": "wallet", "guard": GUARD}).replayed
    for body in ({"account_id": "wallet"}, {"account_id": "bank", "guard": GUARD}):
        assert wallet.post("/accounts", body).refusal == (409, "ACCOUNT_EXISTS")


def test_holds_count_against_the_guard_at_once(wallet):
    assert [hold(wallet, f"h{n}").status for n in range(4)] == [200, 200, 200, 409]

    assert spend(wallet, 1).refusal == NO_FUNDS
    assert wallet.figures("wallet")["held_debits_cents"] == 300
    assert wallet.figures("shop")["held_credits_cents"] == 300
    assert wallet.post("/holds/h3/capture").refusal == (404, "NOT_FOUND")


def test_money_that_is_only_held_on_its_way_in_cannot_be_spent(wallet):
    hold(wallet, "in", 500, debit="bank", credit="wallet")

    assert spend(wallet, 301).refusal == NO_FUNDS
    wallet.post("/holds/in/capture")
    assert spend(wallet, 800).ok


def test_a_part_capture_frees_the_rest(wallet):
    hold(wallet, "h", 300)

    assert wallet.post("/holds/h/capture", {"amount_cents": 301}).status == 400
    captured = wallet.post("/holds/h/capture", {"amount_cents": 120}).ok

    posted = wallet.get(f"/ledger/{captured['journal_id']}").ok["journal"]
    assert [entry["amount_cents"] for entry in posted["entries"]] == [120, 120]
    assert wallet.figures("wallet")["held_debits_cents"] == 0
    assert wallet.post("/holds/h/capture").refusal == NOT_PENDING
    assert spend(wallet, 180).ok


def test_a_hold_is_voided_once(wallet):
    hold(wallet, "h", 300)

    assert wallet.post("/holds/h/void", key="a").ok["hold"]["status"] == "voided"
    assert wallet.post("/holds/h/void", key="a").replayed
    assert wallet.post("/holds/h/void", key="b").refusal == NOT_PENDING
    assert wallet.post("/holds/h/capture").refusal == NOT_PENDING
    assert spend(wallet, 301).refusal == NO_FUNDS
    assert spend(wallet, 300).ok


def test_an_expired_hold_frees_its_funds_with_no_sweeper(wallet, clock):
    hold(wallet, "h", 300)
    clock.advance(hours=2)

    with wallet.writing_nothing():
        assert wallet.get("/holds/h").ok["hold"]["status"] == "expired"
        assert wallet.figures("wallet")["held_debits_cents"] == 0
        assert wallet.figures("shop")["held_credits_cents"] == 0
        assert wallet.post("/holds/h/capture").refusal == NOT_PENDING

    assert spend(wallet, 300).ok
    assert wallet.figures("wallet")["held_debits_cents"] == 0


def test_a_hold_id_deduplicates(wallet):
    body = {"hold_id": "h", "entries": lines("wallet", "shop", 300), "expires_at": "2099-01-01"}
    first = wallet.post("/holds", body).ok

    assert wallet.post("/holds", body, key="new").ok == first
    assert hold(wallet, "h", 1, debit="bank").refusal == (409, "IDEMPOTENCY_CONFLICT")


def test_a_hold_over_forty_accounts_is_captured_whole(api):
    entries = [line("a", "debit", 39), *(line(f"b{n}", "credit", 1) for n in range(39))]
    api.post("/holds", {"hold_id": "h", "entries": entries, "expires_at": "2099-01-01"})

    assert "two lines" in api.post("/holds/h/capture", {"amount_cents": 1}).message
    assert api.post("/holds/h/capture", key="k").ok
    assert api.balance("a") == 39


@local_only
def test_a_hold_must_balance_and_expire_later(api):
    body = {"hold_id": "h", "entries": lines("a", "b", 1), "expires_at": "2020-01-01"}
    uneven = {
        "entries": [line("a", "debit", 2), line("b", "credit", 1)],
        "expires_at": "2099-01-01",
    }

    assert "expires_at" in api.post("/holds", body).message
    assert api.post("/holds", body | uneven).refusal == (400, "LEDGER_IMBALANCE")


def test_reversing_a_capture_restores_the_balances_of_before_the_hold(wallet):
    hold(wallet, "h", 300)
    journal_id = wallet.post("/holds/h/capture").ok["journal_id"]

    wallet.post(f"/ledger/{journal_id}/reverse", {"reason": "Returned"})

    assert (wallet.balance("wallet"), wallet.balance("shop")) == (-300, 0)
    assert spend(wallet, 300).ok


def test_a_reversal_cannot_overdraw(wallet):
    top_up = wallet.transfer("bank", "wallet", 50)
    spend(wallet, 301)

    assert wallet.post(f"/ledger/{top_up}/reverse", {"reason": "Bounced"}).refusal == NO_FUNDS
