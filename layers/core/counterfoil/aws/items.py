"""Records as DynamoDB items, and back. A body that is too large for an item goes to blobs."""

import hashlib
from decimal import Decimal
from typing import Any

from pynamodb.expressions.condition import Condition
from pynamodb.expressions.operand import Path
from pynamodb.expressions.update import Action

from counterfoil.audit.canonical import dumps, loads
from counterfoil.audit.events import Event, Position
from counterfoil.aws import layout
from counterfoil.aws.table import Actions, Item, ItemKey, Put, Update
from counterfoil.domain.errors import Damaged, Unavailable
from counterfoil.domain.instants import Instant
from counterfoil.service.ports import Blobs
from counterfoil.service.records import (
    SEPARATOR,
    BalanceRow,
    Document,
    Increment,
    Key,
    Origin,
    PostedLine,
    Posting,
    Transaction,
)

FORMAT = 1
"""Every item carries it as `v`."""

MAX_BODY_BYTES = 300_000
"""An item holds 400 KB, keys and names included."""

MAX_BODIES_BYTES = 3_000_000
"""A transaction holds 4 MB, keys and expressions included."""

_COUNTER = "+"
"""Starts the attribute of a counter, so that no counter can be named like another attribute."""


def actions(transaction: Transaction, blobs: Blobs) -> Actions:
    tenant = transaction.tenant
    plan = Actions()
    for event in transaction.events:
        item = _item(event.to_json())
        plan.puts[layout.event(tenant, event.position)] = Put(item, _at_version(0))
    for write in transaction.writes:
        _write(plan, write.document, write.replaces)
    for gone in transaction.deletes:
        plan.deletes[layout.document(gone.key)] = _at_version(gone.version)
        plan.deletes |= dict.fromkeys(entry_keys(gone))
    for key, version in transaction.checks.items():
        plan.checks[layout.document(key)] = _at_version(version)
    for record in transaction.postings:
        lines = [list(line) for line in record.lines]
        plan.puts[layout.posting(tenant, record)] = Put(_item([*record.position, lines]))
    for increment in transaction.increments:
        row = increment.row
        plan.updates[layout.balance_row(tenant, row.account_id, row.lane)] = _update(increment)

    # One document may take over the place that another gives up.
    plan.deletes = {key: check for key, check in plan.deletes.items() if key not in plan.puts}
    _move_large_bodies(plan, blobs)
    return plan


def entry_keys(listed: Document) -> list[ItemKey]:
    return [layout.entry(listed.key.namespace, *place) for place in listed.listings.items()]


def event(item: Item, blobs: Blobs) -> Event:
    return Event.from_json(_body(item, blobs))


def document(item: Item, blobs: Blobs) -> Document:
    body, listings, origin = _body(item, blobs)
    return Document(
        layout.document_key_of(ItemKey.of(item)),
        int(item["version"]["N"]),
        body,
        listings,
        Origin(Position(origin[0], origin[1]), origin[2]) if origin else None,
    )


def listed_key(entry: Item) -> Key:
    """The document that a listing entry points to."""
    _require_format(entry)
    return Key(layout.namespace_of(ItemKey.of(entry)), entry["kind"]["S"], entry["id"]["S"])


def posting(item: Item, blobs: Blobs) -> Posting:
    key = ItemKey.of(item)
    ts, _, journal_id = layout.place_of(key).partition(SEPARATOR)
    lane, seq, lines = _body(item, blobs)
    return Posting(
        layout.name_of(key),
        Instant(ts),
        journal_id,
        Position(lane, seq),
        [PostedLine(*line) for line in lines],
    )


def balance_row(item: Item) -> BalanceRow:
    _require_format(item)
    counters = {
        name.removeprefix(_COUNTER): int(Decimal(value["N"]))
        for name, value in item.items()
        if name.startswith(_COUNTER)
    }
    guard = item["guard"]["S"] if "guard" in item else None
    return BalanceRow(*layout.account_and_lane_of(ItemKey.of(item)), counters, guard)


def _write(plan: Actions, new: Document, old: Document | None) -> None:
    origin = [*new.origin.position, new.origin.at] if new.origin else None
    item = _item([new.body, dict(new.listings), origin]) | {"version": {"N": str(new.version)}}
    plan.puts[layout.document(new.key)] = Put(item, _at_version(old.version if old else 0))

    before, after = entry_keys(old) if old else [], entry_keys(new)
    entry = {"v": {"N": str(FORMAT)}, "kind": {"S": new.key.kind}, "id": {"S": new.key.id}}
    plan.deletes |= {key: None for key in before if key not in after}
    plan.puts |= {key: Put(entry) for key in after if key not in before}


def _update(increment: Increment) -> Update:
    row = increment.row
    changes: list[Action] = [Path("v").set(FORMAT)]
    # A path is given as a list, since PynamoDB would read the dot in `USD.debits` as nesting.
    changes += [Path([_COUNTER + name]).add(amount) for name, amount in row.counters.items()]
    condition: Condition | None = None
    if row.guard is not None:
        changes.append(Path("guard").set(str(row.guard)))
        condition = _at_version(0)
    for name, floor in increment.floors.items():
        enough = Path([_COUNTER + name]) >= floor
        condition = enough if condition is None else condition & enough
    return Update(changes, condition)


def _at_version(version: int) -> Condition:
    return Path("version") == version if version else Path("pk").does_not_exist()


def _item(body: object) -> Item:
    return {"v": {"N": str(FORMAT)}, "body": {"S": dumps(body).decode()}}


def _move_large_bodies(plan: Actions, blobs: Blobs) -> None:
    bodies = {
        key: put.attributes["body"]["S"].encode()
        for key, put in plan.puts.items()
        if "body" in put.attributes
    }
    total = sum(map(len, bodies.values()))
    for key, body in sorted(bodies.items(), key=lambda pair: -len(pair[1])):
        if len(body) <= MAX_BODY_BYTES and total <= MAX_BODIES_BYTES:
            return
        name = f"records/{layout.namespace_of(key)}/{hashlib.sha256(body).hexdigest()}"
        blobs.put(name, body)
        attributes = plan.puts[key].attributes
        del attributes["body"]
        attributes["blob"] = {"S": name}
        total -= len(body)


def _body(item: Item, blobs: Blobs) -> Any:
    _require_format(item)
    if "body" in item:
        return loads(item["body"]["S"])
    name = item["blob"]["S"]
    content = blobs.get(name)
    if content is None:
        raise Damaged(f"a record's body is missing from blobs: {name}")
    return loads(content)


def _require_format(item: Item) -> None:
    found = item["v"]["N"]
    if int(found) != FORMAT:
        raise Unavailable(f"the table holds format {found}, and this version reads {FORMAT}")
