"""The contract of the store, which SQLite and DynamoDB both keep."""

from dataclasses import replace

import pytest

from counterfoil.audit.events import Position
from counterfoil.service.ports import Conflict
from counterfoil.service.records import (
    HOME,
    MAX_ACTIONS,
    MAX_KEY_BYTES,
    SYSTEM,
    BalanceRow,
    Document,
    Increment,
    Key,
    Origin,
    PostedLine,
    Posting,
    Span,
    Transaction,
    Write,
)
from tests.support.records import TENANT, add, event, note, writing

ALL = Span()
AWKWARD_IDS = ["a", "a b", "a#b", "a%", "a'--", "a/b", "a:b", "a_", "A", "é", "\uffee", "😀"]


@pytest.fixture
def store(backend):
    return backend.store


def opening(account_id, counters=None, guard="none"):
    return Increment(BalanceRow(account_id, HOME, counters or {}, guard))


def posting(journal_id, day=1, account_id="cash"):
    ts = f"2025-01-{day:02}T00:00:00.000Z"
    lines = [PostedLine("debit", 10**24 - 1, "USD"), PostedLine("credit", 1, "JPY")]
    return Posting(account_id, ts, journal_id, Position(0, day), lines)


def commit(store, **parts):
    store.commit(Transaction(TENANT, **parts))


def listed(store, span=ALL, limit=100):
    return [document.key.id for document in store.listing(TENANT, "all", span, limit)]


def counters(store, account_id):
    return store.home_rows(TENANT, [account_id])[account_id].counters


def test_an_empty_store_has_nothing(store):
    assert store.head(TENANT, 0) is None
    assert store.events(TENANT, 0, 0, 10) == store.listing(TENANT, "all", ALL, 10) == []
    assert store.postings(TENANT, "cash", ALL, 10) == store.balances(TENANT, ALL, 10) == []
    assert store.events_at(TENANT, [Position(0, 0)]) == store.documents([note("a").key]) == {}
    assert store.events_at(TENANT, []) == store.documents([]) == store.home_rows(TENANT, []) == {}
    assert list(store.dump(TENANT)) == []


def test_a_lane_reads_in_the_order_of_its_numbers(store):
    commit(store, events=[*map(event, range(12)), event(0, lane=1), event(0, lane=10)])

    assert store.head(TENANT, 0) == event(11)
    assert store.head(TENANT, 1) == event(0, lane=1)
    assert store.events(TENANT, 0, 8, 3) == [event(8), event(9), event(10)]
    assert store.events(TENANT, 0, 11, 3) == [event(11)]
    assert store.events_at(TENANT, [Position(10, 0), Position(10, 1)]) == {
        Position(10, 0): event(0, lane=10)
    }


def test_an_event_comes_back_whole(store):
    whole = replace(event(text="Müller 😀", huge=10**30), private={"salt": "00"}, prev_hash="ab")
    commit(store, events=[whole])

    assert store.head(TENANT, 0) == whole


def test_a_taken_position_is_not_overwritten(store):
    commit(store, events=[event(by="first")])

    with pytest.raises(Conflict) as conflict:
        commit(store, events=[event(by="second")])

    assert conflict.value.lane_taken
    assert store.head(TENANT, 0) == event(by="first")


def test_a_document_comes_back_whole(store):
    body = {"text": "\0 😀", "huge": -(10**30), "empty": ["", {}, None], "ratio": 0.1, "yes": True}
    origin = Origin(Position(3, 7), "2025-01-01T00:00:00.000Z")
    document = Document(Key(TENANT, "note", "x" * MAX_KEY_BYTES), 1, body, {"all": "a"}, origin)
    store.commit(writing(document))

    assert store.documents([document.key, document.key, note("absent").key]) == {
        document.key: document
    }


def test_records_larger_than_an_item_come_back_whole(store):
    text = "é" * 500_000
    store.commit(writing(note("a", text=text), events=[event(text=text)]))

    assert store.head(TENANT, 0) == event(text=text)
    assert store.documents([note("a").key]) == {note("a").key: note("a", text=text)}


FAILED_CONDITIONS = {
    "a new document exists": {"writes": [Write(note("a"))]},
    "a replaced one has moved on": {"writes": [Write(note("a", 2), note("a", 1))]},
    "a replaced one is gone": {"writes": [Write(note("b", 2), note("b", 1))]},
    "a deleted one has moved on": {"deletes": [note("a", 1)]},
    "a deleted one is gone": {"deletes": [note("b", 1)]},
    "a checked one has moved on": {"checks": {note("a").key: 1}},
    "one checked as absent exists": {"checks": {note("a").key: 0}},
    "a checked one is gone": {"checks": {note("b").key: 1}},
    "the account is open already": {"increments": [opening("wallet")]},
    "a counter is under its floor": {"increments": [add("wallet", {"n": -6}, floors={"n": 6})]},
    "a floored counter is absent": {"increments": [add("wallet", {"m": -1}, floors={"m": 1})]},
}


@pytest.mark.parametrize("parts", FAILED_CONDITIONS.values(), ids=FAILED_CONDITIONS)
def test_one_failed_condition_writes_nothing_at_all(store, parts):
    store.commit(writing(note("a", 2), increments=[opening("wallet", {"n": 5})]))
    before = list(store.dump(TENANT))
    sound = {
        "events": [event()],
        "writes": [Write(note("new", listings={"all": "new"}))],
        "postings": [posting("j")],
        "increments": [opening("cash", {"n": 1})],
    }
    together = parts | {name: [*records, *parts.get(name, [])] for name, records in sound.items()}

    with pytest.raises(Conflict) as conflict:
        commit(store, **together)

    assert not conflict.value.lane_taken
    assert list(store.dump(TENANT)) == before
    commit(store, **sound)


