"""Stored API keys, against the events that made and revoked them."""

from dataclasses import replace

import pytest

from counterfoil.domain.roles import Role
from counterfoil.service import keys, provisioning
from counterfoil.service.changes import Call
from counterfoil.service.keys import KEYS
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import SYSTEM
from counterfoil.service.verification.books import verify_books
from tests.support.books import edit
from tests.support.certificates import Authority
from tests.support.marks import local_only
from tests.support.verifying import problems


def alter(ledger, key_id, **fields):
    books = ledger.read(SYSTEM)
    books.keep(KEYS(replace(books.get(KEYS, key_id), **fields)))


def remove(ledger, key_id):
    ledger.read(SYSTEM).keep(drop=[KEYS.key(SYSTEM, key_id)])


def test_keys_of_every_origin_verify_and_are_counted(api, tmp_path):
    pem = Authority(tmp_path, "ca").issue("shop").pem
    keys.register(api.ledger, Call("acme"), pem, Role.AUDITOR)
    keys.revoke(api.ledger, "test", api.as_("operator").key_id)
    provisioning.provision(api.ledger, Call("other"), "Other")

    whole, one = verify_books(api.ledger), verify_books(api.ledger, "other")

    assert (whole.problems, one.problems) == ((), ())
    assert "4 API keys against the events that name them" in whole.checked
    assert "1 API key against the events that name them" in one.checked


def test_a_key_that_no_event_made_is_named(api):
    books = api.ledger.read("acme")
    planted = keys.new(books, keys.new_secret(), Role.OPERATOR, "lead")
    books.keep(KEYS(planted))
    api.as_(tenant="other")

    found = f"tenant acme, key {planted.key_id}: it is stored, but no event of this tenant made it"
    assert problems(api.ledger) == problems(api.ledger, "acme") == [found]
    assert problems(api.ledger, "other") == []


@local_only
@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"role": Role.OPERATOR}, "its stored role is operator, but lane 0 seq 2 says auditor"),
        ({"name": "lead"}, "its stored name is lead, but lane 0 seq 2 says reader"),
        ({"sha256": "0" * 64}, "its stored hash is not the one that its id was made from"),
        ({"tenant": "other"}, "it is stored, but no event of this tenant made it"),
        ({"revoked_at": "2025-01-01T00:00:00.000Z"}, "it is stored as revoked, but no event"),
    ],
)
def test_an_edited_key_is_named(api, fields, expected):
    key_id = api.as_("auditor", name="reader").key_id
    api.as_(tenant="other")
    alter(api.ledger, key_id, **fields)

    (found,) = problems(api.ledger)

    assert f"key {key_id}: {expected}" in found


def test_a_revocation_that_was_undone_is_named(api):
    keys.revoke(api.ledger, "test", api.key_id)
    alter(api.ledger, api.key_id, revoked_at=None)

    assert problems(api.ledger, "acme") == [
        f"tenant acme, key {api.key_id}: it is stored as valid, but lane 0 seq 2 revoked it"
    ]


@local_only
@pytest.mark.parametrize(
    ("sql", "expected"),
    [
        ("DELETE FROM listings WHERE name = 'keys'", "it is not listed with its tenant's keys"),
        ("UPDATE documents SET body = '{}' WHERE kind = '~key'", "record cannot be read"),
    ],
)
def test_a_key_that_is_hidden_or_unreadable_is_named(api, folder, sql, expected):
    edit(folder, sql)

    (found,) = problems(api.ledger)

    assert api.key_id in found
    assert found.endswith(expected)


@local_only
def test_records_may_be_gone_and_a_certificate_registered_again_as_after_a_restore(api, tmp_path):
    pem = Authority(tmp_path, "ca").issue("shop").pem
    certificate_id = keys.register(api.ledger, Call("acme"), pem, Role.OPERATOR)
    keys.revoke(api.ledger, "test", certificate_id)
    for key_id in (api.key_id, certificate_id):
        remove(api.ledger, key_id)
    keys.register(api.ledger, Call("acme"), pem, Role.AUDITOR)

    assert problems(api.ledger) == []


@local_only
def test_a_key_that_is_revoked_after_stock_was_taken_is_no_damage(api):
    store = api.ledger.backend.store

    class RevokingAfterDump:
        def dump(self, namespace):
            yield from store.dump(namespace)
            keys.revoke(api.ledger, "test", api.key_id)

        def __getattr__(self, name):
            return getattr(store, name)

    assert problems(Ledger(replace(api.ledger.backend, store=RevokingAfterDump()))) == []
    assert api.events()[-1].event_type == keys.REVOKED
