import shutil
from dataclasses import replace

import pytest

from counterfoil.domain.errors import NotFound, Unavailable
from counterfoil.local.backend import from_folder
from counterfoil.service import sealing
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import BalanceRow, Increment, Transaction
from counterfoil.service.verification.books import verify_books
from tests.support.books import WALLET, edit, fill
from tests.support.client import Client, in_process
from tests.support.marks import local_only
from tests.support.verifying import problems

SALE = "lane = 0 AND seq = 4"
EVENT = "UPDATE events SET event = "
DOCUMENT = "UPDATE documents SET "


@pytest.fixture(scope="module")
def sound(tmp_path_factory, _signing_keys):
    folder = tmp_path_factory.mktemp("sound") / "data"
    shutil.copytree(_signing_keys, folder / "keys")
    ledger = Ledger(from_folder(folder))
    api = Client(in_process(ledger), ledger)
    fill(api)
    for _ in range(60):
        api.transfer("asset:float", "revenue:other")
    sealing.seal(ledger, "acme")
    return folder


@pytest.fixture
def copy(sound, tmp_path):
    return shutil.copytree(sound, tmp_path / "copy")


def found_in(folder, tenant=None):
    return "\n".join(problems(Ledger(from_folder(folder)), tenant))


def test_sound_books_verify_and_the_report_says_what_was_checked(api):
    fill(api)
    api.as_(tenant="other").transfer()

    report = verify_books(api.ledger)

    assert (report.ok, report.subject, report.notes) == (True, "2 tenants", ())
    assert "tenant acme: the hash, link and signature of 13 events in 2 lanes" in report.checked
    assert (
        "tenant acme: the tree of the 13 events sealed so far, and 1 checkpoint" in report.checked
    )


def test_a_balance_that_no_event_explains_is_named_on_either_store(api):
    api.transfer()
    forged = Increment(BalanceRow("asset:cash", 3, {"USD.debits": 1}))
    api.ledger.backend.store.commit(Transaction("acme", increments=[forged]))

    assert problems(api.ledger, "acme") == [
        "tenant acme, account asset:cash: "
        "its stored balance has USD debits 2000, but the events add up to 1999"
    ]


