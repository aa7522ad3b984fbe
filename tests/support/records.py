"""Small records for tests of the stores."""

from counterfoil.audit.events import Event
from counterfoil.service.records import (
    HOME,
    BalanceRow,
    Document,
    Increment,
    Key,
    Transaction,
    Write,
)

TENANT = "acme"


def event(seq=0, lane=0, **data):
    payload = {
        "tenant": TENANT,
        "lane": lane,
        "seq": seq,
        "actor_id": "service:test",
        "event_type": "test",
        "created_at": "2025-01-01T00:00:00.000Z",
        "data": data,
    }
    return Event(payload, None, None, "00", "AA==", "rsa-test")


def note(id, version=1, listings=None, **body):
    return Document(Key(TENANT, "note", id), version, body, listings or {})


def add(account_id, counters, lane=HOME, **options):
    return Increment(BalanceRow(account_id, lane, counters), **options)


def writing(*documents, **rest):
    return Transaction(TENANT, writes=[Write(document) for document in documents], **rest)
