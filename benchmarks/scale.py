"""How many posts a second one tenant can take on AWS, simulated.

The real write path and lane policy run in virtual time. Nothing here talks to AWS: the delays are
assumptions. Run `python -m benchmarks.scale [--chart docs/scale.svg]`.
"""

import argparse
import math
import random
from collections import Counter
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from functools import partial
from itertools import count
from pathlib import Path

from benchmarks import chart
from counterfoil.audit.events import MAX_LANES
from counterfoil.domain.accounts import Guard
from counterfoil.domain.errors import Unavailable
from counterfoil.domain.journals import Line
from counterfoil.service import accounts, journals, lanes
from counterfoil.service.changes import IDEMPOTENCY_KEY, Call
from counterfoil.service.journals import Submitted
from counterfoil.service.lanes import Seat
from counterfoil.service.ledger import Ledger
from counterfoil.service.ports import Conflict
from tests.support.memory import MemoryStore, ToySigner, memory_backend
from tests.support.virtual_time import Timeline, VirtualClock

MEDIAN_SECONDS = {"read": 0.004, "sign": 0.012, "commit": 0.020, "own work": 0.003}
SPREAD = 0.35
"""The log-normal sigma, which puts each call's p99 at 2.3 times its median."""
LOCKED_SHARE = 0.6
"""How much of a transaction's round trip it holds its items for."""
MAX_INSTANCES = 1000
"""Lambda's default concurrency."""

LIMIT_SECONDS = 0.25
GIVE_UP_SECONDS = 1.0
WARM_UP_SECONDS = 6
MEASURED_POSTS = 5000
TENANT, HOT, CUSTOMERS = "acme", "liability:pool", 200
START = datetime(2026, 1, 1, tzinfo=UTC)


@dataclass(frozen=True)
class Setup:
    """One account is in every journal."""

    name: str
    rates: tuple[int, ...]
    lanes: int = MAX_LANES
    guard: Guard = Guard.NONE


SETUPS = (
    Setup("One chain", (5, 7, 10, 12, 15), lanes=1),
    Setup(
        "Lanes, one guarded account",
        (5, 10, 20, 25, 30, 35, 42),
        guard=Guard("debits_must_not_exceed_credits"),
    ),
    Setup("Lanes", (5, 10, 30, 100, 250, 500, 750, 1000, 1250, 1500, 2000)),
)


def transfer(journal_id, debit, credit, cents=1999):
    lines = Line(debit, "debit", cents, "USD"), Line(credit, "credit", cents, "USD")
    return Submitted(journal_id, lines, context={"order_id": "order-1001"})


class Aws:
    """A store and a signer that take time. Transactions that overlap on an item are cancelled."""

    max_actions = MemoryStore.max_actions

    def __init__(self, timeline, chance):
        self.store = MemoryStore()
        self.current = ToySigner().current
        self.signatures = 0
        self._timeline, self._chance = timeline, chance
        self._locked = set()

    def delay(self, call):
        return MEDIAN_SECONDS[call] * self._chance.lognormvariate(0, SPREAD)

    def sign(self, key, message):
        self.signatures += 1
        self._timeline.sleep(self.delay("sign"))
        return b""

    def commit(self, transaction):
        seconds = self.delay("commit")
        one_way = seconds * (1 - LOCKED_SHARE) / 2
        positions = {("event", event.position) for event in transaction.events}
        items = {
            *positions,
            *(write.document.key for write in transaction.writes),
            *((each.row.account_id, each.row.lane) for each in transaction.increments),
        }
        self._timeline.sleep(one_way)
        try:
            if overlap := items & self._locked:
                raise Conflict(lane_taken=bool(overlap & positions))
            self.store.check(transaction)
            self._locked |= items
            self._timeline.sleep(seconds * LOCKED_SHARE)
            self.store.apply(transaction)
            self._locked -= items
        finally:
            self._timeline.sleep(one_way)

    def __getattr__(self, name):
        return partial(self._read, getattr(self.store, name))

    def _read(self, read, *arguments):
        one_way = self.delay("read") / 2
        self._timeline.sleep(one_way)
        found = read(*arguments)
        self._timeline.sleep(one_way)
        return found


