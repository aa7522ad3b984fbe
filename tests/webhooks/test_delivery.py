"""Webhooks in-process, with a clock that the test moves."""

import json
from dataclasses import replace

import pytest

from counterfoil.background import runner
from counterfoil.domain.webhooks import FAILURES_BEFORE_PAUSE, MAX_WEBHOOKS
from counterfoil.service import jobs, sealing
from counterfoil.service.webhooks import following, registry, sending
from tests.support.books import on_lane
from tests.support.client import journal, line
from tests.support.listeners import Receiver
from tests.support.marks import local_only
from tests.support.verifying import assert_verifies


@pytest.fixture
def receiver(ledger):
    ledger.settings = replace(ledger.settings, webhook_allow_private=True)
    with Receiver() as running:
        yield running


@pytest.fixture
def operator(api):
    return api.as_("operator", name="lead")


def subscribe(operator, receiver, *event_types):
    body = {"url": f"{receiver.url}/hooks?token=t0ps3cret", "event_types": event_types or None}
    return operator.post("/webhooks", body).ok["webhook"]


def deliver(api):
    """Do the webhooks' part of the background work."""
    sealing.seal(api.ledger, api.tenant)
    while following.follow(api.ledger, api.tenant):
        pass
    for job in list(jobs.waiting(api.ledger)):
        runner.run_job(api.ledger, job.tenant, job.job_id, seconds=float("inf"))


def failures(operator, webhook):
    return operator.every(f"/webhooks/{webhook['id']}/failures", "failures", limit=7)


def state(operator, webhook):
    return operator.get(f"/webhooks/{webhook['id']}").ok["webhook"]


def test_later_events_arrive_once_in_order_signed_and_without_their_private_part(
    api, operator, receiver
):
    api.transfer()
    webhook = subscribe(operator, receiver)
    earlier = len(api.events())
    id_ = api.transfer(context={"buyer": "Ada Private"})
    lopsided = journal() | {"entries": [line("a", "debit", 2), line("b", "credit", 1)]}
    assert api.post("/ledger/post", lopsided).status == 400
    assert api.post(f"/ledger/{id_}/reverse", {"reason": "Private reasons"}).ok
    api.as_(tenant="other").transfer()

    runner.drain(api.ledger)
    runner.drain(api.ledger)

    assert receiver.verified(webhook["secret"]) == [
        {"type": e.event_type, "timestamp": e.created_at, "data": e.to_json(with_private=False)}
        for e in api.events()[earlier:]
    ]
    assert [request.path for request in receiver.requests] == ["/hooks?token=t0ps3cret"] * 2
    assert not any(b"Private" in request.body for request in receiver.requests)
    assert state(operator, webhook)["last_delivered_at"]
    assert_verifies(api)


@local_only
def test_a_webhook_takes_only_its_types_and_the_rest_start_no_job(api, operator, receiver):
    subscribe(operator, receiver, "ledger.reverse", "account.*")
    ids = [api.transfer() for _ in range(sending.LEAVES_PER_STEP + 1)]
    deliver(api)
    assert not any(d.key.kind == "~job" for d in _documents(api, "_system"))

    assert api.post(f"/ledger/{ids[0]}/reverse", {"reason": "wrong"}).ok
    assert api.post("/accounts", {"account_id": "a"}).ok
    deliver(api)

    assert [r.event["event_type"] for r in receiver.requests] == ["ledger.reverse", "account.open"]


def test_a_failed_message_is_shown_and_retried_with_back_off_and_holds_up_no_other(
    api, operator, receiver, clock
):
    metered = []
    api.ledger.meter = lambda name, value: metered.append(name)
    webhook = subscribe(operator, receiver)
    receiver.status = lambda request: 500 if b"awkward" in request.body else 200
    api.transfer(journal_id="awkward")
    api.transfer(journal_id="plain")

    deliver(api)
    for _ in range(8):
        clock.advance(minutes=5)
        deliver(api)
    (failure,) = failures(operator, webhook)
    clock.advance(minutes=5)
    deliver(api)

    assert receiver.journal_ids == ["plain"]
    assert failures(operator, webhook) == [failure]
    assert (failure["attempts"], failure["last_failure"]["error"]) == (9, "it answered 500")
    assert failure["event_hash"] == api.get("/ledger/awkward").ok["audit"]["hash"]
    assert metered.count("WebhookFailures") == 9

    receiver.status = 200
    clock.advance(minutes=10)
    deliver(api)

    after = state(operator, webhook)
    assert receiver.journal_ids == ["plain", "awkward"]
    assert {r.id for r in receiver.requests if b"awkward" in r.body} == {failure["message_id"]}
    assert (failures(operator, webhook), after["retrying"], after["failed_attempts"]) == ([], 0, 9)
    assert after["last_failure"] == failure["last_failure"]


