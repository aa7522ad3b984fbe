import pytest

from counterfoil.aws.store import DynamoStore
from counterfoil.aws.table import MAX_IDLE_BATCH_ROUNDS, Table
from counterfoil.domain.errors import Unavailable
from counterfoil.service.ports import Conflict
from counterfoil.service.records import Span, Transaction, Write
from tests.aws import faults
from tests.support.moto import MemoryBlobs, moto_table
from tests.support.records import TENANT, add, event, note, writing

COMMIT = "TransactWriteItems"


@pytest.fixture(autouse=True)
def no_back_off(monkeypatch):
    monkeypatch.setattr("botocore.retries.standard.ExponentialBackoff.delay_amount", lambda *_: 0)


@pytest.fixture
def dynamodb():
    return faults.FaultyDynamoDB(attempts=2)


@pytest.fixture
def store(dynamodb):
    with moto_table() as name:
        yield DynamoStore(Table(dynamodb.connection, name), MemoryBlobs())


def every_kind_of_action():
    return Transaction(
        TENANT,
        events=[event()],
        writes=[Write(note("written"))],
        deletes=[note("deleted")],
        checks={note("checked").key: 0},
        increments=[add("cash", {"USD.debits": 5})],
    )


def post():
    return Transaction(TENANT, events=[event()], increments=[add("cash", {"USD.debits": 5})])


@pytest.mark.parametrize("code", ["TransactionConflict", "ConditionalCheckFailed"])
@pytest.mark.parametrize("at", ["#event#", "written", "deleted", "checked", "#balance#"])
def test_only_a_conflict_on_the_event_means_that_the_lane_was_taken(dynamodb, store, code, at):
    dynamodb.inject(COMMIT, faults.cancelled(code, at))

    with pytest.raises(Conflict) as conflict:
        store.commit(every_kind_of_action())

    assert conflict.value.lane_taken == (at == "#event#")


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (faults.cancelled("ThrottlingError", "#balance#"), "ThrottlingError"),
        (faults.error("ProvisionedThroughputExceededException"), "ProvisionedThroughput"),
        (faults.error("TransactionInProgressException"), "TransactionInProgress"),
        (faults.error("InternalServerError", status=500), "InternalServerError"),
        (faults.request_lost, "ReadTimeoutError"),
    ],
)
def test_a_busy_or_broken_table_is_unavailable_and_says_why(dynamodb, store, fault, cause):
    dynamodb.inject(COMMIT, fault, fault)

    with pytest.raises(Unavailable, match=cause):
        store.commit(post())

    assert store.head(TENANT, 0) is None


def test_a_commit_is_sent_again_under_the_same_token(dynamodb, store):
    dynamodb.inject(COMMIT, faults.request_lost)

    store.commit(post())

    first, second = (body["ClientRequestToken"] for name, body in dynamodb.sent if name == COMMIT)
    assert first == second
    assert store.head(TENANT, 0) == event()


def test_a_commit_that_landed_unanswered_is_never_called_a_conflict(dynamodb, store):
    dynamodb.inject(COMMIT, faults.answer_lost)

    with pytest.raises(Unavailable):
        store.commit(post())

    assert store.home_rows(TENANT, ["cash"])["cash"].counters == {"USD.debits": 5}


def test_keys_that_a_batch_leaves_unread_are_asked_for_again(dynamodb, store):
    store.commit(writing(note("a")))
    dynamodb.inject("BatchGetItem", faults.nothing_processed, faults.nothing_processed)

    assert store.documents([note("a").key]) == {note("a").key: note("a")}


def test_keys_that_stay_unread_are_not_reported_absent(dynamodb, store):
    store.commit(writing(note("a")))
    dynamodb.inject("BatchGetItem", *[faults.nothing_processed] * MAX_IDLE_BATCH_ROUNDS)

    with pytest.raises(Unavailable, match="UnprocessedKeys"):
        store.documents([note("a").key])


def test_throttled_shards_fail_a_read_and_never_shorten_it(dynamodb, store):
    store.commit(writing(*(note(id, listings={"all": id}) for id in "abcdefgh")))
    dynamodb.inject("Query", *[faults.error("ThrottlingException")] * 5)

    with pytest.raises(Unavailable, match="ThrottlingException"):
        store.listing(TENANT, "all", Span(), 10)


def test_every_read_is_consistent(dynamodb, store):
    store.commit(writing(note("a", listings={"all": "a"})))

    store.listing(TENANT, "all", Span(), 10)
    list(store.dump(TENANT))

    reads = [
        next(iter(body["RequestItems"].values())) if name == "BatchGetItem" else body
        for name, body in dynamodb.sent
        if name != COMMIT
    ]
    assert {name for name, _ in dynamodb.sent} == {COMMIT, "Query", "BatchGetItem", "Scan"}
    assert all(read["ConsistentRead"] for read in reads)
