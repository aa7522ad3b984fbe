from decimal import Decimal

import pytest

from counterfoil.domain import contract_steps
from counterfoil.domain.contracts import Terms
from counterfoil.domain.money import Money
from counterfoil.service import checkouts, contracts
from counterfoil.service.changes import Call
from tests.support.marks import local_only
from tests.support.settlement import (
    CONTRACTS,
    FEES,
    PAYEE,
    PROCESSOR,
    V1,
    Deal,
    approved_task,
    draft,
    funded,
    terms,
)
from tests.support.verifying import assert_verifies


def balances(deal):
    return [deal.api.balance(account) for account in (PROCESSOR, deal.escrow, PAYEE, FEES)]


def test_partial_releases_pay_the_payee_and_the_fee_and_a_refund_returns_the_rest(api):
    deal = funded(api, 1000, feeBasisPoints=250)
    assert balances(deal) == [100_000, -100_000, 0, 0]

    first, second = deal.release(400).ok["data"], deal.release(Decimal("0.01")).exact["data"]
    assert (first["platformFeeAmount"], first["netSettlementAmount"]) == (10, 390)
    assert (second["newReleased"], second["state"]) == (Decimal("400.01"), "PARTIALLY_RELEASED")
    assert deal.do("refund", reason="Stopped").ok["data"]["state"] == "REFUNDED"

    assert balances(deal) == [40_001, 0, -39_001, -1000]
    history = deal.read()["history"]
    assert [step["action"] for step in history] == ["create", "fund", *["release"] * 2, "refund"]
    assert (history[-1]["refundedAmount"], history[-1]["reason"]) == (Decimal("599.99"), "Stopped")
    assert_verifies(api)


def test_a_release_from_a_draft_records_the_funding_in_the_same_event(api):
    deal = draft(api, 5)

    journal_ids = deal.release().ok["data"]["journalIds"]

    assert [j["journal_id"] for j in api.events()[-1].data["journals"]] == journal_ids
    assert balances(deal) == [500, 0, -500, 0]
    for journal_id in journal_ids:
        undo = api.post(f"/ledger/{journal_id}/reverse", {"reason": "Undo"})
        assert undo.refusal == (409, "NOT_REVERSIBLE")


def test_a_refused_release_moves_no_balance(api):
    deal = funded(api, 50)

    with api.writing_nothing():
        assert deal.release(Decimal("50.01")).refusal == (409, "EXCEEDS_ESCROW")
        assert deal.release(51, releaseType="FULL").refusal == (409, "EXCEEDS_ESCROW")
        assert deal.release(49, releaseType="FULL").refusal == (409, "AMOUNT_MISMATCH")

    assert balances(deal) == [5000, -5000, 0, 0]


@local_only
def test_a_fee_that_takes_everything_leaves_no_line_of_zero(api):
    deal = draft(api, Decimal("0.10"), isRevenueEnabled=True)

    assert deal.release().ok["data"]["netSettlementAmount"] == 0

    assert balances(deal) == [10, 0, 0, -10]
    assert api.get(f"/accounts/{PAYEE}").status == 404


@local_only
def test_a_milestone_is_released_once_and_for_its_own_amount(api):
    deal = funded(api, milestones=[{"title": "Design", "amount": 30}, {"title": "Build"}])
    design, build = (milestone["id"] for milestone in deal.read()["milestones"])

    def release(milestone_id, **more):
        return deal.do("release", releaseType="MILESTONE", milestoneId=milestone_id, **more)

    assert release(design, amount=31).status == 400
    assert release(build).status == 400
    assert release("mst_unknown").status == 404
    assert release(design).ok["data"]["newReleased"] == 30
    assert release(design).refusal == (409, "ALREADY_RELEASED")
    assert release(build, amount=70).ok["data"]["state"] == "FUNDS_RELEASED"
    milestones = deal.read()["milestones"]
    assert [(m["completed"], m["releasedAmount"]) for m in milestones] == [(True, 30), (True, 70)]


@local_only
def test_completing_a_milestone_moves_no_money_and_doing_it_again_changes_nothing(api):
    deal = draft(api, milestones=[{"title": "Design"}, {"title": "Build"}])
    complete = f"milestones/{deal.read()['milestones'][0]['id']}/complete"

    done = deal.do(complete).ok["data"]
    with api.writing_nothing():
        assert deal.do(complete).ok["data"] == done

    assert [milestone["completed"] for milestone in done["milestones"]] == [True, False]
    assert (done["state"], done["journalIds"]) == ("DRAFT", [])