@local_only
def test_a_receiver_that_is_down_for_days_is_spared_and_then_gets_everything(
    api, operator, receiver, clock
):
    webhook = subscribe(operator, receiver)
    receiver.status = 503
    sent = [journal() for _ in range(40)]
    for one in sent:
        api.post("/ledger/post", one)

    deliver(api)
    tried = len(receiver.requests)
    for _ in range(4):
        clock.advance(days=1)
        deliver(api)

    assert FAILURES_BEFORE_PAUSE <= tried < len(sent)
    assert tried + 4 == len(receiver.requests)
    assert len(failures(operator, webhook)) == state(operator, webhook)["retrying"] > 7

    receiver.status = 200
    clock.advance(hours=1)
    deliver(api)

    assert sorted(receiver.journal_ids) == sorted(one["journal_id"] for one in sent)


@local_only
def test_a_receiver_that_refuses_each_first_attempt_gets_everything(api, operator, receiver, clock):
    subscribe(operator, receiver)
    receiver.status = lambda new: (
        200 if [r.id for r in receiver.requests].count(new.id) > 1 else 500
    )
    ids = [api.transfer() for _ in range(60)]

    for _ in range(8):
        deliver(api)
        clock.advance(seconds=5)

    assert sorted(receiver.journal_ids) == sorted(ids)


@local_only
def test_a_crash_after_sending_repeats_the_message_under_its_id(
    api, operator, receiver, monkeypatch
):
    subscribe(operator, receiver)
    api.transfer()

    with monkeypatch.context() as crashing:
        crashing.setattr(sending._Step, "save", lambda step: 1 / 0)
        with pytest.raises(ZeroDivisionError):
            deliver(api)
    deliver(api)

    first, second = receiver.accepted
    assert (first.id, first.body) == (second.id, second.body)


@local_only
def test_the_sealer_and_the_sweep_only_start_the_job_that_calls_a_receiver(api, operator, receiver):
    subscribe(operator, receiver)
    api.transfer()

    runner.seal(api.ledger, api.tenant)
    runner.sweep(api.ledger)

    assert receiver.connections == 0
    assert [job.kind for job in jobs.waiting(api.ledger)] == ["webhook"]


@local_only
def test_a_redirect_is_a_failure_and_is_not_followed(api, operator, receiver):
    webhook, receiver.status = subscribe(operator, receiver), 307
    api.transfer()

    deliver(api)

    assert not any("elsewhere" in request.path for request in receiver.requests)
    assert "redirects are not followed" in state(operator, webhook)["last_failure"]["error"]


@local_only
def test_without_the_setting_loopback_is_refused_at_registration_and_at_connection(
    api, operator, receiver
):
    earlier = subscribe(operator, receiver)
    api.ledger.settings = replace(api.ledger.settings, webhook_allow_private=False)
    for url in (receiver.url, f"https://127.0.0.1:{receiver.port}", "nonsense"):
        assert operator.post("/webhooks", {"url": url}).json["error"]["details"]["field"] == "url"
    disguised = operator.post("/webhooks", {"url": f"https://2130706433:{receiver.port}"}).ok
    api.transfer()

    deliver(api)

    assert receiver.connections == 0
    assert [
        state(operator, w)["last_failure"]["error"] for w in (earlier, disguised["webhook"])
    ] == [
        "it must start with https://",
        "its host has an address that is not public",
    ]


@local_only
def test_the_secret_is_shown_once_and_is_in_no_record(api, operator, receiver, folder):
    body = {"url": f"{receiver.url}/t0ps3cret", "event_types": ["ledger.post"]}

    made = operator.post("/webhooks", body, key="k").ok["webhook"]
    again = operator.post("/webhooks", body, key="k")

    assert (again.replayed, again.ok["webhook"]) == (True, made | {"secret": None})
    assert operator.get("/webhooks").ok["webhooks"] == [state(operator, made)]
    assert "secret" not in state(operator, made)
    assert not any(made["secret"][6:].encode() in f.read_bytes() for f in folder.glob("ledger.*"))
    assert "t0ps3cret" not in json.dumps([event.to_json() for event in api.events()])
    assert [file.name for file in (folder / "secrets" / "acme").iterdir()] == [made["id"]]


