"""What is particular to DynamoDB. The store's contract has a suite of its own."""

import pytest

from counterfoil.aws import items, layout
from counterfoil.aws.store import DynamoStore
from counterfoil.aws.table import Table
from counterfoil.domain.errors import Unavailable
from counterfoil.service.records import Key, PostedLine, Posting, Span, Transaction
from tests.support.moto import MemoryBlobs, moto_connection, moto_table
from tests.support.records import TENANT, add, event, note, writing


@pytest.fixture
def table():
    with moto_table() as name:
        yield name


@pytest.fixture
def blobs():
    return MemoryBlobs()


@pytest.fixture
def store(table, blobs):
    return DynamoStore(Table(moto_connection(), table), blobs)


def raw(key):
    return {"pk": {"S": key.pk}, "sk": {"S": key.sk}}


def test_a_busy_accounts_postings_and_rows_spread_over_every_shard():
    line = PostedLine("debit", 1, "USD")
    postings = [
        Posting("fees", "2025-01-01T00:00:00.000Z", f"j{n}", event().position, [line])
        for n in range(64)
    ]

    assert len({layout.posting(TENANT, each).pk for each in postings}) == layout.SHARDS
    assert len({layout.balance_row(TENANT, "fees", lane).pk for lane in range(16)}) == layout.SHARDS


@pytest.mark.parametrize("descending", [False, True])
def test_a_listing_that_lies_in_one_shard_is_still_read_in_full_and_in_order(store, descending):
    first_shard = layout.partitions(layout.Shape.LISTING, TENANT, "all")[0]
    places = [p for p in map(str, range(400)) if layout.entry(TENANT, "all", p).pk == first_shard]
    places = sorted(places[:45], reverse=descending)
    store.commit(writing(*(note(place, listings={"all": place}) for place in places)))

    found = store.listing(TENANT, "all", Span(descending=descending), 40)

    assert [document.key.id for document in found] == places[:40]


def test_a_record_too_large_for_an_item_is_put_back_on_reading(store, blobs):
    text = "é" * 300_000
    store.commit(writing(note("large", text=text), note("small"), events=[event(text=text)]))

    assert len(blobs) == 2
    assert store.head(TENANT, 0).data == {"text": text}
    assert store.documents([note("large").key]) == {note("large").key: note("large", text=text)}


def test_records_too_large_together_leave_the_transaction_under_four_megabytes(blobs):
    documents = [note(str(n), text=str(n) * 125_000) for n in range(10, 50)]

    plan = items.actions(writing(*documents), blobs)

    inline = [put.attributes["body"]["S"] for put in plan.puts.values() if "body" in put.attributes]
    assert 2_000_000 < sum(map(len, inline)) < 3_500_000
    assert len(inline) + len(blobs) == len(documents)


def test_a_body_missing_from_blobs_is_named(store, blobs):
    store.commit(writing(note("large", text="x" * 400_000)))
    blobs.clear()

    with pytest.raises(Unavailable, match="missing from blobs: records/acme/"):
        store.documents([note("large").key])


def test_a_hundred_counters_fit_one_expression_and_keep_38_digits(store, table):
    counters = {f"C{n:02}.held_credits_{k}": 10**37 + n for n in range(20) for k in range(5)}
    sent = []
    events = moto_connection().client.meta.events

    def record(params, **_):
        sent.append(params)

    events.register("provide-client-params.dynamodb.TransactWriteItems", record)
    store.commit(Transaction(TENANT, increments=[add("cash", counters)]))
    events.unregister("provide-client-params.dynamodb.TransactWriteItems", record)
    store.commit(Transaction(TENANT, increments=[add("cash", dict.fromkeys(counters, 1))]))

    assert len(sent[0]["TransactItems"][0]["Update"]["UpdateExpression"]) < 4096
    assert store.home_rows(TENANT, ["cash"])["cash"].counters == {
        name: value + 1 for name, value in counters.items()
    }


def test_a_key_too_long_for_dynamodb_is_simply_not_found(store):
    long = "é" * 3000
    store.commit(writing(note("a", listings={"all": "a"})))

    assert store.documents([Key(TENANT, "note", long)]) == {}
    assert store.postings(TENANT, long, Span(), 10) == []
    assert store.home_rows(TENANT, [long]) == {}
    assert len(store.listing(TENANT, "all", Span("a", long), 10)) == 1


def test_an_item_of_a_later_format_is_refused_and_not_misread(store, table):
    store.commit(writing(note("a")))
    moto_connection().client.update_item(
        TableName=table,
        Key=raw(layout.document(note("a").key)),
        UpdateExpression="SET v = :later",
        ExpressionAttributeValues={":later": {"N": "2"}},
    )

    with pytest.raises(Unavailable, match="format 2"):
        store.documents([note("a").key])


def test_a_dump_shows_listing_entries_that_are_missing_stray_or_orphaned(store, table):
    client = moto_connection().client
    store.commit(writing(*(note(id, listings={"all": id}) for id in ("lost", "gone", "sound"))))
    client.delete_item(TableName=table, Key=raw(layout.entry(TENANT, "all", "lost")))
    client.delete_item(TableName=table, Key=raw(layout.document(note("gone").key)))
    pointer = {"v": {"N": "1"}, "kind": {"S": "note"}, "id": {"S": "sound"}}
    client.put_item(TableName=table, Item=raw(layout.entry(TENANT, "other", "x")) | pointer)

    dumped = {each.key.id: (each.version, each.listings) for each in store.dump(TENANT)}

    assert dumped == {
        "lost": (1, {}),
        "gone": (0, {"all": "gone"}),
        "sound": (1, {"all": "sound", "other": "x"}),
    }
    assert [each.key.id for each in store.listing(TENANT, "all", Span(), 10)] == ["sound"]
