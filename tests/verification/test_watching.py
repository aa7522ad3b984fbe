"""The scheduled check of what is new in each log."""

import sqlite3
from contextlib import closing

import pytest

from counterfoil.background import runner
from counterfoil.service import sealing, watching
from tests.support.listeners import eventually
from tests.support.marks import local_only
from tests.support.processes import Server

EDIT = "UPDATE events SET event = replace(event, '1999', '1') WHERE tenant = 'acme' AND seq = 2"


@pytest.fixture
def failures(ledger):
    counted = []
    ledger.meter = lambda name, value: name == "VerificationFailures" and counted.append(value)
    return counted


def tamper(folder, statement):
    with closing(sqlite3.connect(folder / "ledger.db", timeout=60)) as database, database:
        assert database.execute(statement).rowcount


def test_the_sweep_verifies_up_to_the_latest_checkpoint_and_raises_no_alarm(api, failures):
    for _ in range(2):
        api.transfer()
        runner.sweep(api.ledger)
        assert api.books.get(watching.WATCHES, "log").place.size == len(api.events())

    assert failures == []


@local_only
def test_an_edited_event_is_metered_each_minute_for_as_long_as_it_stands(
    api, failures, folder, clock
):
    api.transfer()
    sealing.seal(api.ledger, "acme")
    tamper(folder, EDIT)

    report = watching.check(api.ledger, "acme")
    watching.check(api.ledger, "acme")
    assert (report.problems[0].place, len(failures)) == ("lane 0 seq 2", 1)

    clock.advance(minutes=1)
    watching.check(api.ledger, "acme")
    assert len(failures) == 2


@local_only
def test_a_tail_that_is_cut_off_after_it_was_verified_is_noticed(api, failures, folder):
    api.transfer()
    runner.sweep(api.ledger)

    tamper(folder, "DELETE FROM events WHERE tenant = 'acme' AND seq = 2")

    assert not watching.check(api.ledger, "acme").ok
    assert failures


@local_only
def test_the_local_server_says_in_its_log_that_verification_failed(api, folder):
    api.transfer()
    sealing.seal(api.ledger, "acme")
    tamper(folder, EDIT)

    with Server(folder, workers=1) as server:
        eventually(lambda: "log does not verify" in server.log.read_text())

    assert '"metric":"VerificationFailures"' in server.log.read_text()
    assert "lane 0 seq 2" in server.log.read_text()