class Load:
    """Posts arrive at random, and each takes the instance that was idle last, or a new one."""

    def __init__(self, setup, rate):
        self.latencies = []
        self._setup, self._rate = setup, rate
        self._chance, self._timeline = random.Random(rate), Timeline()
        self._clock = VirtualClock(self._timeline, self._chance, START)
        self._aws = Aws(self._timeline, self._chance)
        self._idle, self._counts, self._ids = [], Counter(), count()
        self._direct = Ledger(memory_backend(self._aws.store), clock=self._clock)
        accounts.create(self._direct, Call(TENANT), HOT, setup.guard)
        for number in range(CUSTOMERS):
            top_up = transfer(f"top-up-{number}", f"customer:{number}", HOT, 10**12)
            journals.post(self._direct, Call(TENANT), top_up)

    def run(self):
        self._timeline.spawn(self._arrive)
        self._timeline.run()
        self.latencies.sort()
        return self

    def percentile(self, share):
        return self.latencies[int(share * len(self.latencies))]

    @property
    def signatures_per_post(self):
        return (self._aws.signatures - self._counts["signatures before"]) / MEASURED_POSTS

    @property
    def lane_count(self):
        return len(lanes.record(self._direct.read(TENANT)).open)

    def _arrive(self):
        timeline = self._timeline
        while timeline.seconds < WARM_UP_SECONDS:
            timeline.spawn(partial(self._post, measured=False))
            rising = min(1, 0.1 + 1.8 * timeline.seconds / WARM_UP_SECONDS)
            timeline.sleep(self._chance.expovariate(self._rate * rising))
        self._counts["signatures before"] = self._aws.signatures
        for _ in range(MEASURED_POSTS):
            timeline.spawn(partial(self._post, measured=True))
            timeline.sleep(self._chance.expovariate(self._rate))

    def _post(self, *, measured):
        started, took = self._timeline.seconds, math.inf
        if ledger := self._instance():
            id_ = f"j{next(self._ids)}"
            call = Call(TENANT).claim(IDEMPOTENCY_KEY, id_)
            customer = f"customer:{self._chance.randrange(CUSTOMERS)}"
            self._timeline.sleep(self._aws.delay("own work"))
            try:
                journals.post(ledger, call, transfer(id_, HOT, customer))
                took = self._timeline.seconds - started
            except Unavailable:
                pass
            self._idle.append(ledger)
        if measured:
            self.latencies.append(took)

    def _instance(self):
        if self._idle:
            return self._idle.pop()
        if self._counts["instances"] == MAX_INSTANCES:
            return None
        self._counts["instances"] += 1
        backend = replace(self._direct.backend, store=self._aws, signer=self._aws)
        return Ledger(backend, clock=self._clock, seat=partial(Seat, lanes=self._setup.lanes))


def crossing(points):
    """The rate at which p99 first passes the limit, between the two runs on either side."""
    before = None
    for rate, p99 in points:
        if p99 > LIMIT_SECONDS:
            if before is None:
                return f"under {rate}"
            share = math.log(LIMIT_SECONDS / before[1]) / math.log(p99 / before[1])
            return f"{before[0] * (rate / before[0]) ** share:,.0f}"
        before = rate, p99
    return f"over {before[0]:,}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--chart", type=Path, help="where to write the SVG")
    path = parser.parse_args().chart

    series = {}
    for setup in SETUPS:
        print(f"{setup.name}\n  posts/s   p50 ms   p99 ms  signatures/post  lanes")
        points = series[setup.name] = []
        for rate in setup.rates:
            load = Load(setup, rate).run()
            p50, p99 = load.percentile(0.5), load.percentile(0.99)
            figures = f"{p50 * 1000:9.0f}{p99 * 1000:9.0f}{load.signatures_per_post:17.2f}"
            print(f"{rate:9}{figures}{load.lane_count:7}", flush=True)
            points.append((rate, p99))
            if p99 > GIVE_UP_SECONDS:
                break
        print(f"  p99 passes {LIMIT_SECONDS * 1000:.0f} ms at: {crossing(points)} posts a second\n")
    if path:
        path.write_text(chart.latency_by_rate(series, LIMIT_SECONDS))


if __name__ == "__main__":
    main()
