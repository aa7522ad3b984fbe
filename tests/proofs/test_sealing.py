import threading
from contextlib import suppress
from dataclasses import replace
from itertools import count, pairwise

import pytest

from counterfoil.audit import merkle
from counterfoil.audit.events import Position
from counterfoil.domain.errors import Invalid, SigningFailure, Unavailable
from counterfoil.local.backend import from_folder
from counterfoil.service import leaf_indexes, receipts, sealed, sealing, tenants, tiles
from counterfoil.service.changes import Call
from counterfoil.service.ledger import Ledger
from counterfoil.service.tiles import TILES, Leaf
from tests.support.marks import local_only
from tests.support.processes import race
from tests.support.trees import (
    Killed,
    Watched,
    dying,
    log_size,
    naive_consistency,
    naive_path,
    naive_root,
    pad,
    post_on,
    raw,
    sealed_hashes,
    through,
)


@pytest.fixture
def ledger(ledger):
    tenants.ensure(ledger, Call("acme"))
    return ledger


def assert_sound(ledger):
    """Each checkpoint is signed and extends the one before, and the last holds each event once."""
    books, keys = ledger.read("acme"), ledger.signing.registry()
    cuts, hashes = list(sealed.cuts(books)), sealed_hashes(books)
    for cut in cuts:
        assert cut.checkpoint.signer(keys)
        assert cut.checkpoint.root == naive_root(hashes[: cut.size]).hex()
    for old, new in pairwise(cut.checkpoint for cut in cuts):
        path = raw(receipts.consistency_path(books, old.size, new.size))
        assert merkle.extends(*raw([old.root]), old.size, *raw([new.root]), new.size, path)

    assert len(set(hashes)) == len(hashes) == log_size(books)
    order = [event.position for event in sealed.events(books, 0, len(hashes))]
    for lane, length in cuts[-1].lengths.items():
        indexes = list(leaf_indexes.along(books, lane, range(length)))
        assert indexes == sorted(indexes)
        assert [order[index] for index in indexes] == [(lane, seq) for seq in range(length)]


