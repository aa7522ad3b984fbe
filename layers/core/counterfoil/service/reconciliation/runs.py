"""A reconciliation from its start to its end, each of which is an event."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import date
from types import NoneType

from counterfoil.domain import account_names, instants
from counterfoil.domain.errors import Invalid
from counterfoil.domain.instants import Instant
from counterfoil.domain.matching import items
from counterfoil.domain.matching.items import DEFAULT_TOLERANCE_SECONDS, Terms
from counterfoil.service import jobs, providers
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.jobs import Failure, Status, Work
from counterfoil.service.kinds import Kind, encode
from counterfoil.service.ledger import Ledger
from counterfoil.service.providers import STRIPE, ProviderFailure
from counterfoil.service.reconciliation.reports import Report, Summary
from counterfoil.service.reconciliation.uploads import UPLOADS
from counterfoil.service.records import Span

JOB = "reconcile"
MAX_STATEMENTS = 50
MAX_ITEMS = 200_000
"""On each side, counting those that lie within the time tolerance of the range."""

_LOST = Failure(ProviderFailure.code, "it was still running when the tenant was exported")


@dataclass(frozen=True, slots=True)
class Asked:
    provider: str
    account_id: str | None = None
    from_ts: Instant | None = None
    to_ts: Instant | None = None
    """An end that is left out is that of the statements."""
    statement_ids: tuple[str, ...] = ()
    request_id: str | None = None
    time_tolerance_seconds: int = DEFAULT_TOLERANCE_SECONDS
    allow_small_delta_cents: int = 0


@dataclass(frozen=True, slots=True)
class Reconciliation:
    reconcile_id: str
    request_id: str | None
    provider: str
    account_id: str
    statement_ids: tuple[str, ...]
    from_ts: Instant
    to_ts: Instant
    time_tolerance_seconds: int
    allow_small_delta_cents: int
    created_at: Instant
    status: Status = Status.RUNNING
    finished_at: Instant | None = None
    report: Report | None = None
    error: Failure | None = None

    @property
    def includes_checkout(self) -> bool:
        """Escrow paid through Stripe is booked to the processor's account, not to clearing."""
        return self.account_id == account_names.clearing(STRIPE)

    @property
    def terms(self) -> Terms:
        start, end = items.milliseconds(self.from_ts), items.milliseconds(self.to_ts)
        return Terms(start, end, self.time_tolerance_seconds * 1000, self.allow_small_delta_cents)


@dataclass(frozen=True, slots=True)
class Progress:
    """The job's place. What it has gathered so far is in scratch files, named here."""

    after: str | None = None
    fetched: int = 0
    provider: tuple[str, ...] = ()
    events: tuple[str, ...] = ()
    """Each lists the events for one step to read."""
    ledger: tuple[str, ...] = ()


_LISTING = "reconciliations"
RUNS = Kind(
    "reconciliation",
    Reconciliation,
    id=lambda run: run.reconcile_id,
    listings=lambda run: {_LISTING: run.created_at},
)


def start(ledger: Ledger, call: Call, asked: Asked) -> Reconciliation:
    if not asked.statement_ids and asked.provider != STRIPE:
        raise Invalid(
            f"provider {asked.provider} has no API here; send {STRIPE}, or upload its statement "
            "and send the statement_id",
            field="provider",
        )
    reconcile_id = ledger.clock.new_id("rec")

    def decide(books: Books) -> Change[Reconciliation]:
        run = Reconciliation(
            reconcile_id,
            asked.request_id,
            asked.provider,
            asked.account_id or account_names.clearing(asked.provider),
            asked.statement_ids,
            *_range(books, asked),
            asked.time_tolerance_seconds,
            asked.allow_small_delta_cents,
            books.now,
        )
        job = jobs.new(books, JOB, reconcile_id, Progress(), actor=call.actor)
        facts = {"reconcile_id": reconcile_id, "from_ts": run.from_ts, "to_ts": run.to_ts}
        return Change("reconcile.start", save=[RUNS(run), job], facts=facts, result=run)

    # A proof may have the same request_id, and is another request.
    call.claim("request_id", asked.request_id and f"{asked.request_id} for a reconciliation")
    run = ledger.commit(call, Reconciliation, decide)
    if not call.replayed:
        jobs.start(ledger, call.tenant, JOB, run.reconcile_id)
    return run


