"""Requests at once: to the real server's two workers, and to DynamoDB's emulator."""

from collections import Counter
from contextlib import suppress
from decimal import Decimal

import pytest

from counterfoil.domain import contracts as rules
from counterfoil.domain.contract_states import Move
from counterfoil.domain.contracts import Release, Terms
from counterfoil.domain.errors import Refused
from counterfoil.domain.money import Money
from counterfoil.service import contracts, tenants
from counterfoil.service.changes import Call
from counterfoil.service.ledger import Ledger
from tests.support.processes import race
from tests.support.settlement import (
    PAYEE,
    PROCESSOR,
    Deal,
    approved_task,
    draft,
    funded,
    rows,
    task,
)
from tests.support.verifying import assert_verifies, problems


def statuses(answers):
    return Counter(answer.status for answer in answers)


def test_twenty_releases_under_different_keys_stop_at_the_escrow(live):
    deal = funded(live, 100)

    answers = race(20, lambda n: deal.release(15, idempotencyKey=f"r{n}"))

    assert statuses(answers) == {200: 6, 409: 14}
    totals = [answer.json["data"]["newReleased"] for answer in answers if answer.status == 200]
    assert sorted(totals) == [15, 30, 45, 60, 75, 90]
    assert (deal.held(), live.balance(PAYEE)) == (1000, -9000)
    assert deal.public().ok["data"]["verified"]
    assert_verifies(live)


def test_twenty_releases_under_one_key_release_once(live):
    deal = funded(live, 100)

    answers = race(20, lambda _: deal.release(15, idempotencyKey="r"))

    assert len({answer.ok["data"]["operationId"] for answer in answers}) == 1
    assert sum(not answer.replayed for answer in answers) == 1
    assert deal.held() == 8500


def test_of_a_settle_and_a_dispute_exactly_one_wins(live):
    for turn in range(8):
        deal = approved_task(live)
        moves = [deal.settle, lambda deal=deal: deal.do("dispute")]

        answers = race(2, lambda n, moves=moves, turn=turn: moves[(n + turn) % 2]())

        assert statuses(answers) == {200: 1, 409: 1}
        settled = answers[turn % 2].status == 200
        assert (deal.state, deal.held()) == (
            ("FUNDS_RELEASED", 0) if settled else ("DISPUTED", 2500)
        )
    assert_verifies(live)


def test_a_task_that_races_a_new_proof_never_settles_on_the_bad_one(live):
    for _ in range(8):
        deal = task(live)
        assert deal.prove(rows(12)).ok
        moves = [lambda d: d.verify() and d.settle(), Deal.settle, lambda d: d.prove(rows(1))]

        *settles, proof = race(3, lambda n, moves=moves, deal=deal: moves[n](deal))

        assert statuses([*settles, proof]) == {200: 1, 409: 2}
        expected = ("PROOF_SUBMITTED", 2500) if proof.status == 200 else ("FUNDS_RELEASED", 0)
        assert (deal.state, deal.held()) == expected
    assert_verifies(live)


def test_racing_releases_from_a_draft_fund_it_once(live):
    deal = draft(live, 100)

    answers = race(10, lambda _: deal.release(10))

    assert statuses(answers) == {200: 10}
    assert (deal.held(), live.balance(PROCESSOR)) == (0, 10_000)


@pytest.mark.parametrize(("keys", "released"), [(20, 9000), (1, 1500)])
def test_twenty_writers_on_dynamodb_release_no_more_than_they_may(
    ministack_backend, keys, released
):
    ledger, tenant = Ledger(ministack_backend), f"racing-{keys}"
    tenants.ensure(ledger, Call(tenant))
    agreed = Terms("buyer", "worker", Money(10_000, "USD"))
    id_ = contracts.create(ledger, Call(tenant), agreed).contract.contract_id

    def rule(contract, books):
        return rules.release(contract, Release("PARTIAL", Decimal(15)), books.now)

    def release(number):
        call = Call(tenant).claim("key", str(number % keys))
        with suppress(Refused):
            contracts.move(Ledger(ministack_backend), call, id_, Move.RELEASE, rule)

    race(20, release)

    assert contracts.get(ledger.read(tenant), id_).released.cents == released
    assert problems(ledger, tenant) == []
