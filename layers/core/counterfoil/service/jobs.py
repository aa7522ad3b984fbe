"""Jobs: work too long for one request, as named stages that each save their place.

A job's document is committed with the change that asks for it. Whoever then runs it (the request,
a thread or Step Functions) calls `advance` until it says that nothing is left.
"""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import timedelta
from enum import StrEnum
from functools import partial
from typing import Any, Generic, TypeAlias, TypeVar

from counterfoil.domain import instants
from counterfoil.domain.errors import LedgerError, SigningFailure, Unavailable
from counterfoil.domain.instants import Instant
from counterfoil.service.books import Books
from counterfoil.service.changes import SYSTEM_ACTOR, Call
from counterfoil.service.kinds import Draft, Kind, decode, encode
from counterfoil.service.ledger import Ledger
from counterfoil.service.ports import Conflict
from counterfoil.service.records import SEPARATOR, SYSTEM, Span

S = TypeVar("S")

INLINE_STEPS = 8
INLINE_SECONDS = 2.0
"""A request starts no step of its job later than this."""
LEFT_TO_REQUEST = timedelta(seconds=3)
"""How long the background leaves a job to the request that means to finish it."""

PASSING = (Unavailable, SigningFailure)
"""Errors after which a step is tried again. Any other `LedgerError` fails the job at once."""


class Status(StrEnum):
    RUNNING = "running"
    COMPLETED = "completed"
    FAILED = "failed"


@dataclass(frozen=True, slots=True)
class Failure:
    code: str
    message: str


@dataclass(frozen=True, slots=True)
class Job:
    """Housekeeping, so that a job can be marked failed even while nothing can be signed."""

    tenant: str
    kind: str
    subject_id: str
    """The proof, export or reconciliation that it works on."""
    actor: str
    created_at: Instant
    state: Any
    stage: str | None = None
    """None before the first step."""
    status: Status = Status.RUNNING
    failure: Failure | None = None
    """Why it failed or, while it runs, why the last step has to be tried again."""
    inline: bool = False
    giving_up: bool = False
    """Set before a failure is logged and its files are deleted, so that no step follows that."""

    @property
    def job_id(self) -> str:
        return _job_id(self.kind, self.subject_id)

    def is_left_to_request(self, now: Instant) -> bool:
        until = instants.shifted(self.created_at, LEFT_TO_REQUEST)
        return self.inline and self.created_at <= now < until


JOBS = Kind(
    "job",
    Job,
    id=lambda job: f"{job.tenant}/{job.job_id}",
    listings=lambda job: {} if job.status is Status.COMPLETED else {f"jobs.{job.status}": ""},
    shared=True,
    logged=False,
)


@dataclass(frozen=True)
class Work:
    """What a stage is given besides its state."""

    ledger: Ledger
    tenant: str
    subject_id: str
    actor: str

    @property
    def books(self) -> Books:
        """The tenant's books, read afresh."""
        return self.ledger.read(self.tenant)

    def call(self) -> Call:
        """A call for one commit, in the name of whoever asked for the job."""
        return Call(self.tenant, self.actor)


@dataclass(frozen=True)
class More(Generic[S]):
    """A stage's answer when it has another page to do."""

    state: S


Stage: TypeAlias = Callable[[Work, S], S | More[S]]
"""Does a bounded page of work, and may be run twice with one state, even at the same time."""


@dataclass(frozen=True)
class JobKind(Generic[S]):
    """The name, the stages' names and the state's fields are a stored format."""

    name: str
    state: type[S]
    stages: Mapping[str, Stage[S]]
    error_code: str = "INTERNAL_ERROR"
    """For a failure that has no code of its own."""
    on_failure: Callable[[Work, Failure], object] = lambda work, failure: None
    """Records the failure in the log. It may run twice, and the job fails even if it cannot."""
    waits: bool = False
    """Whether a step may wait long on a tenant's own server. It then shares no thread."""


def new(
    books: Books,
    kind: str,
    subject_id: str,
    state: object,
    *,
    actor: str = SYSTEM_ACTOR,
    inline: bool = False,
) -> Draft:
    """A job for `Change.save`. After the commit call `start`, or with `inline`, `finish`."""
    stored = encode(type(state), state)
    return JOBS(Job(books.tenant, kind, subject_id, actor, books.now, stored, inline=inline))


def find(books: Books, kind: str, subject_id: str) -> Job | None:
    """None for a subject that came with a restore, since jobs are not in the log."""
    return by_id(books, _job_id(kind, subject_id))


def by_id(books: Books, job_id: str) -> Job | None:
    return books.find(JOBS, f"{books.tenant}/{job_id}")


def split(job_id: str) -> tuple[str, str]:
    """The kind's name and the subject's id."""
    kind, _, subject_id = job_id.partition("/")
    return kind, subject_id


