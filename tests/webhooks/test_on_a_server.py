"""Webhooks from the real server, whose background threads send them."""

import threading

import pytest

from counterfoil.background import threads
from counterfoil.domain import webhooks
from tests.support.listeners import Receiver, eventually
from tests.support.processes import Server

LOOPBACK = {"COUNTERFOIL_WEBHOOK_ALLOW_PRIVATE": "1", "COUNTERFOIL_WEBHOOK_HOSTS": "127.0.0.1"}


@pytest.fixture(scope="module")
def sender(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("sender") / "data", workers=1, environment=LOOPBACK) as one:
        yield one


def test_a_receiver_that_fails_at_first_and_a_restart_still_end_with_every_event(sender):
    api = sender.client(role="operator")
    with Receiver() as receiver:
        receiver.status = 500
        secret = api.post("/webhooks", {"url": receiver.url}).ok["webhook"]["secret"]
        earlier = len(api.events())
        for _ in range(5):
            api.transfer()
        eventually(lambda: api.get("/webhooks").ok["webhooks"][0]["retrying"] == 5)
        for _ in range(5):
            api.transfer()

        sender.kill(workers_too=True)
        receiver.status = 200
        sender.start()
        api.transfer()
        eventually(lambda: len(set(receiver.journal_ids)) == 11)

        delivered = {message["data"]["hash"] for message in receiver.verified(secret)}
    assert delivered >= {event.hash for event in api.events()[earlier:][:11]}
    assert '"metric":"WebhookFailures"' in sender.log.read_text()
    assert '"webhook delivery failed"' in sender.log.read_text()
    assert secret not in sender.log.read_text()


def test_receivers_that_hang_hold_up_neither_sealing_nor_another_tenant(sender):
    slow, other = sender.client(role="operator"), sender.client(role="operator")
    released, count = threading.Event(), threads.JOB_THREADS + threads.DUTY_THREADS + 1
    with Receiver() as hanging, Receiver() as prompt:
        hanging.status = lambda request: released.wait(60) and 200
        for _ in range(count):
            assert slow.post("/webhooks", {"url": hanging.url, "event_types": ["ledger.post"]}).ok
        assert other.post("/webhooks", {"url": prompt.url}).ok
        slow.transfer()
        eventually(lambda: len(hanging.requests) >= count)

        slow.transfer()
        id_, size = other.transfer(), len(slow.events())
        eventually(lambda: prompt.journal_ids == [id_])
        eventually(lambda: slow.get("/audit/checkpoint").ok["checkpoint"]["size"] >= size)

        # No attempt has even timed out, so none of that waited for one.
        assert not any(one["failed_attempts"] for one in slow.get("/webhooks").ok["webhooks"])
        released.set()
        eventually(lambda: len(hanging.accepted) >= 2 * count)


def test_the_first_retry_is_handed_out_within_ten_seconds():
    handing_out = threads.SWEEP_EVERY_SECONDS + threads.LOOK_FOR_JOBS_EVERY_SECONDS

    assert webhooks.RETRY_SECONDS[0] + handing_out < 10