@local_only
def test_the_stored_tree_agrees_with_the_rfc_at_every_size_up_to_a_few_hundred(ledger):
    hashes = raw([ledger.backend.store.head("acme", 0).hash])
    for size in range(2, 300):
        hashes += raw([pad(ledger, 0, 1)[0].hash])

        cut, books = sealing.seal(ledger, "acme"), ledger.read("acme")

        assert (cut.size, cut.checkpoint.root) == (size, naive_root(hashes).hex())
        for at in {0, size // 3, size - 2, size - 1}:
            assert raw(receipts.inclusion_path(books, at, size)) == (*naive_path(at, hashes),)
            proof = raw(receipts.consistency_path(books, at + 1, size))
            assert proof == (*naive_consistency(at + 1, hashes),)


def test_events_of_several_lanes_are_sealed_in_the_order_of_their_times(ledger, clock):
    posted = []
    for lane in (3, 0, 200, 3, 0, 7):
        clock.advance(seconds=1)
        posted.append(post_on(ledger, lane).hash)

    cut = sealing.seal(ledger, "acme")

    assert sealed_hashes(ledger.read("acme"))[1:] == raw(posted)
    assert cut.lengths == {0: 3, 3: 2, 7: 1, 200: 1}
    assert_sound(ledger)


@local_only
def test_a_backlog_of_many_runs_over_more_lanes_than_a_transaction_holds_is_sealed(ledger):
    def fits_dynamodb(name, *arguments):
        assert name != "commit" or arguments[0].actions <= 100

    for lane in range(130):
        post_on(ledger, lane)
        pad(ledger, lane, 4200 if lane == 5 else 10)

    sealing.seal(through(ledger, store=Watched(ledger.backend.store, fits_dynamodb)), "acme")

    assert [cut.size for cut in sealed.cuts(ledger.read("acme"))] == [4096, 5621]
    assert_sound(ledger)


def test_sealing_an_idle_log_writes_and_signs_nothing(ledger):
    first = sealing.seal(ledger, "acme")
    store, signer = Watched(ledger.backend.store), Watched(ledger.backend.signer)

    assert sealing.seal(through(ledger, store=store, signer=signer), "acme") == first
    assert (store.calls["commit"], signer.calls["sign"]) == (0, 0)


def test_a_seal_covers_what_was_acknowledged_before_the_clock_stepped_back(ledger, clock):
    clock.advance(hours=1)
    ahead = post_on(ledger, 1)
    clock.advance(hours=-2)
    behind = post_on(ledger, 2)

    cut = sealing.seal(ledger, "acme")

    assert cut.covers(ahead.position)
    assert cut.covers(behind.position)


@local_only
def test_an_effect_is_not_sealed_without_a_cause_that_landed_while_lanes_were_read(ledger, clock):
    for lane in (1, 2):
        post_on(ledger, lane)
    clock.advance(hours=1)
    post_on(ledger, 3)
    clock.advance(minutes=-30)
    late = []

    def write_behind_the_reader(name, *arguments):
        if name == "events" and arguments[1] == 2 and not late:
            for lane in (1, 2):
                clock.advance(seconds=1)
                late.append(post_on(ledger, lane).hash)

    store = Watched(ledger.backend.store, write_behind_the_reader)
    sealing.seal(through(ledger, store=store), "acme")

    assert sealed_hashes(ledger.read("acme"))[-3:-1] == raw(late)


@pytest.mark.parametrize("landed", [False, True])
def test_a_sealer_killed_at_any_write_is_finished_by_the_next(ledger, landed):
    sealing.seal(ledger, "acme")
    for commits in count(1):
        post_on(ledger, commits % 2)
        with suppress(Killed):
            sealing.seal(dying(ledger, commits, landed=landed), "acme")
            break
        post_on(ledger, 2)
        sealing.seal(ledger, "acme")

    assert commits > 3
    assert_sound(ledger)


def test_a_sealer_that_loses_the_claim_signs_no_other_root_for_that_size(ledger, clock):
    signed = []
    signer = Watched(ledger.backend.signer, lambda name, *a: name == "sign" and signed.append(a[1]))
    sealing.seal(ledger, "acme")
    post_on(ledger, 1)

    def let_a_rival_in(name, *_):
        if name == "commit" and store.calls["commit"] == 1:
            clock.advance(hours=-1)
            post_on(ledger, 2)
            sealing.seal(through(ledger, signer=signer), "acme")

    store = Watched(ledger.backend.store, let_a_rival_in)
    cut = sealing.seal(through(ledger, store=store, signer=signer), "acme")

    assert [text.decode() for text in signed] == [cut.checkpoint.note.partition("\n—")[0]]
    assert_sound(ledger)


@pytest.mark.parametrize(("store", "posts"), [("sqlite", 60), ("ministack", 8)])
def test_with_writers_on_several_lanes_and_two_sealers_racing_nothing_forks_or_is_lost(
    store, posts, folder, request
):
    backend = from_folder(folder)
    if store == "ministack":
        backend = replace(backend, store=request.getfixturevalue("ministack_backend").store)
    tenants.ensure(Ledger(backend), Call("acme"))
    acknowledged, roots, writing = [], {}, threading.Barrier(4, action=lambda: done.set())
    done = threading.Event()

    def note_root(name, *arguments):
        if name == "sign":
            _, size, root = arguments[1].decode().splitlines()
            roots.setdefault(size, set()).add(root)

    def write_or_seal(number):
        if number < 4:
            ledger = Ledger(backend)
            try:
                acknowledged.extend(post_on(ledger, number) for _ in range(posts))
            finally:
                writing.wait()
            return
        sealer = Ledger(replace(backend, signer=Watched(backend.signer, note_root)))
        while not done.is_set():
            before = list(acknowledged)
            cut = sealing.seal(sealer, "acme")
            assert all(cut.covers(event.position) for event in before)

    race(6, write_or_seal)

    ledger = Ledger(backend)
    for event in acknowledged:
        receipt = receipts.of(ledger, event)
        hashes = sealed_hashes(ledger.read("acme"))[: receipt.checkpoint.size]
        assert hashes[receipt.index].hex() == event.hash
        assert list(raw(receipt.path)) == naive_path(receipt.index, hashes)
    assert len(acknowledged) == 4 * posts
    assert len(roots) > 1
    assert all(len(signed) == 1 for signed in roots.values())
    assert_sound(ledger)


@local_only
def test_a_receipt_takes_the_same_few_calls_and_a_tile_more_for_a_log_64_times_as_long(ledger):
    event, costs = post_on(ledger, 0), []
    for more in (198, 64 * 200 - 200):
        pad(ledger, 0, more)
        sealing.seal(ledger, "acme")
        store = Watched(ledger.backend.store)
        receipts.of(through(ledger, store=store), event)
        costs.append((store.calls.total(), store.records))

    assert costs == [(3, 5), (3, 6)]


def test_a_signer_that_is_down_delays_the_checkpoint_and_shows_as_lag(ledger, clock):
    def refuse(name, *_):
        if name == "sign":
            raise SigningFailure("down")

    lags = []
    ledger.meter = lambda name, value: name == "SealingLag" and lags.append(value)
    down = through(ledger, signer=Watched(ledger.backend.signer, refuse))
    for _ in range(2):
        clock.advance(minutes=10)
        with pytest.raises(SigningFailure):
            sealing.seal(down, "acme")

    assert sealed.latest(ledger.read("acme")) is None
    assert [round(lag / 60) for lag in lags] == [10, 20]
    assert sealing.seal(ledger, "acme").size == 1


@local_only
def test_nothing_is_signed_or_receipted_over_a_tile_that_was_edited(ledger):
    event = post_on(ledger, 0)
    before, books = sealing.seal(ledger, "acme"), ledger.read("acme")
    tile = books.get(TILES, "0/0")
    books.keep(TILES(replace(tile, hashes=("00" * 32, *tile.hashes[1:]))))
    post_on(ledger, 0)

    for use in (lambda: sealing.seal(ledger, "acme"), lambda: receipts.of(ledger, event)):
        with pytest.raises(Unavailable) as refusal:
            use()
        assert refusal.value.code == "LOG_DAMAGED"
    assert sealed.latest(ledger.read("acme")) == before


def test_a_tree_is_rebuilt_from_its_leaves_however_often_that_is_cut_short(ledger, monkeypatch):
    for lane in (0, 4):
        post_on(ledger, lane)
        pad(ledger, lane, 40)
    cut = sealing.seal(ledger, "acme")
    leaves = list(sealed.leaves(ledger.read("acme"), 0, cut.size))
    monkeypatch.setattr(sealing, "MAX_RUN", 30)

    for attempts in count(1):  # noqa: B007
        with suppress(Killed):
            rebuilt = sealing.rebuild(dying(ledger, 1, landed=True), "copy", leaves, cut.checkpoint)
            break

    copy = ledger.read("copy")
    assert attempts > 6
    assert rebuilt == cut == sealed.latest(copy)
    assert tiles.leaves(copy, 0, cut.size) == leaves
    assert leaves[leaf_indexes.of(copy, Position(4, 17))].position == (4, 17)


@local_only
def test_leaves_that_do_not_give_the_checkpoint_are_not_adopted(ledger):
    checkpoint = sealing.seal(ledger, "acme").checkpoint

    with pytest.raises(Invalid, match="root"):
        sealing.rebuild(ledger, "copy", [Leaf(Position(0, 0), "00" * 32)], checkpoint)
    assert sealed.latest(ledger.read("copy")) is None
