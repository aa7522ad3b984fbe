"""Closing a period: first in the tenant's record, then in every lane, then with a signed proof."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import partial
from itertools import islice
from types import NoneType

from counterfoil.audit import merkle
from counterfoil.audit.canonical import canonical, portable
from counterfoil.domain import instants, periods
from counterfoil.domain.accounts import Account, Balance
from counterfoil.domain.instants import EARLIEST, Instant
from counterfoil.domain.values import JsonObject
from counterfoil.service import jobs, lanes, proofs, proving, totals
from counterfoil.service.books import Books, OpenBooks
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.jobs import JobKind, More, Status, Work
from counterfoil.service.kinds import Kind, decode, encode
from counterfoil.service.ledger import Ledger
from counterfoil.service.proving import PROOFS, Progress, Proof, Range
from counterfoil.service.records import Span
from counterfoil.service.reports import Snapshot

ACCOUNTS_PER_STEP = 1000
"""A closing proof also spells its accounts out if they are no more than this."""


@dataclass(frozen=True, slots=True)
class Close:
    through_ts: Instant
    closed_at: Instant
    proof_id: str


_LISTING = "closes"
CLOSES = Kind("close", Close, id=lambda c: c.through_ts, listings=lambda _: {_LISTING: ""})


def close(ledger: Ledger, call: Call, through: Instant) -> Close:
    """When this returns, no journal dated at or before `through` can be posted on any lane."""
    proof_id = proofs.new_id(ledger)

    def decide(books: Books) -> Change[Close] | Unchanged[Close]:
        before = lanes.record(books).closed_through
        periods.check_close(through, before, books.now)
        if through == before:
            return Unchanged(books.get(CLOSES, through))
        start = instants.shifted(before, instants.TICK) if before else EARLIEST
        proof = Proof(proof_id, Range(start, through), books.now, job=JOB.name)
        closed = Close(through, books.now, proof_id)
        return Change(
            "period.close",
            close_through=through,
            save=[CLOSES(closed), *proofs.drafts(books, proof, actor=call.actor, inline=True)],
            facts={"through_ts": through, "proof_id": proof_id},
            result=closed,
        )

    closed = ledger.commit(call, Close, decide)
    _fence(ledger, call, through)
    ledger.tidy(call.tenant, partial(_revive, closed.proof_id))
    jobs.finish(ledger, call.tenant, JOB, closed.proof_id)
    return closed


def listed(books: Books, span: Span) -> Iterator[tuple[str, Close]]:
    return books.listed(CLOSES, _LISTING, span)


def _revive(proof_id: str, books: Books) -> None:
    """A period cannot be closed anew, so repeating the request gives a failed proof another try."""
    job = jobs.find(books, JOB.name, proof_id)
    if job and job.status is Status.FAILED:
        books.keep(jobs.new(books, JOB.name, proof_id, Progress(), actor=job.actor, inline=True))


def _fence(ledger: Ledger, call: Call, through: Instant) -> None:
    """Append the rule to each lane that lacks it. A lane that opens later takes it with it."""

    def decide(books: OpenBooks) -> Change[None] | Unchanged[None]:
        if books.closed_through and books.closed_through >= through:
            return Unchanged(None)
        # Read so that the fence is dated after the close that it carries.
        lanes.record(books)
        return Change("period.fence", close_through=through, result=None)

    for lane in lanes.record(ledger.read(call.tenant)).open:
        ledger.commit(call.follow_up(), NoneType, decide, lane=lane)


@dataclass(frozen=True, slots=True)
class _Listed:
    """The accounts that have gone into the closing proof so far."""

    last: str | None = None
    count: int = 0
    peaks: tuple[str, ...] = ()


def _through(work: Work) -> Instant:
    scope = work.books.get(PROOFS, work.subject_id).scope
    if not isinstance(scope, Range):
        raise TypeError("a closing proof is of a range")
    return scope.to_ts


def _finish_fencing(work: Work, progress: Progress) -> Progress:
    _fence(work.ledger, work.call(), _through(work))
    return progress


def _trial_balance(work: Work, progress: Progress) -> Progress | More[Progress]:
    if not totals.follow(work.ledger, work.tenant, progress.fixed.size):
        return More(progress)
    snapshot = Snapshot(work.books, progress.fixed, _through(work))
    before = decode(_Listed, progress.place)
    page = list(islice(snapshot.accounts(before.last), ACCOUNTS_PER_STEP + 1))
    rows = [_row(account) for account in page[:ACCOUNTS_PER_STEP]]
    tree = merkle.Frontier(before.count, [bytes.fromhex(peak) for peak in before.peaks])
    for row in rows:
        tree.add(merkle.leaf_hash(canonical(row)))

    if len(page) > ACCOUNTS_PER_STEP:
        listed = _Listed(rows[-1]["account_id"], tree.size, tuple(p.hex() for p in tree.peaks))
        return More(replace(progress, place=encode(_Listed, listed)))
    trial_balance = {
        "as_of": snapshot.as_of,
        "totals": [_figures(total) for total in snapshot.totals()],
        "account_count": tree.size,
        "accounts_root": tree.root.hex(),
        "accounts": None if before.count else rows,
    }
    return replace(progress, extra={"trial_balance": portable(trial_balance)[0]})


def _row(account: Account) -> JsonObject:
    return {"account_id": account.account_id, "balances": [_figures(b) for b in account.balances]}


def _figures(balance: Balance) -> JsonObject:
    return {name: value for name, value in asdict(balance).items() if not name.startswith("held")}


JOB = JobKind(
    "proof.closing",
    Progress,
    {"fence": _finish_fencing, **proving.GATHERING, "balance": _trial_balance, **proving.SIGNING},
    on_failure=proving.record_failure,
)
