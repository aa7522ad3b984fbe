"""Recognising a repeated request, and giving it the first answer."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from counterfoil.audit.events import Event
from counterfoil.domain.errors import IdempotencyConflict, Unavailable
from counterfoil.service import effects
from counterfoil.service.changes import Call
from counterfoil.service.ports import Conflict, Store
from counterfoil.service.records import Document, Key, Transaction, Write


@dataclass(frozen=True)
class FirstAnswer:
    result: Any
    event: Event | None


def first_answer(store: Store, call: Call) -> FirstAnswer | None:
    """The answer on record for one of the call's claims, if the request is the same."""
    keys = _keys(call)
    records = store.documents(keys) if keys else {}
    for key, (name, value) in zip(keys, call.claims.items(), strict=True):
        if key in records and records[key].body["fingerprint"] != call.fingerprint:
            raise IdempotencyConflict(
                f"{name} {value} was already used for a different request; "
                "repeat that request exactly, or use a new one",
                field=name,
            )
    if not records:
        return None

    record = next(iter(records.values()))
    if record.origin is None:
        answer = FirstAnswer(record.body["result"], None)
    else:
        position = record.origin.position
        event = store.events_at(call.tenant, [position])[position]
        answer = FirstAnswer(effects.result_of(event), event)
    with suppress(Conflict, Unavailable):
        remember(store, call, answer.result, [key for key in keys if key not in records])
    return answer


def remember(store: Store, call: Call, result: Any, keys: list[Key] | None = None) -> None:
    """Use up the claims of a request that succeeded without changing the books.

    There is no event to point to, so these records hold the answer themselves.
    """
    body = {"fingerprint": call.fingerprint, "result": result}
    if writes := [Write(Document(key, 1, body)) for key in (_keys(call) if keys is None else keys)]:
        store.commit(Transaction(call.tenant, writes=writes))


def _keys(call: Call) -> list[Key]:
    return [Key(call.tenant, effects.REQUEST, id_) for id_ in effects.claim_ids(call)]