def start_day(ledger: Ledger, tenant: str, day: date) -> Reconciliation | None:
    """Reconcile a day against Stripe, if that is connected. A second call finds the first's."""
    if providers.credentials(ledger, tenant) is None:
        return None
    name = day.isoformat()
    asked = Asked(STRIPE, None, instants.parse(name), instants.parse(name, closing=True))
    return start(ledger, Call(tenant).claim("reconciled_day", f"{STRIPE} {name}"), asked)


def complete(work: Work, report: Report) -> None:
    facts = {"report_sha256": report.sha256, **encode(Summary, report.summary)}

    def ending(run: Reconciliation) -> Change[None]:
        return Change(
            "reconcile.complete",
            save=[RUNS(replace(run, status=Status.COMPLETED, report=report))],
            files=[report.sha256, *report.pages],
            facts={"reconcile_id": run.reconcile_id, **facts},
            result=None,
        )

    if _end(work, ending):
        work.ledger.meter("Discrepancies", report.summary.discrepancies)


def fail(work: Work, failure: Failure) -> None:
    def ending(run: Reconciliation) -> Change[None]:
        return Change(
            "reconcile.fail",
            save=[RUNS(_failed(run, failure))],
            facts={"reconcile_id": run.reconcile_id, "code": ProviderFailure.code},
            result=None,
        )

    _end(work, ending)


def get(books: Books, reconcile_id: str) -> Reconciliation:
    return _with_job(books, books.get(RUNS, reconcile_id))


def listed(books: Books, after: str | None) -> Iterator[tuple[str, Reconciliation]]:
    """Newest first, with their places."""
    for place, run in books.listed(RUNS, _LISTING, Span(descending=True).after(after)):
        yield place, _with_job(books, run)


def _range(books: Books, asked: Asked) -> tuple[Instant, Instant]:
    uploads = [books.get(UPLOADS, id_) for id_ in asked.statement_ids]
    from_ts = asked.from_ts or min((u.from_ts for u in uploads if u.from_ts), default=None)
    to_ts = asked.to_ts or max((u.to_ts for u in uploads if u.to_ts), default=None)
    if from_ts is None or to_ts is None:
        field = "to_ts" if from_ts else "from_ts"
        raise Invalid(f"{field} is required, unless a statement's entries give it", field=field)
    if to_ts < from_ts:
        raise Invalid(f"to_ts {to_ts} is before from_ts {from_ts}", field="to_ts")
    return from_ts, to_ts


def _end(work: Work, ending: Callable[[Reconciliation], Change[None]]) -> bool:
    """Whether this call ended it, and not an earlier one."""

    def decide(books: Books) -> Change[None] | Unchanged[None]:
        run = books.get(RUNS, work.subject_id)
        if run.status is not Status.RUNNING:
            return Unchanged(None)
        return ending(replace(run, finished_at=books.now))

    call = work.call()
    work.ledger.commit(call, NoneType, decide)
    return not call.replayed


def _with_job(books: Books, run: Reconciliation) -> Reconciliation:
    """A job can fail while nothing can be signed, and then only the job says so."""
    if run.status is not Status.RUNNING:
        return run
    job = jobs.find(books, JOB, run.reconcile_id)
    if job is None:
        return _failed(run, _LOST)
    return _failed(run, job.failure) if job.status is Status.FAILED and job.failure else run


def _failed(run: Reconciliation, failure: Failure) -> Reconciliation:
    return replace(run, status=Status.FAILED, error=replace(failure, code=ProviderFailure.code))
