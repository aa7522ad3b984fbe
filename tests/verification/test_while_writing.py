import threading
from dataclasses import replace

import pytest

from counterfoil.audit.signers import Algorithm
from counterfoil.service import reports, rotation
from counterfoil.service.ledger import Ledger
from counterfoil.service.verification import balances
from counterfoil.service.verification.books import verify_books
from tests.support.books import WALLET, edit, fill, on_lane
from tests.support.client import journal
from tests.support.marks import local_only
from tests.support.processes import race


class Interleaved:
    """A store on which something else happens around every read, and in the middle of a dump."""

    def __init__(self, store, meanwhile):
        self._store, self._meanwhile = store, meanwhile

    def dump(self, tenant):
        for number, record in enumerate(self._store.dump(tenant)):
            if number % 25 == 0:
                self._meanwhile()
            yield record

    def balances(self, *arguments):
        self._meanwhile()
        rows = self._store.balances(*arguments)
        self._meanwhile()
        return rows

    def documents(self, keys):
        if len(keys) > 1:
            self._meanwhile()
        return self._store.documents(keys)

    def __getattr__(self, name):
        return getattr(self._store, name)


def verify_while(api, meanwhile):
    backend = api.ledger.backend
    return verify_books(Ledger(replace(backend, store=Interleaved(backend.store, meanwhile))))


def traffic(api):
    writers = [api, on_lane(api, 1)]

    def write():
        for writer in writers:
            writer.transfer("asset:bank", WALLET, 7)

    return write


@local_only
def test_nothing_that_happens_meanwhile_is_taken_for_damage(api):
    fill(api)
    write = traffic(api)
    once = iter(
        [
            lambda: api.as_(tenant="newcomer").transfer(),
            lambda: on_lane(api, 5).transfer("asset:new", "revenue:new"),
            lambda: api.post("/holds/auth-2/void").ok,
            lambda: rotation.rotate(api.ledger, "test", Algorithm.RSA),
            lambda: rotation.rotate(api.ledger, "test", Algorithm.ED25519),
        ]
    )

    def meanwhile():
        next(once, list)()
        write()
        reports.present_cut(api.ledger, "acme")

    report = verify_while(api, meanwhile)

    assert (report.problems, report.notes) == ((), ())
    assert next(once, None) is None


@local_only
@pytest.mark.parametrize("account_id", ["asset:bank", WALLET])
def test_an_edited_balance_is_named_even_while_it_moves(api, folder, account_id):
    fill(api)
    edit(
        folder,
        "UPDATE balances SET counters = replace(counters, '5000', '5001') "
        f"WHERE account_id = '{account_id}'",
    )

    report = verify_while(api, traffic(api))

    assert [problem.place for problem in report.problems] == [f"tenant acme, account {account_id}"]


@local_only
def test_an_account_that_moves_too_fast_is_not_vouched_for(api, monkeypatch):
    fill(api)
    monkeypatch.setattr(balances, "MAX_CUTS", 2)

    report = verify_while(api, traffic(api))

    assert report.ok
    assert "account asset:bank changed too fast" in report.notes[0]


def test_a_busy_server_raises_no_false_alarm(live):
    guard = {"account_id": WALLET, "guard": "debits_must_not_exceed_credits"}
    assert live.post("/accounts", guard).ok
    done, counts = threading.Event(), []

    def work(number):
        if number:
            while not done.is_set():
                live.post(
                    "/ledger/post", journal("asset:bank", WALLET if number == 1 else "income")
                )
                if number == 2:
                    assert live.get("/reports/trial-balance").ok
            return
        try:
            while len(set(counts)) < 6:
                report = verify_books(live.ledger, live.tenant)
                assert report.problems == ()
                counts.append(report.checked[0])
        finally:
            done.set()

    race(5, work)
