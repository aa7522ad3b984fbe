import pytest

from counterfoil.audit import merkle
from counterfoil.audit.canonical import canonical
from counterfoil.background import runner
from counterfoil.domain.errors import Unavailable
from counterfoil.service import jobs, periods
from counterfoil.service.lanes import Seat
from counterfoil.service.ledger import Ledger
from tests.support.client import Client, in_process, journal
from tests.support.marks import local_only
from tests.support.verifying import assert_verifies

CLOSED = (409, "PERIOD_CLOSED")
NOVEMBER = {"through_ts": "2025-11-30"}


@pytest.fixture
def operator(api):
    return api.as_("operator")


def on_lane(api, lane):
    writer = Ledger(api.ledger.backend, clock=api.ledger.clock, seat=lambda: Seat(lane))
    return Client(in_process(writer), api.ledger)


def late(api):
    return api.post("/ledger/post", journal(ts="2025-11-30T23:59:59.999Z"))


def closing_balance(api, proof_id):
    return api.get(f"/proofs/{proof_id}").ok["proof"]["canonical_payload"]["trial_balance"]


def test_no_journal_lands_in_a_closed_period_on_any_lane_old_or_new(operator):
    old, new = on_lane(operator, 3), on_lane(operator, 9)
    assert late(old).ok

    operator.post("/periods/close", NOVEMBER)

    with operator.writing_nothing():
        assert [late(api).refusal for api in (operator, old, new)] == [CLOSED] * 3
        batch = old.post("/ledger/batch", {"journals": [journal(ts="2020-01-01")]}).ok
    assert batch["results"][0]["error"]["code"] == "PERIOD_CLOSED"
    for api in (old, new):
        api.transfer(ts="2025-12-01")
        assert late(api).refusal == CLOSED
    assert_verifies(operator)


def test_a_close_only_moves_forward_and_never_past_now(operator):
    first = operator.post("/periods/close", NOVEMBER).ok

    assert operator.post("/periods/close", NOVEMBER).ok == first
    assert operator.post("/periods/close", {"through_ts": "2025-10-31"}).refusal == CLOSED
    assert operator.post("/periods/close", {"through_ts": "2999-01-01"}).status == 400
    assert operator.post("/periods/close", {"through_ts": "2025-12-31"}).ok
    closes = operator.every("/periods", "periods", limit=1)
    assert [close["through_ts"][:10] for close in closes] == ["2025-11-30", "2025-12-31"]


def test_a_journal_of_a_closed_period_can_be_repeated_and_reversed(operator):
    sale = journal(ts="2025-11-05", journal_id="sale")
    operator.post("/ledger/post", sale)
    operator.post("/periods/close", NOVEMBER)

    assert operator.post("/ledger/post", sale).replayed
    assert operator.post("/ledger/sale/reverse", {"reason": "Returned"}).ok
    assert (operator.balance("asset:cash", as_of="2025-11-30"), operator.balance("asset:cash")) == (
        1999,
        0,
    )


@pytest.mark.parametrize("per_step", [1000, 2])
def test_the_closing_proof_signs_the_trial_balance(operator, monkeypatch, per_step):
    monkeypatch.setattr(periods, "ACCOUNTS_PER_STEP", per_step)
    for name in "abcd":
        operator.transfer(name, "z", 10**20, ts="2025-11-05")
    operator.transfer("later", "z", 1, ts="2025-12-05")

    proof_id = operator.post("/periods/close", NOVEMBER).ok["proof_id"]
    runner.drain(operator.ledger)

    signed, total = closing_balance(operator, proof_id), str(4 * 10**20)
    rows = [
        {
            "account_id": account["account_id"],
            "balances": [
                {name: b[name] for name in ("currency", "debits_cents", "credits_cents")}
                for b in account["balances"]
            ],
        }
        for account in operator.every("/reports/trial-balance", "accounts", as_of="2025-11-30")
    ]
    assert signed["totals"] == [{"currency": "USD", "debits_cents": total, "credits_cents": total}]
    assert signed["account_count"] == len(rows) == 5
    assert (
        signed["accounts_root"] == merkle.root(merkle.leaf_hash(canonical(r)) for r in rows).hex()
    )
    assert canonical(signed["accounts"]) == canonical(rows if per_step > 5 else None)


@pytest.fixture
def interrupted(operator, monkeypatch):
    """A client on a lane that a close did not reach before it was cut off."""

    def cut_off(*_):
        raise Unavailable("the store is down")

    old = on_lane(operator, 3)
    old.transfer()
    with monkeypatch.context() as patch:
        patch.setattr(periods, "_fence", cut_off)
        assert operator.post("/periods/close", NOVEMBER).status == 503
    return old


def test_the_background_finishes_a_close_that_was_interrupted(operator, interrupted, clock):
    assert late(interrupted).ok

    clock.advance(minutes=1)
    runner.drain(operator.ledger)

    assert late(interrupted).refusal == CLOSED
    proof_id = operator.get("/periods").ok["periods"][0]["proof_id"]
    assert closing_balance(operator, proof_id)["totals"][0]["debits_cents"] == 1999


@local_only
def test_repeating_a_close_finishes_it_even_after_its_job_failed(operator, interrupted):
    proof_id = operator.get("/periods").ok["periods"][0]["proof_id"]
    jobs.fail(operator.ledger, "acme", periods.JOB, proof_id)

    assert operator.post("/periods/close", NOVEMBER).ok["proof_id"] == proof_id

    assert late(interrupted).refusal == CLOSED
    assert closing_balance(operator, proof_id)["account_count"] == 0