DAMAGE = {
    "an amount in an event": (
        f"{EVENT}replace(event, ':1999,', ':1,') WHERE {SALE}",
        "lane 0 seq 4: the event was edited: its payload does not give its hash "
        "(it holds journal sale-1)",
    ),
    "an amount in a posting": (
        "UPDATE postings SET lines = replace(lines, '1999', '1') WHERE place LIKE '%sale-1'",
        "account asset:cash, journal sale-1: "
        "the posting is debit 1 USD, but lane 0 seq 4 says debit 1999 USD",
    ),
    "a balance": (
        "UPDATE balances SET counters = replace(counters, '5000', '5001')",
        "account asset:bank: its stored balance has USD debits 5001, but the events add up to 5000",
    ),
    "the last digit of a balance beyond 64 bits": (
        "UPDATE balances SET counters = replace(counters, '0}', '1}') "
        "WHERE account_id = 'asset:vault'",
        "account asset:vault: its stored balance has JPY debits 100000000000000000001",
    ),
    "what a guarded account has available": (
        "UPDATE balances SET counters = replace(counters, '2800', '9800')",
        f"account {WALLET}: its stored balance has USD available 9800",
    ),
    "a guard": (
        f"UPDATE balances SET guard = 'none' WHERE account_id = '{WALLET}'",
        f"account {WALLET}: its stored guard is none",
    ),
    "a removed account": (
        "DELETE FROM balances WHERE account_id = 'asset:bank'",
        "account asset:bank: the account is not stored",
    ),
    "an invented account": (
        "INSERT INTO balances VALUES ('acme', 'asset:mine', -1, 'none', '{\"USD.debits\":5}')",
        "account asset:mine: a balance is stored, but no event touched the account",
    ),
    "a removed posting": (
        "DELETE FROM postings WHERE account_id = 'asset:bank'",
        "account asset:bank, journal top-up: the posting is not stored",
    ),
    "personal text": (
        f"{EVENT}replace(event, 'Zoë', 'Eve')",
        "lane 0 seq 3: its private part was edited",
    ),
    "a removed private part": (
        f"{EVENT}json_remove(event, '$.private') WHERE {SALE}",
        "lane 0 seq 4: its private part is missing",
    ),
    "a signature": (
        f"{EVENT}json_set(event, '$.signature', 'AAAA') WHERE {SALE}",
        "lane 0 seq 4: its signature is not one that rsa-",
    ),
    "a removed event": (f"DELETE FROM events WHERE {SALE}", "lane 0 seq 4: the event is missing"),
    "a cut tail": (
        "DELETE FROM events WHERE lane = 1 AND seq = 3",
        "lane 1 seq 3: it was sealed as leaf 11, but is missing",
    ),
    "a removed lane": (
        "DELETE FROM events WHERE lane = 1",
        "lane 1 seq 0: the event is missing, and its whole lane with it",
    ),
    "a moved event": (
        "UPDATE events SET seq = 9000000000000 WHERE lane = 1 AND seq = 2",
        "lane 1 seq 9000000000000: the event stored here is lane 1 seq 2",
    ),
    "a hidden lane": (
        f"{DOCUMENT}body = replace(body, '0,1', '0') WHERE kind = 'lanes'",
        "lanes all: it differs from what lane 1 seq 0 wrote, in open",
    ),
    "a document": (
        f"{DOCUMENT}body = replace(body, 'captured', 'pending') WHERE id = 'auth-1'",
        "hold auth-1: it differs from what lane 1 seq 3 wrote, in status",
    ),
    "a removed idempotency record": (
        "DELETE FROM documents WHERE id LIKE '%first-key'",
        "request Idempotency-Key:first-key: it is not stored, but lane 0 seq 3 wrote it",
    ),
    "a journal left out of its listing": (
        "DELETE FROM listings WHERE id = 'sale-1'",
        "journal sale-1: it is not listed where lane 0 seq 4 listed it",
    ),
    "a journal listed twice": (
        "INSERT INTO listings VALUES ('acme', 'journals', '2001', 'journal', 'sale-1')",
        "journal sale-1: it is not listed where",
    ),
    "a document's own places": (
        f"{DOCUMENT}listings = '{{}}' WHERE id = 'sale-1'",
        "journal sale-1: its own record of where it is listed was edited",
    ),
    "a shared document": (
        f"{DOCUMENT}body = json_set(body, '$.name', 'Other') WHERE kind = 'tenant'",
        "system, tenant acme: it differs from what lane 0 seq 0 wrote, in name",
    ),
    "a removed tenant": (
        "DELETE FROM documents WHERE kind = 'tenant'",
        "system, tenant acme: it is not stored",
    ),
    "a removed signer": (
        "DELETE FROM documents WHERE id LIKE 'rsa-%'",
        "lane 0 seq 0: its signer rsa-",
    ),
    "a leaf": (
        f"{DOCUMENT}body = json_set(body, '$.hashes[2]', printf('%064d', 0)) "
        "WHERE kind = '~tile' AND id = '0/0'",
        "checkpoint 13: the stored leaves do not give its root",
    ),
    "a tile above the leaves": (
        f"{DOCUMENT}body = json_set(body, '$.hashes[0]', printf('%064d', 0)) "
        "WHERE kind = '~tile' AND id = '1/0'",
        "tile 1/0: it differs from the leaves 0 to 63 below it",
    ),
    "a removed tile": (
        "DELETE FROM documents WHERE kind = '~tile' AND id = '0/1'",
        "tree: tile 0/1 of the tree is missing",
    ),
    "a leaf index": (
        f"{DOCUMENT}body = json_set(body, '$.indexes[0]', 5) WHERE kind = '~leaf_indexes'",
        "lane 0 seq 0: it is leaf 0, but is indexed as 5",
    ),
    "an old checkpoint": (
        f"{DOCUMENT}body = replace(body, '— counterfoil', '— other') "
        "WHERE kind = '~checkpoint' AND id LIKE '%013'",
        "checkpoint 13: no key in the registry signed it",
    ),
    "a removed latest checkpoint": (
        "DELETE FROM documents WHERE kind = '~latest_checkpoint'",
        "checkpoint 73: it is beyond the latest one",
    ),
    "an unreadable event": (f"{EVENT}'{{' WHERE {SALE}", "lane 0 seq 4: the event cannot be read"),
    "an event that is not UTF-8": (
        f"{EVENT}CAST(x'ff' AS TEXT) WHERE {SALE}",
        "lane 0 seq 4: the event cannot be read",
    ),
    "an unreadable last event": (
        f"{EVENT}'[]' WHERE lane = 1 AND seq = 3",
        "lane 1 seq 3: the event cannot be read",
    ),
    "an unreadable balance": (
        "UPDATE balances SET counters = 'x' WHERE account_id = 'asset:bank'",
        "account asset:bank: its stored balance cannot be read",
    ),
    "a balance of text": (
        "UPDATE balances SET counters = '{\"USD.debits\":\"x\"}' WHERE account_id = 'asset:bank'",
        "account asset:bank: its stored balance cannot be read",
    ),
    "an unreadable posting": (
        "UPDATE postings SET lines = '7' WHERE account_id = 'asset:bank'",
        "account asset:bank, journal top-up: the stored record cannot be read",
    ),
    "an unreadable document": (
        f"{DOCUMENT}body = '' WHERE id = 'auth-1'",
        "hold auth-1: the stored record cannot be read",
    ),
}


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_to_the_database_file_is_named(copy, damage):
    sql, expected = DAMAGE[damage]
    edit(copy, sql)

    assert expected in found_in(copy)
    assert expected in found_in(copy, "acme")


