"""One run's back end, its background actors, and a record of what truly happened."""

import random
from collections import Counter, defaultdict
from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime
from functools import partial

from counterfoil.audit.signers import Algorithm
from counterfoil.background import runner
from counterfoil.domain.errors import LedgerError
from counterfoil.service import jobs, sealed, totals
from counterfoil.service.ledger import Ledger
from counterfoil.service.ports import Conflict
from counterfoil.service.settings import Settings
from tests.simulation.faults import Crash, Process, Weather
from tests.support.memory import memory_backend
from tests.support.virtual_time import Timeline, VirtualClock

TENANTS = ("acme", "acme2")
"""One id starts with the other, and both tenants use the same names for everything."""
STARTS = (
    datetime(2025, 6, 15, 12, 30, 10, tzinfo=UTC),
    datetime(2025, 6, 15, 12, 59, 59, 500_000, tzinfo=UTC),
    datetime(2025, 12, 31, 23, 59, 59, tzinfo=UTC),
)
JOB_RETRY_SECONDS = (2, 6, 18, 54, 162)
"""As the template's state machine retries."""
MAX_PORT_CALLS = 100_000
"""A hundred times a usual run's."""


class Endless(BaseException):
    """The run makes calls without end."""


class World:
    def __init__(self, seed, store=None):
        self.chance = random.Random(seed)
        self.timeline = Timeline()
        self.start = self.chance.choice(STARTS)
        self.tally = Counter()
        self.weather = Weather(self.chance, self.tally)
        self.backend = replace(memory_backend(store), jobs=_StateMachine(self))
        self.clock = VirtualClock(self.timeline, self.chance, self.start)
        self.ledger = Ledger(self.backend, settings=Settings(), clock=self.clock, meter=self.meter)
        """Reaches the books with no fault and no delay."""
        self.busy_clients = 0
        self.first_lanes = self.chance.choice((1, 3, 6))
        """Writers on one lane take turns. So most runs start them apart, as after a busy spell."""
        self._streaming = self.chance.choice((0.02, 0.05, 0.12))
        """How often an event wakes sealers, as the shards of the table's stream do together."""

        self.logs = defaultdict(list)
        """Each tenant's events, in the order in which they landed."""
        self.requests = []
        self.signed_notes = []
        self.surprises = []
        """Errors that no injected fault explains."""

    def land(self, transaction, request=None):
        self.backend.store.commit(transaction)
        self.logs[transaction.tenant] += transaction.events
        if request:
            request.events += transaction.events
            if transaction.events and self.chance.random() < self._streaming:
                for _ in range(self.chance.randint(1, 3)):
                    seal = partial(self._seal_and_follow, transaction.tenant)
                    act = partial(self.attempt, Process(self), seal)
                    self.timeline.spawn(act, self.chance.uniform(0, 0.06))

    def land_later(self, transaction, request):
        def arrive():
            with suppress(Conflict):
                self.land(transaction, request)
                self.tally["late commits that landed"] += 1

        self.timeline.spawn(arrive, self.chance.uniform(0, self.chance.choice((0.01, 0.05, 1))))

    def count_call(self):
        self.tally["port calls"] += 1
        if self.tally["port calls"] > MAX_PORT_CALLS:
            raise Endless

    def meter(self, name, value):
        if name == "VerificationFailures" and value:
            self.surprises.append("the scheduled verification failed")

    def note_error(self, message, error, **_):
        """Stands in for the log of faults."""
        if not isinstance(error, jobs.PASSING) or "DAMAGED" in error.code:
            self.surprises.append(error)

    def start_background(self):
        for _ in range(self.chance.randint(1, 2)):
            self._repeat(4, runner.sweep)
        self._repeat(5, runner.daily)
        self._repeat(5, self._rotate)

    def attempt(self, process, task):
        """Run background work as Lambda would, and say whether it ended without an error."""
        try:
            task(process.ledger)
        except Crash:
            return False
        except LedgerError as error:
            self.note_error("background work failed", error)
            return False
        return True

    def _seal_and_follow(self, tenant, ledger):
        runner.seal(ledger, tenant)
        # The follower of totals rests for longer than most runs last, unless a reader needs them.
        if self.chance.random() < 0.5:
            totals.follow(ledger, tenant, sealed.latest(ledger.read(tenant)).size)

    def _rotate(self, _):
        if self.tally["key rotations"] < 3:
            self.tally["key rotations"] += 1
            self.backend.signer.rotate(self.chance.choice(list(Algorithm)))

    def _repeat(self, most_seconds, task):
        def act():
            process, patience = Process(self), 1.0
            while True:
                self.timeline.sleep(self.chance.uniform(0, most_seconds * patience))
                if not self.busy_clients:
                    return
                # While clients wait out a stall, there is nothing new to work on.
                patience *= 1.2
                process = process if process.alive else Process(self)
                self.attempt(process, task)

        self.timeline.spawn(act)


class _StateMachine:
    """Step Functions. Sometimes a job gets a second runner, as when a timed-out one lives on."""

    def __init__(self, world):
        self._world = world
        self._running = Counter()

    def start(self, tenant, job_id):
        running = self._running[tenant, job_id]
        for _ in range(running, 2 if self._world.chance.random() < 0.4 else 1):
            self._running[tenant, job_id] += 1
            after = self._world.chance.uniform(0, 0.05)
            self._world.timeline.spawn(partial(self._execute, tenant, job_id), after)

    def _execute(self, tenant, job_id):
        def work(ledger):
            while not runner.run_job(ledger, tenant, job_id):
                pass

        if not self._with_retries(work):
            self._with_retries(lambda ledger: runner.fail_job(ledger, tenant, job_id))
        self._running[tenant, job_id] -= 1

    def _with_retries(self, task):
        for pause in (0, *JOB_RETRY_SECONDS):
            self._world.timeline.sleep(pause)
            if self._world.attempt(Process(self._world), task):
                return True
        return False