def listed(books: Books, status: Status, kind: str = "") -> Iterator[Job]:
    """The tenant's running or failed jobs, of the kinds whose names start with `kind`."""
    prefix = f"{SEPARATOR}{books.tenant}/{kind}"
    return (job for _, job in books.listed(JOBS, f"jobs.{status}", Span.between(prefix, prefix)))


def waiting(ledger: Ledger) -> Iterator[Job]:
    """Every tenant's jobs that the background should be running."""
    books = ledger.read(SYSTEM)
    running = books.listed(JOBS, f"jobs.{Status.RUNNING}")
    return (job for _, job in running if not job.is_left_to_request(books.now))


def start(ledger: Ledger, tenant: str, kind: str, subject_id: str) -> None:
    """Hand a committed job to the background. If that fails, the sweeper does it later."""
    with suppress(Unavailable):
        ledger.backend.jobs.start(tenant, _job_id(kind, subject_id))


def finish(ledger: Ledger, tenant: str, kind: JobKind[S], subject_id: str) -> None:
    """Run a small job to its end here. One that turns out long goes on in the background."""
    deadline = ledger.clock.elapsed() + INLINE_SECONDS
    with suppress(*PASSING):
        for _ in range(INLINE_STEPS):
            if not advance(ledger, tenant, kind, subject_id):
                return
            if ledger.clock.elapsed() > deadline:
                break
    with suppress(Unavailable):
        _amend(ledger, tenant, kind.name, subject_id, lambda job: replace(job, inline=False))
    start(ledger, tenant, kind.name, subject_id)


def advance(ledger: Ledger, tenant: str, kind: JobKind[S], subject_id: str) -> bool:
    """Do one step and say whether another is due. After an error, try again or call `fail`."""
    books = ledger.read(tenant)
    job = find(books, kind.name, subject_id)
    if job is None or job.status is not Status.RUNNING:
        return False
    if job.giving_up:
        fail(ledger, tenant, kind, subject_id)
        return False
    try:
        after = _step(ledger, kind, job)
    except PASSING as error:
        with suppress(Conflict, Unavailable):
            books.keep(JOBS(replace(job, failure=Failure(error.code, error.message))))
        raise
    except LedgerError as error:
        fail(ledger, tenant, kind, subject_id, Failure(error.code, error.message))
        return False
    try:
        books.keep(JOBS(after))
    except Conflict:
        # Another runner did the same step. The next one starts from the place that it saved.
        return True
    return after.status is Status.RUNNING


def fail(
    ledger: Ledger, tenant: str, kind: JobKind[S], subject_id: str, failure: Failure | None = None
) -> None:
    """Give a running job up: for `failure`, or else for what its last step met."""

    def give_up(job: Job) -> Job:
        cause = failure or job.failure or Failure(kind.error_code, "it met an unexpected error")
        if cause.code == Unavailable.code:
            cause = replace(cause, code=kind.error_code)
        return job if job.giving_up else replace(job, giving_up=True, failure=cause)

    _amend(ledger, tenant, kind.name, subject_id, give_up)
    job = find(ledger.read(tenant), kind.name, subject_id)
    if job is None or job.status is not Status.RUNNING or job.failure is None:
        return
    try:
        with suppress(LedgerError):
            kind.on_failure(Work(ledger, tenant, subject_id, job.actor), job.failure)
    finally:
        _amend(ledger, tenant, kind.name, subject_id, partial(replace, status=Status.FAILED))
        ledger.meter("FailedJobs", 1)


def _step(ledger: Ledger, kind: JobKind[S], job: Job) -> Job:
    names = list(kind.stages)
    stage = job.stage or next(iter(names), "")
    if stage not in names:
        raise LedgerError(f"this version of Counterfoil cannot go on with the {job.kind} job")
    work = Work(ledger, job.tenant, job.subject_id, job.actor)
    outcome = kind.stages[stage](work, decode(kind.state, job.state))
    job = replace(job, failure=None)
    if isinstance(outcome, More):
        return replace(job, stage=stage, state=encode(kind.state, outcome.state))
    if stage == names[-1]:
        return replace(job, stage=stage, state=None, status=Status.COMPLETED)
    return replace(job, stage=names[names.index(stage) + 1], state=encode(kind.state, outcome))


def _amend(
    ledger: Ledger, tenant: str, kind: str, subject_id: str, change: Callable[[Job], Job]
) -> None:
    def step(books: Books) -> None:
        job = find(books, kind, subject_id)
        if job and job.status is Status.RUNNING:
            books.keep(JOBS(change(job)))

    ledger.tidy(tenant, step)


def _job_id(kind: str, subject_id: str) -> str:
    return f"{kind}/{subject_id}"