def test_every_problem_is_reported_and_nothing_else(copy):
    edit(copy, "UPDATE balances SET counters = 'x' WHERE account_id = 'asset:bank'")
    edit(copy, "DELETE FROM postings WHERE account_id = 'asset:vault'")
    edit(copy, f"{EVENT}json_set(event, '$.signature', 'AAAA') WHERE {SALE}")

    assert [text.split(": ")[0] for text in found_in(copy).splitlines()] == [
        "tenant acme, storage",
        "tenant acme, lane 0 seq 4",
        "tenant acme, account asset:vault, journal huge",
        "tenant acme, account asset:bank",
    ]


def test_an_unreadable_tenant_fails_and_is_named_when_asked_for(copy):
    edit(copy, f"{DOCUMENT}body = '' WHERE kind = 'tenant'")

    assert found_in(copy).startswith("system, storage: a record cannot be read")
    assert "system, tenant acme: the stored record cannot be read" in found_in(copy, "acme")


def test_a_file_that_was_changed_or_removed_is_named(copy):
    (stored,) = (copy / "blobs" / "files" / "acme").iterdir()
    stored.write_bytes(b"another")
    assert found_in(copy).endswith(f"{stored.name}: it is not the file that lane 0 seq 8 names")

    stored.unlink()
    assert found_in(copy).endswith(f"{stored.name}: it is not stored, but lane 0 seq 8 names it")


def test_books_put_back_from_a_backup_fail_against_a_saved_checkpoint(sound, copy, tmp_path):
    ahead = Ledger(from_folder(shutil.copytree(sound, tmp_path / "ahead")))
    behind = Ledger(from_folder(copy))
    before = sealing.seal(ahead, "acme").checkpoint
    Client(in_process(ahead), ahead)
    saved = sealing.seal(ahead, "acme").checkpoint
    assert verify_books(ahead, saved=before).ok

    assert "rolled back" in verify_books(behind, saved=saved).problems[0].what
    Client(in_process(behind), behind).transfer()
    sealing.seal(behind, "acme")
    assert "rewritten" in verify_books(behind, saved=saved).problems[0].what


@local_only
def test_a_registry_kept_elsewhere_refuses_a_key_that_was_added_to_the_books(api):
    kept = api.ledger.signing.registry()
    api.ledger.backend.signer.rotate(kept[0].algorithm)
    api.transfer()

    assert verify_books(api.ledger).ok
    assert verify_books(api.ledger, signers=kept).problems[0].place == "tenant acme, lane 0 seq 2"


@local_only
def test_an_unknown_tenant_does_not_verify(api):
    with pytest.raises(NotFound, match="no tenant nobody"):
        verify_books(api.ledger, "nobody")


@local_only
@pytest.mark.parametrize("call", ["head", "dump", "events"])
def test_a_read_that_stays_throttled_is_not_called_damage(api, monkeypatch, call):
    def throttled(*_):
        raise Unavailable("the table is busy")

    api.transfer()
    sealing.seal(api.ledger, api.tenant)
    monkeypatch.setattr(api.ledger.backend.store, call, throttled)

    with pytest.raises(Unavailable, match="busy"):
        verify_books(api.ledger)


def test_a_store_that_is_down_is_not_called_damaged(api):
    class Down:
        def __getattr__(self, name):
            raise Unavailable("the database cannot be used")

    with pytest.raises(Unavailable):
        verify_books(Ledger(replace(api.ledger.backend, store=Down())))