ALLOWED = {
    "DRAFT": {"fund", "cancel", "release"},
    "ESCROW_FUNDED": {"release", "dispute", "refund"},
    "PARTIALLY_RELEASED": {"release", "dispute", "refund"},
    "PROOF_SUBMITTED": {"settle", "dispute", "refund"},
    "DISPUTED": {"arbitrate"},
    "FUNDS_RELEASED": set(),
    "REFUNDED": set(),
    "CANCELLED": set(),
}


@local_only
@pytest.mark.parametrize("state", ALLOWED)
def test_a_state_allows_its_moves_and_names_itself_in_refusing_the_others(api, state):
    platform = api.as_("platform")
    moves = {
        "fund": Deal.fund,
        "release": lambda deal: deal.release(1),
        "settle": Deal.settle,
        "arbitrate": lambda deal: deal.arbitrate(platform, 1),
        **{name: lambda deal, name=name: deal.do(name) for name in ("cancel", "dispute", "refund")},
    }
    ways = {
        "ESCROW_FUNDED": ["fund"],
        "PARTIALLY_RELEASED": ["release"],
        "DISPUTED": ["fund", "dispute"],
        "FUNDS_RELEASED": ["release", "release"],
        "REFUNDED": ["fund", "refund"],
        "CANCELLED": ["cancel"],
    }

    for name, move in moves.items():
        deal = approved_task(api) if state == "PROOF_SUBMITTED" else draft(api, 2)
        assert all(moves[step](deal).ok for step in ways.get(state, ()))
        assert deal.state == state
        if name in ALLOWED[state]:
            assert move(deal).ok
        else:
            with api.writing_nothing():
                refused = move(deal)
            assert (refused.status, state in refused.message) == (409, True), (name, refused)


def test_a_repeat_gets_the_first_answer_even_after_the_contract_has_moved_on(api):
    deal = funded(api)
    first = deal.release(10, idempotencyKey="r1").ok
    assert deal.release().ok

    with api.writing_nothing():
        again, other = deal.release(10, key="r1"), deal.release(11, idempotencyKey="r1")

    assert (again.replayed, again.json) == (True, first)
    assert other.refusal == (409, "IDEMPOTENCY_CONFLICT")


def test_a_list_by_state_follows_the_moves_and_keeps_its_filter(api, clock):
    deals = []
    for _ in range(4):
        clock.advance(seconds=1)
        deals.append(draft(api))
    assert deals[1].fund().ok

    first = api.get(CONTRACTS, state="DRAFT", limit=2).ok
    second = api.get(CONTRACTS, cursor=first["nextCursor"]).ok

    drafts = [contract["contractId"] for contract in first["data"] + second["data"]]
    assert drafts == [deals[0].id, deals[2].id, deals[3].id]
    assert len(api.get(CONTRACTS).ok["data"]) == 4


@local_only
def test_a_path_takes_either_id(api):
    made = api.post(CONTRACTS, terms()).ok["data"]

    assert Deal(api, made["id"]).release().ok["data"]["contractId"] == made["contractId"]
    assert Deal(api, made["id"]).read() == Deal(api, made["contractId"]).read()


@local_only
def test_funding_refuses_another_amount_and_two_names_that_disagree(api):
    deal, sale = draft(api), {"templateId": "plan", "escrowAmount": 100}
    session = api.post(f"{V1}/licensee/escrow/create", sale).ok["data"]["checkoutSessionId"]

    with api.writing_nothing():
        assert "is 100.00 USD" in deal.fund(amount=99).message
        assert deal.fund(checkoutSessionId=session).status == 400
        assert api.post(f"{V1}/escrow/fund", {}).status == 400


@local_only
def test_a_repeated_checkout_opens_one_session(api):
    opened = []

    def open_session(contract_id, escrow, sale):
        opened.append(contract_id)
        return checkouts.Session("cs_1", "https://pay.example/cs_1")

    def create():
        call = Call(api.tenant, fingerprint="same").claim("key", "k")
        agreed = Terms("buyer", "acme", Money(500, "USD"))
        return checkouts.create(api.ledger, call, agreed, checkouts.Sale("plan"), open_session)

    (contract, checkout), again = create(), create()

    assert (opened, checkout.url) == ([contract.contract_id], "https://pay.example/cs_1")
    assert again == (contract, checkout)
    assert contracts.get(api.books, "cs_1") == contract


@local_only
def test_a_contract_with_the_longest_history_can_still_be_ended(api, monkeypatch):
    monkeypatch.setattr(contract_steps, "MAX_STEPS", 3)
    deal = funded(api)
    assert deal.release(1).ok

    assert deal.release(1).refusal == (409, "TOO_MANY_STEPS")
    assert deal.do("dispute").ok
    assert deal.arbitrate(api.as_("platform"), 5).ok["data"]["releasedAmount"] == 6
