import json

import pytest

from counterfoil.domain.errors import SigningFailure, Unavailable
from counterfoil.service.ledger import MAX_UNANSWERED_COMMITS
from counterfoil.service.ports import Conflict
from tests.support.client import journal
from tests.support.marks import local_only


def failing(monkeypatch, port, method, error, *, times=1, after=False):
    """Make a port's next calls fail, before they take effect or `after`."""
    real, left = getattr(port, method), [error] * times

    def call(*arguments):
        if after or not left:
            result = real(*arguments)
        if left:
            raise left.pop()
        return result

    monkeypatch.setattr(port, method, call)


def test_the_same_key_and_request_give_the_first_answer(api):
    body = journal(context={"a": 1, "b": 2})
    first = api.post("/ledger/post", body, key="k")

    with api.writing_nothing():
        again = api.post(
            "/ledger/post", json.dumps(body, sort_keys=True, indent=2).encode(), key="k"
        )

    assert (first.replayed, again.replayed) == (False, True)
    assert again.ok == first.ok


def test_a_key_is_refused_for_another_request_or_route(api):
    api.post("/ledger/post", journal(), key="k")

    with api.writing_nothing():
        answers = [
            api.post("/ledger/post", journal(), key="k"),
            api.post("/accounts", {"account_id": "a"}, key="k"),
        ]

    assert [answer.refusal for answer in answers] == [(409, "IDEMPOTENCY_CONFLICT")] * 2


def test_a_refused_request_does_not_use_up_its_key(api):
    assert api.post("/ledger/none/reverse", {"reason": "r"}, key="k").status == 404

    assert api.post("/ledger/post", journal(), key="k").ok


@pytest.mark.parametrize("key", [None, "another"])
def test_a_journal_id_deduplicates_under_any_key_or_none(api, key):
    body = journal(context={"flag": True})
    first = api.post("/ledger/post", body, key="k").ok

    with api.writing_nothing():
        other = api.post("/ledger/post", body | {"context": {"flag": 1}}, key=key)
        again = api.post("/ledger/post", body, key=key)

    assert other.refusal == (409, "IDEMPOTENCY_CONFLICT")
    assert (again.ok, again.replayed) == (first, True)


def test_a_key_that_got_a_replay_is_used_up_too(api):
    body = journal()
    api.post("/ledger/post", body)
    api.post("/ledger/post", body, key="k")

    assert api.post("/ledger/post", journal(), key="k").refusal == (409, "IDEMPOTENCY_CONFLICT")


def test_keys_are_a_tenants_own(api):
    api.post("/ledger/post", journal(), key="k")

    assert not api.as_(tenant="other").post("/ledger/post", journal(), key="k").replayed


def test_a_signing_failure_writes_nothing_and_the_request_succeeds_later(api, monkeypatch):
    body = journal()
    failing(monkeypatch, api.ledger.backend.signer, "sign", SigningFailure("the signer is down"))

    with api.writing_nothing():
        assert api.post("/ledger/post", body, key="k").refusal == (500, "SIGNING_FAILURE")

    assert api.balance("asset:cash") == 0
    assert not api.post("/ledger/post", body, key="k").replayed
    assert api.balance("asset:cash") == 1999


def test_a_commit_whose_answer_is_lost_has_one_effect_even_without_a_key(api, monkeypatch):
    id_ = api.transfer()
    failing(monkeypatch, api.ledger.backend.store, "commit", Unavailable("timed out"), after=True)

    answer = api.post(f"/ledger/{id_}/reverse", {"reason": "r"})

    assert (answer.status, answer.replayed) == (200, False)
    assert api.figures("asset:cash")["credits_cents"] == 1999


@local_only
@pytest.mark.parametrize(
    ("error", "times"), [(Unavailable("down"), MAX_UNANSWERED_COMMITS), (Conflict(), 40)]
)
def test_a_store_that_keeps_failing_gives_503_with_retry_after(api, monkeypatch, error, times):
    monkeypatch.setattr(api.ledger.clock, "sleep", lambda seconds: None)
    failing(monkeypatch, api.ledger.backend.store, "commit", error, times=times)
    body = journal()

    answer = api.post("/ledger/post", body)

    assert (answer.refusal, answer.headers["Retry-After"]) == ((503, "UNAVAILABLE"), "1")
    assert not api.post("/ledger/post", body).replayed


@local_only
@pytest.mark.parametrize(
    ("port", "method"),
    [("store", "documents"), ("signer", "sign"), ("blobs", "put"), ("archive", "check")],
)
def test_ready_names_what_is_down(api, monkeypatch, port, method):
    failing(monkeypatch, getattr(api.ledger.backend, port), method, Unavailable("down"))

    answer = api.get("/ready", auth=False)

    assert (answer.status, answer.json["error"]["details"]) == (503, {"down": [port]})
    assert api.get("/ready", auth=False).status == 200
