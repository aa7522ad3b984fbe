"""Running the jobs and duties that this package's modules declare in `JOBS` and `DUTIES`.

The Lambda functions call these entry points, and so do the local server's threads.
"""

import importlib
import pkgutil
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from typing import Any

from counterfoil import background
from counterfoil.api import logs
from counterfoil.background import collector
from counterfoil.domain.errors import LedgerError, Unavailable
from counterfoil.service import duties, jobs, sealing, tenants
from counterfoil.service.duties import Daily, Duty, Follower, Sweep
from counterfoil.service.jobs import JobKind
from counterfoil.service.ledger import Ledger

JOB_SECONDS = 30.0
"""How long one call goes on starting steps. An execution's 25,000 events then last for a day."""
FOLLOWING_SECONDS = 2.0
"""How long one follower goes on starting pages, before it leaves the rest to its next run."""


@cache
def job_kinds() -> dict[str, JobKind[Any]]:
    return {kind.name: kind for kind in _declared("JOBS")}


@cache
def all_duties() -> list[Duty]:
    return list(_declared("DUTIES"))


def run_job(ledger: Ledger, tenant: str, job_id: str, seconds: float = JOB_SECONDS) -> bool:
    """Do some of a job's steps, and say whether it has ended. If it raises, call it again."""
    collector.slow_down()
    kind, subject_id = _kind_and_subject(job_id)
    deadline = ledger.clock.elapsed() + seconds
    while jobs.advance(ledger, tenant, kind, subject_id):
        if ledger.clock.elapsed() >= deadline:
            return False
    return True


def fail_job(ledger: Ledger, tenant: str, job_id: str) -> None:
    """Mark a job failed once `run_job` has raised too often. The job knows the last cause."""
    jobs.fail(ledger, tenant, *_kind_and_subject(job_id))


def seal(ledger: Ledger, tenant: str) -> None:
    """Seal a tenant's log, and run its followers. A tenant that is being restored is left alone."""
    if ledger.read(tenant).find(tenants.TENANTS, tenant):
        sealing.seal(ledger, tenant)
        # The sweep runs a follower that fails here again, so it need not hold up the stream.
        _attempt_all(ledger, [tenant], Follower)


def sweep(ledger: Ledger) -> None:
    """Start the jobs that nothing runs, seal every log, and run the followers and the sweeps."""
    every = _tenant_ids(ledger)
    outcomes = [
        attempt("start", job.tenant, partial(ledger.backend.jobs.start, job.tenant, job.job_id))
        for job in jobs.waiting(ledger)
    ]
    outcomes += [attempt("seal", t, partial(sealing.seal, ledger, t)) for t in every]
    _require([*outcomes, *_attempt_all(ledger, every, Follower, Sweep)])


def daily(ledger: Ledger) -> None:
    """Run each daily duty for the days that it has not done. Calling it again does no harm."""
    _require(_attempt_all(ledger, _tenant_ids(ledger), Daily))


def drain(ledger: Ledger) -> None:
    """Do all jobs, sealing, following and sweeping that is due, in this thread.

    For programs and tests without a server. A job's passing error fails it with no retry, and any
    other error is raised.
    """
    while True:
        for job in list(jobs.waiting(ledger)):
            try:
                run_job(ledger, job.tenant, job.job_id, seconds=float("inf"))
            except jobs.PASSING:
                fail_job(ledger, job.tenant, job.job_id)
        for tenant in _tenant_ids(ledger):
            sealing.seal(ledger, tenant)
            for duty in duties_of(Follower, Sweep):
                perform(ledger, tenant, duty, seconds=float("inf"))
        if not any(jobs.waiting(ledger)):
            return


def duties_of(*paces: type[Duty]) -> list[Duty]:
    return [duty for duty in all_duties() if isinstance(duty, paces)]


def perform(ledger: Ledger, tenant: str, duty: Duty, seconds: float = FOLLOWING_SECONDS) -> bool:
    """Run a duty, and say whether it has more to do at once."""
    match duty:
        case Daily():
            duties.catch_up(ledger, tenant, duty)
        case Sweep():
            duty.run(ledger, tenant)
        case Follower():
            deadline = ledger.clock.elapsed() + seconds
            while duty.run(ledger, tenant):
                if ledger.clock.elapsed() >= deadline:
                    return True
    return False


def attempt(name: str, tenant: str | None, task: Callable[[], object]) -> bool:
    """Run a task and say whether it succeeded. A failure is logged."""
    try:
        task()
    except Exception as error:  # noqa: BLE001  # one tenant's fault must not stop the others
        code = error.code if isinstance(error, LedgerError) else None
        logs.fault("background work failed", error, task=name, tenant=tenant, code=code)
        return False
    return True


def _attempt_all(ledger: Ledger, tenant_ids: Iterable[str], *paces: type[Duty]) -> list[bool]:
    return [
        attempt(duty.name, tenant, partial(perform, ledger, tenant, duty))
        for tenant in tenant_ids
        for duty in duties_of(*paces)
    ]


def _require(outcomes: list[bool]) -> None:
    if failed := outcomes.count(False):
        raise Unavailable(f"{failed} of {len(outcomes)} tasks failed; the log names each")


def _tenant_ids(ledger: Ledger) -> list[str]:
    # If time runs out before the end of the list, it must not always be at the same tenants.
    ids = [tenant.tenant_id for tenant in tenants.every(ledger)]
    ledger.clock.chance.shuffle(ids)
    return ids


def _kind_and_subject(job_id: str) -> tuple[JobKind[Any], str]:
    name, subject_id = jobs.split(job_id)
    return job_kinds().get(name) or JobKind(name, dict, {}), subject_id


def _declared(name: str) -> Iterator[Any]:
    for found in pkgutil.iter_modules(background.__path__, f"{background.__name__}."):
        yield from getattr(importlib.import_module(found.name), name, ())
