"""Many journals in few commits. Each journal is atomic; the batch is not."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial

from counterfoil.domain import periods
from counterfoil.domain.errors import LedgerError, SigningFailure, Unavailable
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Journal
from counterfoil.domain.values import JsonObject
from counterfoil.service import balances, journals
from counterfoil.service.books import OpenBooks
from counterfoil.service.changes import IDEMPOTENCY_KEY, Call, Change, Unchanged
from counterfoil.service.journals import Submitted
from counterfoil.service.ledger import Ledger

MAX_BATCH = 1000
MAX_JOURNALS_PER_EVENT = 100
BATCH_SECONDS = 15.0
"""No further commit starts after this, so that the answer beats the gateway's 30 seconds."""

_ACTIONS_PER_COMMIT = 3
"""The event, the idempotency record, and the lane record if the lane is new."""
_ACTIONS_PER_JOURNAL = 2
"""The claim on its id, and its listing entry."""


@dataclass(frozen=True, slots=True)
class Failure:
    code: str
    message: str
    details: JsonObject = field(default_factory=dict)

    @classmethod
    def of(cls, error: LedgerError) -> "Failure":
        return cls(error.code, error.message, dict(error.details))


NOT_TRIED = Failure("NOT_TRIED", "the batch ended before this journal; send the batch again")

Outcome = Instant | Failure
"""When a journal was posted, or why it was not."""


@dataclass(frozen=True, slots=True)
class _Packed:
    """The outcomes of one commit's journals. Most were posted by it, and are only counted."""

    count: int
    posted_at: Instant
    others: list[tuple[int, Outcome]]


def post(ledger: Ledger, call: Call, batch: Sequence[Submitted | Failure]) -> list[Outcome]:
    """One outcome for each item, in order. An item that is a `Failure` already stays one."""
    deadline = ledger.clock.elapsed() + BATCH_SECONDS
    ledger.expire_holds(call.tenant, _accounts(batch))

    outcomes: list[Outcome] = []
    replayed = True
    while len(outcomes) < len(batch) and ledger.clock.elapsed() < deadline:
        start = len(outcomes)
        part = _next_part(batch, start, ledger.backend.store.max_actions)
        part_call = _call_for(call, start)
        try:
            packed = ledger.commit(part_call, _Packed, partial(_decide, ledger, part))
        except (SigningFailure, Unavailable) as error:
            if not outcomes:
                raise
            outcomes += [Failure.of(error)] * len(part)
            break
        others = dict(packed.others)
        outcomes += [others.get(index, packed.posted_at) for index in range(packed.count)]
        replayed &= part_call.replayed

    call.replayed = replayed and len(outcomes) == len(batch)
    return outcomes + [NOT_TRIED] * (len(batch) - len(outcomes))


def _call_for(call: Call, start: int) -> Call:
    """Each commit has a key of its own, so a repeat gets first answers and then carries on."""
    key = call.claims.get(IDEMPOTENCY_KEY)
    name = f"{IDEMPOTENCY_KEY}+{start}" if start else IDEMPOTENCY_KEY
    return Call(call.tenant, call.actor, call.fingerprint).claim(name, key)


def _next_part(
    batch: Sequence[Submitted | Failure], start: int, max_actions: int
) -> Sequence[Submitted | Failure]:
    actions = _ACTIONS_PER_COMMIT
    accounts: set[str] = set()
    part = batch[start : start + MAX_JOURNALS_PER_EVENT]
    for index, item in enumerate(part):
        if isinstance(item, Submitted):
            own = {line.account_id for line in item.entries}
            accounts |= own
            actions += _ACTIONS_PER_JOURNAL + len(own)
            if index and actions + len(accounts) > max_actions:
                return part[:index]
    return part


def _decide(
    ledger: Ledger, part: Sequence[Submitted | Failure], books: OpenBooks
) -> Change[_Packed] | Unchanged[_Packed]:
    ids = [item.journal_id for item in part if isinstance(item, Submitted)]
    known = {id_: (p.journal, p.posted_at) for id_, p in journals.find_many(books, ids).items()}
    funds = balances.funds(books, ledger.guards.of(books, _accounts(part)))
    accepted: list[Journal] = []
    others: list[tuple[int, Outcome]] = []

    for index, item in enumerate(part):
        if isinstance(item, Failure):
            others.append((index, item))
            continue
        try:
            journal = item.dated(books.now)
            if earlier := known.get(item.journal_id):
                item.check_repeats(*earlier)
                others.append((index, earlier[1]))
                continue
            periods.check_open(journal, books.closed_through)
            funds.post(journal.entries)
        except LedgerError as error:
            others.append((index, Failure.of(error)))
        else:
            accepted.append(journal)
            known[item.journal_id] = (journal, books.now)

    result = _Packed(len(part), books.now, others)
    if not accepted:
        return Unchanged(result, replayed=not any(isinstance(o, Failure) for _, o in others))
    return Change("ledger.batch", post=accepted, packed=True, result=result)


def _accounts(items: Sequence[Submitted | Failure]) -> set[str]:
    return {
        line.account_id for item in items if isinstance(item, Submitted) for line in item.entries
    }
