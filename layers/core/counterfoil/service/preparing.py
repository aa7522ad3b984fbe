"""From a decided change to a signed transaction. The rules that every write obeys are here."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from counterfoil.audit.canonical import digest
from counterfoil.audit.events import EVENT_VERSION, Event, chain_hash
from counterfoil.domain import periods
from counterfoil.domain.accounts import Guard
from counterfoil.domain.errors import TooLarge
from counterfoil.domain.funds import Funds
from counterfoil.domain.instants import Instant
from counterfoil.service import balances, effects, lanes
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.kinds import Draft, is_housekeeping
from counterfoil.service.lanes import LANES, Lanes, Tip
from counterfoil.service.records import MAX_ACTIONS, Origin, Transaction, Write
from counterfoil.service.signing import Signing


@dataclass(frozen=True)
class Prepared:
    event: Event
    transaction: Transaction
    opens: dict[str, Guard]


def accounts_of(change: Change[Any]) -> list[str]:
    lines = [*(line for j in change.post for line in j.entries), *change.hold, *change.free]
    return list(dict.fromkeys([*(line.account_id for line in lines), *change.open]))


def prepare(
    books: Books,
    tip: Tip,
    call: Call,
    change: Change[Any],
    result: Any,
    guards: balances.Guards,
    signing: Signing,
) -> Prepared:
    account_ids = accounts_of(change)
    existing = guards.of(books, account_ids)
    opens = {id_: change.open.get(id_, Guard.NONE) for id_ in account_ids if id_ not in existing}
    funds = balances.funds(books, existing)
    _check(change, tip, funds)

    closed_through = _latest([tip.closed_through, change.close_through])
    drafts = [*change.save, *_lane_record(books, tip, change)]
    origin = Origin(tip.position, books.now)
    writes = [books.write(draft, origin) for draft in drafts]
    logged = [write.document for write in writes if not is_housekeeping(write.document.key)]
    salt = f"{books.clock.chance.getrandbits(128):032x}"
    content = effects.describe(call, change, result, logged, books.now, closed_through, salt)
    event = _signed(call, change.event_type, content, tip, origin.at, signing)

    moved = effects.movements(content.data)
    transaction = Transaction(
        call.tenant,
        events=[event],
        writes=[*writes, *map(Write, effects.claimed_documents(event))],
        checks={key: books.version(key) for key in change.unchanged},
        postings=effects.postings(content.data, tip.position),
        increments=balances.increments(moved, tip.position.lane, existing, opens, funds),
    )
    if not change.packed and transaction.actions > MAX_ACTIONS:
        raise TooLarge(
            f"this request would write {transaction.actions} records at once, "
            f"and the limit is {MAX_ACTIONS}; split it"
        )
    return Prepared(event, transaction, opens)


def _check(change: Change[Any], tip: Tip, funds: Funds) -> None:
    funds.free(change.free)
    for journal in change.post:
        periods.check_open(journal, tip.closed_through)
        funds.post(journal.entries)
    funds.hold(change.hold)


def _lane_record(books: Books, tip: Tip, change: Change[Any]) -> list[Draft]:
    if tip.position.seq and not change.close_through:
        return []
    before = lanes.record(books)
    after = Lanes(
        tuple(sorted({*before.open, tip.position.lane})),
        _latest([before.closed_through, change.close_through]),
    )
    return [LANES(after)] if after != before else []


def _signed(
    call: Call, event_type: str, content: effects.Content, tip: Tip, at: Instant, signing: Signing
) -> Event:
    payload = {
        "v": EVENT_VERSION,
        "tenant": call.tenant,
        "lane": tip.position.lane,
        "seq": tip.position.seq,
        "actor_id": call.actor,
        "event_type": event_type,
        "created_at": at,
        "data": content.data,
        "private_hash": digest(content.private).hex(),
    }
    hash_ = chain_hash(payload, tip.prev_hash)
    signer_kid, signature = signing.sign_hash(hash_)
    return Event(payload, content.private, tip.prev_hash, hash_.hex(), signature, signer_kid)


def _latest(times: Iterable[Instant | None]) -> Instant | None:
    return max(filter(None, times), default=None)
