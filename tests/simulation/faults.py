"""A process, and what may befall it at each call to a port."""

from enum import Enum, auto
from functools import partial

from counterfoil.audit.signers import Algorithm
from counterfoil.domain.errors import SigningFailure, Unavailable
from counterfoil.service.lanes import Seat
from counterfoil.service.ledger import Ledger
from counterfoil.service.ports import Backend, Conflict
from counterfoil.service.settings import Settings
from tests.support.virtual_time import VirtualClock

INJECTED = "an injected fault"
MEAN_CALL_SECONDS = 0.004
RATES = (0, 0, 0.002, 0.01, 0.04)
"""A run draws one of these for each fault, since a rare mix finds what an even one does not."""
STEPS_SECONDS = (0.002, 0.05, 1.0, 70.0)


class Fault(Enum):
    CONFLICT = auto()
    THROTTLING = auto()
    FAILURE_BEFORE_COMMIT = auto()
    LOST_ANSWER = auto()
    LATE_COMMIT = auto()
    CRASH = auto()
    CRASH_AFTER_WRITE = auto()
    SIGNING_FAILURE = auto()
    CLOCK_STEP = auto()
    STALL = auto()
    SLOW_COMMIT = auto()
    TORN_READ = auto()


_WEIGHTS = {
    # Commits are one call in five, and few reads are of several records.
    **dict.fromkeys(Fault, 4),
    **dict.fromkeys([Fault.THROTTLING, Fault.CRASH, Fault.CLOCK_STEP, Fault.STALL], 0.3),
    Fault.CRASH_AFTER_WRITE: 1,
    Fault.SLOW_COMMIT: 12,
    Fault.TORN_READ: 20,
}


class Crash(BaseException):
    """Ends a process. No `except Exception` sees it, and no `finally` reaches a port after it."""


class Weather:
    def __init__(self, chance, tally):
        self._chance = chance
        self._tally = tally
        self._rates = {fault: chance.choice(RATES) * _WEIGHTS[fault] for fault in Fault}

    def strikes(self, fault):
        rate = self._rates.get(fault)
        if rate and self._chance.random() < rate:
            self._tally[fault.name] += 1
            return True
        return False

    def clear(self):
        self._rates = {}


class Process:
    """A Lambda instance or a server's worker: its own clock, lanes and caches."""

    def __init__(self, world):
        self.world = world
        self.alive = True
        self.request = None
        """The request that it is serving."""
        self.clock = VirtualClock(world.timeline, world.chance, world.start)
        real = world.backend
        others = (_Port(self, port) for port in (real.blobs, real.archive, real.secrets, real.jobs))
        backend = Backend(_Store(self, real.store), _Signer(self, real.signer), *others)
        self.ledger = Ledger(
            backend,
            settings=Settings(),
            clock=self.clock,
            meter=world.meter,
            seat=lambda: Seat(world.chance.randrange(world.first_lanes)),
        )

    def travel(self):
        """A call's way to its port, during which other actors run."""
        if not self.alive:
            raise Crash
        world, chance = self.world, self.world.chance
        world.count_call()
        seconds = chance.expovariate(1 / MEAN_CALL_SECONDS)
        if world.weather.strikes(Fault.STALL):
            seconds += chance.uniform(0, chance.choice((0.1, 1, 12)))
        if world.weather.strikes(Fault.CLOCK_STEP):
            self.clock.ahead = chance.uniform(-1, 1) * chance.choice(STEPS_SECONDS)
        world.timeline.sleep(seconds)
        self.may_meet(Fault.CRASH)

    def may_meet(self, fault):
        if not self.world.weather.strikes(fault):
            return
        if fault in (Fault.CRASH, Fault.CRASH_AFTER_WRITE):
            self.alive = False
            raise Crash
        if fault is Fault.CONFLICT:
            raise Conflict(lane_taken=self.world.chance.random() < 0.5)
        raise (SigningFailure if fault is Fault.SIGNING_FAILURE else Unavailable)(INJECTED)


class _Port:
    _LOCAL = ("address", "link", "max_actions")
    _WRITES = ("put", "delete", "start")

    def __init__(self, process, real):
        self._process = process
        self._real = real

    def __getattr__(self, name):
        return getattr(self._real, name) if name in self._LOCAL else partial(self._call, name)

    def _call(self, name, *arguments):
        self._process.travel()
        self._process.may_meet(Fault.THROTTLING)
        answer = getattr(self._real, name)(*arguments)
        if name in self._WRITES:
            self._process.may_meet(Fault.CRASH_AFTER_WRITE)
            self._process.may_meet(Fault.LOST_ANSWER)
        return answer


class _Store(_Port):
    def commit(self, transaction):
        process, world = self._process, self._process.world
        self._touch(transaction.tenant, *(w.document.key.namespace for w in transaction.writes))
        # Most races lie between a read and the commit that relies on it.
        if world.weather.strikes(Fault.SLOW_COMMIT):
            world.timeline.sleep(world.chance.uniform(0, 0.2))
        process.travel()
        process.may_meet(Fault.FAILURE_BEFORE_COMMIT)
        process.may_meet(Fault.CONFLICT)
        if world.weather.strikes(Fault.LATE_COMMIT):
            world.land_later(transaction, process.request)
            raise Unavailable(INJECTED)
        world.land(transaction, process.request)
        process.may_meet(Fault.CRASH_AFTER_WRITE)
        process.may_meet(Fault.LOST_ANSWER)

    def documents(self, keys):
        self._touch(*(key.namespace for key in keys))
        return self._torn(partial(super()._call, "documents"), keys)

    def events_at(self, tenant, positions):
        return self._torn(partial(self._call, "events_at", tenant), positions)

    def home_rows(self, tenant, account_ids):
        return self._torn(partial(self._call, "home_rows", tenant), account_ids)

    def _call(self, name, namespace, *arguments):
        self._touch(namespace)
        return super()._call(name, namespace, *arguments)

    def _torn(self, read, wanted):
        """DynamoDB reads each item consistently, but not all of a batch at one moment."""
        world = self._process.world
        if len(wanted) < 2 or not world.weather.strikes(Fault.TORN_READ):
            return read(wanted)
        shuffled = world.chance.sample(list(wanted), len(wanted))
        cut = world.chance.randrange(1, len(wanted))
        return read(shuffled[:cut]) | read(shuffled[cut:])

    def _touch(self, *namespaces):
        if self._process.request:
            self._process.request.namespaces.update(namespaces)


class _Signer:
    def __init__(self, process, real):
        self._process = process
        self._real = real
        self.current = real.current

    def sign(self, key, message):
        self._process.travel()
        self._process.may_meet(Fault.SIGNING_FAILURE)
        if key.algorithm is Algorithm.ED25519:
            self._process.world.signed_notes.append(message.decode())
        return self._real.sign(key, message)
