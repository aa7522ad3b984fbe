"""Requests that race in several worker processes, on each back end."""

import threading
from collections import Counter

import pytest

from tests.support.client import journal, lines
from tests.support.on_ministack import MinistackServer
from tests.support.processes import race
from tests.support.verifying import assert_verifies


@pytest.fixture(scope="module", params=["sqlite", "ministack"])
def workers(request, tmp_path_factory):
    if request.param == "sqlite":
        yield request.getfixturevalue("server")
    else:
        folder = tmp_path_factory.mktemp("workers") / "data"
        with MinistackServer(folder, request.getfixturevalue("ministack")) as running:
            yield running


@pytest.fixture
def api(workers):
    client = workers.client(role="operator")
    yield client
    assert_verifies(client)


def outcomes(answers):
    return Counter("ok" if answer.status == 200 else answer.refusal[1] for answer in answers)


def test_fifty_withdrawals_from_enough_for_ten_let_ten_through(api):
    api.post("/accounts", {"account_id": "wallet", "guard": "debits_must_not_exceed_credits"})
    api.transfer("bank", "wallet", 1000)

    answers = race(50, lambda _: api.post("/ledger/post", journal("wallet", "bank", 100)))

    assert outcomes(answers) == {"ok": 10, "INSUFFICIENT_FUNDS": 40}
    assert api.balance("wallet") == 0


def test_a_guard_that_races_a_first_posting_is_never_broken(api):
    def attempt(n):
        name = f"wallet{n // 2}"
        if n % 2:
            return api.post("/ledger/post", journal(name, "bank"))
        return api.post(
            "/accounts", {"account_id": name, "guard": "debits_must_not_exceed_credits"}
        )

    answers = race(12, attempt)

    assert [outcomes(answers[n : n + 2])["ok"] for n in range(0, 12, 2)] == [1] * 6


def test_racing_captures_post_once(api):
    api.post("/holds", {"hold_id": "h", "entries": lines("a", "b", 70), "expires_at": "2099-01-01"})

    answers = race(12, lambda n: api.post("/holds/h/capture", key=f"k{n}"))

    assert outcomes(answers) == {"ok": 1, "HOLD_NOT_PENDING": 11}
    assert (api.balance("a"), api.figures("a")["held_debits_cents"]) == (70, 0)


def test_racing_reversals_post_once(api):
    id_ = api.transfer("a", "b")

    answers = race(12, lambda _: api.post(f"/ledger/{id_}/reverse", {"reason": "Mistake"}))

    assert outcomes(answers) == {"ok": 1, "ALREADY_REVERSED": 11}
    assert api.balance("a") == 0


def test_a_close_that_races_backdated_posts_lets_none_in_after_it_returns(api):
    busy, closed = threading.Semaphore(0), threading.Event()

    def close():
        for _ in range(20):
            assert busy.acquire(timeout=60)
        try:
            assert api.post("/periods/close", {"through_ts": "2025-11-30"}).ok
            return api.balance("a")
        finally:
            closed.set()

    def post_backdated():
        while True:
            was_closed = closed.is_set()
            answer = api.post("/ledger/post", journal("a", "b", 1, ts="2025-11-15"))
            busy.release()
            if was_closed:
                return answer

    at_close, *answers = race(7, lambda n: post_backdated() if n else close())

    assert outcomes(answers) == {"PERIOD_CLOSED": 6}
    assert api.balance("a") == at_close >= 20
