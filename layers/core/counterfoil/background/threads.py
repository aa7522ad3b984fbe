"""The background on one machine: sealing, jobs and duties, each on threads of their own."""

import threading
from collections.abc import Callable
from functools import partial

from counterfoil.background import runner
from counterfoil.background.crew import Crew
from counterfoil.service import jobs, sealing, tenants
from counterfoil.service.duties import Daily, Duty, Follower, Sweep
from counterfoil.service.ledger import Ledger

SEAL_EVERY_SECONDS = 1.0
LOOK_FOR_JOBS_EVERY_SECONDS = 0.1
SWEEP_EVERY_SECONDS = 4.0
LOOK_AT_CALENDAR_EVERY_SECONDS = 60.0

JOB_THREADS = 4
DUTY_THREADS = 8
TURN_SECONDS = 0.25
"""How long a job keeps its thread while others wait for one."""
RETRY_PAUSES_SECONDS = (0.5, 1.0, 2.0, 4.0)
"""A step that fails once more after these fails its job."""
STOP_SECONDS = 4.0
"""How long the jobs, and then the duties, get to end their step. Any step can be done again."""
WAITERS_STOP_SECONDS = 1.0


def run_forever(ledger: Ledger, stop: threading.Event) -> None:
    """Do all background work until `stop` is set."""
    jobs_, duties = _Jobs(ledger, stop), _Duties(ledger)
    loops = [
        (SEAL_EVERY_SECONDS, duties.seal_and_follow),
        (LOOK_FOR_JOBS_EVERY_SECONDS, jobs_.hand_out),
        (SWEEP_EVERY_SECONDS, partial(duties.hand_out, Follower, Sweep)),
        (LOOK_AT_CALENDAR_EVERY_SECONDS, partial(duties.hand_out, Daily)),
    ]
    threads = [threading.Thread(target=_repeat, args=[stop, *loop], daemon=True) for loop in loops]
    for thread in threads:
        thread.start()
    stop.wait()
    jobs_.crew.dismiss(STOP_SECONDS)
    duties.crew.dismiss(STOP_SECONDS)
    jobs_.waiters.dismiss(WAITERS_STOP_SECONDS)
    for thread in threads:
        thread.join(STOP_SECONDS / len(threads))


def _repeat(stop: threading.Event, seconds: float, task: Callable[[], None]) -> None:
    while not stop.is_set():
        # While the store is down, the quickest loop would fill the log.
        worked = runner.attempt("look for work", None, task)
        stop.wait(seconds if worked else max(seconds, SEAL_EVERY_SECONDS))


class _Jobs:
    """It works from the committed jobs alone, so a restart loses none."""

    def __init__(self, ledger: Ledger, stop: threading.Event) -> None:
        self._ledger = ledger
        self._stop = stop
        self._setbacks: dict[tuple[str, str], tuple[int, float]] = {}
        """For a job whose last step failed: how often it did, and when to try again."""
        self.crew = Crew("job", JOB_THREADS)
        self.waiters = Crew("waiting-job", size=None)

    def hand_out(self) -> None:
        full = self.crew.has_queue
        for job in jobs.waiting(self._ledger):
            name = (job.tenant, job.job_id)
            if self._ledger.clock.elapsed() < self._setbacks.get(name, (0, 0))[1]:
                continue
            if (kind := runner.job_kinds().get(job.kind)) and kind.waits:
                self.waiters.ask(name, partial(self._take_turn, *name))
            elif not full:
                self.crew.ask(name, partial(self._take_turn, *name))

    def _take_turn(self, tenant: str, job_id: str) -> None:
        if runner.attempt("job", tenant, partial(self._run, tenant, job_id)):
            return
        failures, _ = self._setbacks.pop((tenant, job_id), (0, 0))
        if failures >= len(RETRY_PAUSES_SECONDS):
            fail = partial(runner.fail_job, self._ledger, tenant, job_id)
            if runner.attempt("fail job", tenant, fail):
                return
        pause = RETRY_PAUSES_SECONDS[min(failures, len(RETRY_PAUSES_SECONDS) - 1)]
        self._setbacks[tenant, job_id] = failures + 1, self._ledger.clock.elapsed() + pause

    def _run(self, tenant: str, job_id: str) -> None:
        turn_ends = self._ledger.clock.elapsed() + TURN_SECONDS
        while not self._stop.is_set():
            ended = runner.run_job(self._ledger, tenant, job_id, seconds=0)
            self._setbacks.pop((tenant, job_id), None)
            if ended or (self.crew.has_queue and self._ledger.clock.elapsed() > turn_ends):
                return


class _Duties:
    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._followed: dict[str, int] = {}
        """The size of each log when its followers were last called. Requests seal too."""
        self.crew = Crew("duty", DUTY_THREADS)

    def seal_and_follow(self) -> None:
        for tenant in tenants.every(self._ledger):
            runner.attempt("seal", tenant.tenant_id, partial(self._seal, tenant.tenant_id))

    def hand_out(self, *paces: type[Duty]) -> None:
        for tenant in tenants.every(self._ledger):
            for duty in runner.duties_of(*paces):
                self._ask(tenant.tenant_id, duty)

    def _seal(self, tenant: str) -> None:
        size = sealing.seal(self._ledger, tenant).size
        if size != self._followed.get(tenant):
            self._followed[tenant] = size
            for duty in runner.duties_of(Follower):
                self._ask(tenant, duty, again=True)

    def _ask(self, tenant: str, duty: Duty, *, again: bool = False) -> None:
        def perform() -> None:
            if runner.perform(self._ledger, tenant, duty):
                self._ask(tenant, duty, again=True)

        task = partial(runner.attempt, duty.name, tenant, perform)
        self.crew.ask((tenant, duty), task, again=again)
