"""Writers that share nothing but a table and a KMS key, as Lambda's instances do."""

import base64
from itertools import groupby

import pytest

from counterfoil.audit.events import chain_hash
from counterfoil.domain.accounts import InsufficientFunds
from counterfoil.domain.journals import Line
from counterfoil.service import journals
from counterfoil.service.changes import IDEMPOTENCY_KEY, Call
from counterfoil.service.ledger import Ledger
from tests.support.clock import MovableClock
from tests.support.processes import race

WRITERS = 16


class PatientClock(MovableClock):
    """The emulator is far slower than DynamoDB, so only the count of attempts ends a retry."""

    def elapsed(self):
        return 0.0


@pytest.fixture
def backend(ministack_backend):
    return ministack_backend


@pytest.fixture
def writers(ministack, ministack_resources):
    backends = (ministack_resources.backend(ministack.clients) for _ in range(WRITERS))
    return [Ledger(backend, clock=PatientClock()) for backend in backends]


def post(ledger, journal_id, debit, credit, cents, call=None):
    entries = (Line(debit, "debit", cents, "USD"), Line(credit, "credit", cents, "USD"))
    return journals.post(ledger, call or Call("acme"), journals.Submitted(journal_id, entries))


def test_sixteen_copies_of_one_request_make_one_journal(api, writers):
    calls = [Call("acme", fingerprint="same").claim(IDEMPOTENCY_KEY, "once") for _ in writers]

    answers = race(WRITERS, lambda n: post(writers[n], "j", "asset:cash", "revenue", 7, calls[n]))

    assert len(set(answers)) == 1
    assert [call.replayed for call in calls].count(False) == 1
    assert api.balance("asset:cash") == 7


def test_sixteen_writers_on_one_account_leave_an_exact_balance_and_signed_chains(api, writers):
    def post_three(n):
        for turn in range(3):
            post(writers[n], f"j-{n}-{turn}", f"asset:till:{n}", "revenue:fees", n + 1)

    race(WRITERS, post_three)

    assert api.balance("revenue:fees") == -3 * sum(range(1, WRITERS + 1))
    assert len(api.every("/journals", "journals")) == 3 * WRITERS
    registry = {key.signer_kid: key for key in api.ledger.signing.registry()}
    lanes = [list(lane) for _, lane in groupby(api.events(), lambda event: event.position.lane)]
    assert len(lanes) > 1
    for lane in lanes:
        assert [event.prev_hash for event in lane] == [None, *(e.hash for e in lane[:-1])]
        for event in lane:
            digest = chain_hash(event.payload, event.prev_hash)
            assert digest.hex() == event.hash
            assert registry[event.signer_kid].verifies(digest, base64.b64decode(event.signature))


def test_sixteen_withdrawals_never_overdraw_a_guarded_account(api, writers):
    wallet = {"account_id": "liability:wallet", "guard": "debits_must_not_exceed_credits"}
    assert api.post("/accounts", wallet).ok
    api.transfer("asset:bank", "liability:wallet", 550)

    def withdraw(n):
        try:
            return post(writers[n], f"out-{n}", "liability:wallet", "asset:bank", 100)
        except InsufficientFunds:
            return None

    assert len([made for made in race(WRITERS, withdraw) if made]) == 5
    assert api.balance("liability:wallet") == -50