def _documents(api, namespace):
    records = api.ledger.backend.store.dump(namespace)
    return [record for record in records if hasattr(record, "key")]


def test_a_deleted_webhook_gets_nothing_more_and_leaves_no_record(api, operator, receiver, clock):
    webhook, receiver.status = subscribe(operator, receiver), 500
    path = f"/webhooks/{webhook['id']}"
    for _ in range(2):
        api.transfer()
        deliver(api)
    outsider = api.as_("operator", tenant="other")
    assert {outsider.delete(path).status, outsider.get(f"{path}/failures").status} == {404}
    tried = len(receiver.requests)

    assert operator.delete(path, key="k").ok
    assert operator.get("/webhooks").ok["webhooks"] == []
    api.transfer()
    clock.advance(hours=1)
    deliver(api)

    assert len(receiver.requests) == tried
    assert (operator.delete(path).status, operator.delete(path, key="k").replayed) == (404, True)
    assert api.ledger.backend.secrets.get("acme", webhook["id"]) is None
    kept = [*_documents(api, "acme"), *_documents(api, "_system")]
    assert [document.key for document in kept if webhook["id"] in document.key.id] == []


@local_only
def test_limits_are_refused(operator, receiver, folder):
    for types in ([], ["post"], ["*"], ["ledger.post\n"], ["a.b"] * 51, "ledger.post"):
        assert operator.post("/webhooks", {"url": receiver.url, "event_types": types}).status == 400
    made = [subscribe(operator, receiver)["id"] for _ in range(MAX_WEBHOOKS)]

    assert operator.post("/webhooks", {"url": receiver.url}).refusal == (409, "TOO_MANY_WEBHOOKS")
    assert [one["id"] for one in operator.every("/webhooks", "webhooks", limit=7)] == made
    assert len(list((folder / "secrets" / "acme").iterdir())) == MAX_WEBHOOKS


def test_two_that_race_in_different_lanes_do_not_both_take_the_last_place(
    operator, receiver, monkeypatch
):
    monkeypatch.setattr(registry, "MAX_WEBHOOKS", 2)
    rival = on_lane(operator, 1)
    subscribe(operator, receiver)
    store = operator.ledger.backend.store
    commit = store.commit

    def after_the_rival(transaction):
        if transaction.events:
            monkeypatch.setattr(store, "commit", commit)
            subscribe(rival, receiver)
        commit(transaction)

    monkeypatch.setattr(store, "commit", after_the_rival)

    assert operator.post("/webhooks", {"url": receiver.url}).refusal == (409, "TOO_MANY_WEBHOOKS")
    assert len(operator.every("/webhooks", "webhooks")) == 2
    assert_verifies(operator)


@local_only
@pytest.mark.parametrize(
    ("types", "expected"),
    [
        ((), ["ledger.post", "admin.resend_journal", "ledger.post", "admin.resend_journal"]),
        (("ledger.post",), ["ledger.post", "ledger.post", "admin.resend_journal"]),
        (("hold.*",), []),
    ],
)
def test_a_resent_journal_arrives_again_under_a_new_id(api, operator, receiver, types, expected):
    asked = {"reason": "lost", "signoff": api.as_("operator").secret}
    subscribe(operator, receiver, *types)
    sent, lost = api.transfer(), journal()

    for about in ({"journal_id": sent}, {"journal_id": lost["journal_id"], "journal": lost}):
        assert operator.post("/admin/resend-journal", asked | about).ok
    deliver(api)

    assert [request.event["event_type"] for request in receiver.requests] == expected
    assert receiver.journal_ids == ([sent, sent, lost["journal_id"]] if expected else [])
    assert len({request.id for request in receiver.requests}) == len(expected)


@local_only
def test_a_tenant_without_webhooks_costs_one_read(api, monkeypatch):
    store, used = api.ledger.backend.store, []

    class Watched:
        def __getattr__(self, name):
            used.append(name)
            return getattr(store, name)

    monkeypatch.setattr(api.ledger, "backend", replace(api.ledger.backend, store=Watched()))

    assert (following.follow(api.ledger, api.tenant), used) == (False, ["listing"])
