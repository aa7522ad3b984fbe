"""Posting over the DynamoDB adapter while DynamoDB cancels, throttles and loses answers."""

from dataclasses import replace

import pytest

from counterfoil.aws.store import DynamoStore
from counterfoil.aws.table import Table
from counterfoil.local.backend import from_folder
from counterfoil.service.ledger import MAX_UNANSWERED_COMMITS
from counterfoil.service.retries import MAX_ATTEMPTS
from tests.aws import faults
from tests.support.client import journal
from tests.support.moto import MemoryBlobs, moto_table

COMMIT = "TransactWriteItems"
SENDINGS = 2
THROTTLED = faults.error("ProvisionedThroughputExceededException")

FAULTS = {
    "overlap on the lane": [faults.cancelled("TransactionConflict", "#event#")] * 3,
    "overlap on a balance": [faults.cancelled("TransactionConflict", "#balance#")] * 3,
    "one item throttled": [faults.cancelled("ThrottlingError", "#posting#")],
    "table throttled": [THROTTLED] * (SENDINGS + 1),
    "request lost": [faults.request_lost] * SENDINGS,
    "answer lost": [faults.answer_lost],
    "answer lost, then throttled": [faults.answer_lost, THROTTLED, THROTTLED],
    "answer lost, then still in progress": [
        faults.answer_lost,
        faults.error("TransactionInProgressException"),
    ],
}


@pytest.fixture
def dynamodb(monkeypatch, clock):
    monkeypatch.setattr("botocore.retries.standard.ExponentialBackoff.delay_amount", lambda *_: 0)
    monkeypatch.setattr(clock, "sleep", lambda _: None)
    return faults.FaultyDynamoDB(attempts=SENDINGS)


@pytest.fixture
def backend(dynamodb, folder):
    with moto_table() as name:
        store = DynamoStore(Table(dynamodb.connection, name), MemoryBlobs())
        yield replace(from_folder(folder), store=store)


def posts(api):
    return [event for event in api.events() if event.event_type == "ledger.post"]


@pytest.mark.parametrize("injected", FAULTS.values(), ids=FAULTS)
def test_a_passing_fault_is_not_the_callers_concern(api, dynamodb, injected):
    dynamodb.inject(COMMIT, *injected)

    answer = api.post("/ledger/post", journal(cents=500))

    assert (answer.status, answer.replayed) == (200, False)
    assert (api.balance("asset:cash"), len(posts(api))) == (500, 1)


def test_a_write_with_no_key_and_no_id_is_made_once_when_its_answer_is_lost(api, dynamodb):
    journal_id = api.transfer(cents=500)
    dynamodb.inject(COMMIT, faults.answer_lost)

    mirror = api.post(f"/ledger/{journal_id}/reverse", {"reason": "Sent in error"}).ok

    assert api.get(f"/ledger/{mirror['journal_id']}").status == 200
    assert api.balance("asset:cash") == 0


@pytest.mark.parametrize(
    "injected",
    [
        [THROTTLED] * SENDINGS * MAX_UNANSWERED_COMMITS,
        [faults.cancelled("TransactionConflict", "#balance#")] * MAX_ATTEMPTS,
    ],
    ids=["throttling", "overlaps"],
)
def test_a_lasting_fault_is_503_and_the_same_request_succeeds_later(api, dynamodb, injected):
    request = journal(cents=500)
    dynamodb.inject(COMMIT, *injected)

    with api.writing_nothing():
        answer = api.post("/ledger/post", request, key="once")

    assert (answer.status, answer.headers["Retry-After"]) == (503, "1")
    assert not api.post("/ledger/post", request, key="once").replayed
    assert api.balance("asset:cash") == 500


def test_a_commit_that_landed_as_the_table_went_down_is_recognised_later(api, dynamodb):
    request = journal(cents=500)

    def lands_and_goes_down(sent, event_name):
        dynamodb.inject("BatchGetItem", *[THROTTLED] * SENDINGS)
        return faults.answer_lost(sent, event_name)

    dynamodb.inject(COMMIT, lands_and_goes_down, THROTTLED)

    assert api.post("/ledger/post", request, key="once").status == 503
    assert api.post("/ledger/post", request, key="once").replayed
    assert (api.balance("asset:cash"), len(posts(api))) == (500, 1)