def test_conditions_that_hold_let_the_commit_through(store):
    store.commit(writing(note("a"), note("b"), increments=[opening("wallet", {"n": 5})]))

    commit(
        store,
        writes=[Write(note("a", 2, text="new"), note("a"))],
        checks={note("b").key: 1, note("absent").key: 0},
        increments=[add("wallet", {"n": -5}, floors={"n": 5})],
    )

    found = store.documents([note(id).key for id in ("a", "b", "absent")])
    assert found == {note("a").key: note("a", 2, text="new"), note("b").key: note("b")}
    assert counters(store, "wallet") == {"n": 0}


def test_a_listing_follows_its_documents_as_they_move_and_go(store):
    a, b, c = (note(id, listings={"all": id}) for id in "abc")
    store.commit(writing(a, b, c))

    commit(store, writes=[Write(note("a", 2, {"all": "z"}), a)])
    assert listed(store) == ["b", "c", "a"]

    commit(store, writes=[Write(note("b", 2, {"other": "b"}), b)], deletes=[c])
    assert listed(store) == ["a"]
    assert store.listing(TENANT, "other", ALL, 10) == [note("b", 2, {"other": "b"})]
    assert store.documents([c.key]) == {}


def test_a_document_may_take_the_place_that_another_gives_up(store):
    a = note("a", listings={"all": "first"})
    store.commit(writing(a))

    commit(store, writes=[Write(note("b", listings={"all": "first"})), Write(note("a", 2), a)])

    assert listed(store) == ["b"]


@pytest.mark.parametrize("descending", [False, True])
def test_paging_gives_each_document_once_in_code_point_order(store, descending):
    store.commit(writing(*(note(id, listings={"all": id}) for id in AWKWARD_IDS)))
    span, seen = Span(descending=descending), []

    while page := listed(store, span, limit=5):
        seen += page
        span = span.after(page[-1])

    assert seen == sorted(AWKWARD_IDS, reverse=descending)


def test_a_span_includes_both_its_ends(store):
    store.commit(writing(*(note(id, listings={"all": id}) for id in ["a", "b", "c", "ca", "d"])))

    assert listed(store, Span("b", "c")) == ["b", "c"]
    assert listed(store, Span.between("b", "c", descending=True)) == ["ca", "c", "b"]
    assert listed(store, Span("c", "b")) == []


def test_an_accounts_postings_come_by_time_and_then_journal(store):
    ours = [posting("z", day=1), posting("a", day=2), posting("a b", day=2), posting("b", day=3)]
    commit(store, postings=[*reversed(ours), posting("z", account_id="cash:petty")])

    def read(span, limit=10):
        return store.postings(TENANT, "cash", span, limit)

    assert read(ALL) == ours
    assert read(Span.between("2025-01-02", "2025-01-02")) == ours[1:3]
    assert read(ALL.after(ours[1].place), limit=1) == [ours[2]]
    assert read(Span(descending=True), limit=1) == [ours[3]]


def test_counters_stay_exact_beyond_64_bits(store):
    commit(store, increments=[opening("cash", {"USD.debits": 10**24 - 1})])
    commit(store, increments=[add("cash", {"USD.debits": 10**24 - 1, "guard": -3})])

    assert store.home_rows(TENANT, ["cash", "absent"]) == {
        "cash": BalanceRow("cash", HOME, {"USD.debits": 2 * 10**24 - 2, "guard": -3}, "none")
    }


def test_a_page_of_balances_holds_every_row_of_its_accounts_with_home_first(store):
    lanes = [0, 2, 10, 255]
    for account_id in AWKWARD_IDS:
        rows = [add(account_id, {"n": 1}, lane) for lane in reversed(lanes)]
        commit(store, increments=[*rows, opening(account_id)])
    span, seen = ALL, []

    while page := store.balances(TENANT, span, 5):
        seen += [[(row.account_id, row.lane) for row in rows] for rows in page]
        span = span.after(page[-1][0].account_id)

    assert seen == [[(id, lane) for lane in [HOME, *lanes]] for id in sorted(AWKWARD_IDS)]
    assert [rows[0].account_id for rows in store.balances(TENANT, Span("a", "a"), 5)] == ["a"]


def test_a_commit_takes_a_hundred_actions_and_a_read_more_keys_than_that(store):
    notes = [note(f"{number:03}") for number in range(MAX_ACTIONS + 1)]
    store.commit(writing(*notes[:MAX_ACTIONS]))
    store.commit(writing(notes[-1]))

    assert store.max_actions >= MAX_ACTIONS
    assert store.documents([each.key for each in notes]) == {each.key: each for each in notes}


def test_a_dump_gives_every_record_of_one_namespace_and_no_other_read_crosses_over(store):
    ours, shared = note("a", listings={"all": "a"}), Document(Key(SYSTEM, "note", "a"), 1, {})
    account = opening("cash", {"n": 1})
    store.commit(
        writing(ours, shared, events=[event()], postings=[posting("j")], increments=[account])
    )

    expected = [ours, Position(0, 0), posting("j"), account.row]
    dumped = list(store.dump(TENANT))
    assert len(dumped) == len(expected)
    assert all(record in dumped for record in expected)
    assert list(store.dump(SYSTEM)) == [shared]
    for other in (TENANT[:-1], f"{TENANT}2"):
        assert store.head(other, 0) is None
        assert store.documents([Key(other, "note", "a")]) == store.home_rows(other, ["cash"]) == {}
        assert store.listing(other, "all", ALL, 9) == store.postings(other, "cash", ALL, 9) == []
        assert store.balances(other, ALL, 9) == list(store.dump(other)) == []
