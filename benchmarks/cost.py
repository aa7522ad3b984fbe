"""What a million journals and an idle month cost on AWS, from counted calls and list prices.

The real services post, seal and sweep as `template.yaml` has them do, and each call is counted in
the units that DynamoDB bills for the items that the adapter would send. No free tier is taken off.
Run `python -m benchmarks.cost`.
"""

import math
import random
import re
import tempfile
import uuid
from collections import Counter, defaultdict
from dataclasses import replace
from functools import partial
from pathlib import Path

from benchmarks.scale import CUSTOMERS, HOT, MEDIAN_SECONDS, START, TENANT, transfer
from counterfoil.audit.canonical import dumps
from counterfoil.audit.signers import Algorithm
from counterfoil.aws import items
from counterfoil.aws.layout import SHARDS
from counterfoil.background import runner
from counterfoil.local.signer import FileSigner
from counterfoil.service import batches, journals, tenants
from counterfoil.service.changes import IDEMPOTENCY_KEY, Call
from counterfoil.service.ledger import Ledger
from tests.support.memory import Files, MemoryStore, memory_backend
from tests.support.virtual_time import Timeline, VirtualClock

DOLLARS = {
    "write units": 0.625 / 1e6,
    "read units": 0.125 / 1e6,
    "RSA signatures": 0.03 / 1e4,
    "Ed25519 signatures": 0.15 / 1e4,
    "gateway requests": 1.00 / 1e6,
    "invocations": 0.20 / 1e6,
    "GB-seconds": 0.0000166667,
    "GB of logs": 0.50,
}
"""List prices in us-east-1."""
MONTHLY = {
    "AWS::KMS::Key": 1.00,
    "AWS::CloudWatch::Alarm": 0.10,
    "AWS::CloudWatch::Dashboard": 3.00,
}
STORED_GB_MONTH = 0.25 + 0.20
"""The table, and its point-in-time recovery."""

LOG_BYTES = 1200
"""Assumed for one invocation: our line, the metrics, Lambda's own lines and the access log."""
STREAM_SHARDS = 4
"""Each wakes the sealer at most once a second. A new on-demand table has four partitions."""
ITEM_OVERHEAD_BYTES = 100
SMALL_ITEM_BYTES = 200
"""A balance row, a listing entry or a posting."""
MONTH_SECONDS = 30 * 86_400

PATTERNS = {
    "one by one, over a month": (1e6 / MONTH_SECONDS, 1, 23),
    "one by one, 50 a second": (50, 1, 2),
    "in batches of 1,000": (1 / 20, 1000, 2),
}
"""Requests a second, journals in each, and the minutes that are counted."""


class Till:
    """Stands where the store and the signer do, and counts for whichever part is at work."""

    max_actions = MemoryStore.max_actions

    def __init__(self, signer):
        self.parts = defaultdict(Counter)
        self.part = "setting up"
        self.sizes = {}
        self.current = signer.current
        self._store, self._signer = MemoryStore(), signer

    def count(self, call):
        self.add("GB-seconds", MEDIAN_SECONDS[call])

    def add(self, unit, amount):
        self.parts[self.part][unit] += amount

    def invoke(self, part, work):
        self.part = part
        self.add("invocations", 1)
        self.add("GB of logs", LOG_BYTES / 2**30)
        self.count("own work")
        work()

    def sign(self, key, message):
        self.count("sign")
        self.add("RSA signatures" if key.algorithm is Algorithm.RSA else "Ed25519 signatures", 1)
        return self._signer.sign(key, message)

    def commit(self, transaction):
        self.count("commit")
        plan = items.actions(transaction, Files())
        for key in plan.keys:
            size = _item_bytes(key, plan.puts[key]) if key in plan.puts else SMALL_ITEM_BYTES
            self.add("write units", 2 * math.ceil(max(size, self.sizes.get(key, 0)) / 1024))
            self.sizes[key] = size
        for key in plan.deletes:
            del self.sizes[key]
        self._store.commit(transaction)

    def __getattr__(self, name):
        return partial(self._read, name)

    def _read(self, name, *arguments):
        self.count("read")
        found = getattr(self._store, name)(*arguments)
        if isinstance(found, dict):
            units = sum(_read_units([record]) for record in found.values())
            units += len(arguments[-1]) - len(found)
        elif name == "listing":
            units = SHARDS + sum(_read_units([document]) for document in found)
        elif name in ("postings", "balances"):
            units = max(SHARDS, _read_units(found))
        else:
            units = _read_units(found if name == "events" else [found])
        self.add("read units", units)
        return found


def _item_bytes(key, put):
    values = (text for value in put.attributes.values() for text in value.values())
    return sum(len(text.encode()) for text in ("pksk", *key, *put.attributes, *values))


def _read_units(records):
    bodies = (r.to_json() if hasattr(r, "payload") else getattr(r, "body", None) for r in records)
    return max(1, math.ceil(sum(len(dumps(b)) + SMALL_ITEM_BYTES for b in bodies) / 4096))


class Stack:
    """One tenant, with the posting function, the stream's sealer and the sweep of each minute."""

    def __init__(self, signer):
        self.till = Till(signer)
        self.journal_count = 0
        self._timeline, self._chance = Timeline(), random.Random(1)
        self._clock = VirtualClock(self._timeline, self._chance, START)
        backend = replace(memory_backend(), store=self.till, signer=self.till)
        self._ledger = Ledger(backend, clock=self._clock)
        self._sealed_at = -1
        tenants.ensure(self._ledger, Call(TENANT))
        self._post(1000)
        self.run(0, 0, 1)

    def run(self, rate, size, minutes):
        """Counts from nothing."""
        self.till.parts.clear()
        self.journal_count = 0
        for number in range(round(rate * minutes * 60)):
            self._timeline.spawn(partial(self._request, size), number / rate)
        for minute in range(1, minutes + 1):
            sweep = partial(self.till.invoke, "sweeps", partial(runner.sweep, self._ledger))
            self._timeline.spawn(sweep, 60 * minute)
        self._timeline.run()
        return self.till.parts

    def _request(self, size):
        self.till.invoke("posting", partial(self._post, size))
        self.till.add("gateway requests", 1)
        if self._timeline.seconds - self._sealed_at >= 1 / STREAM_SHARDS:
            self._sealed_at = self._timeline.seconds
            self.till.invoke("sealing", partial(runner.seal, self._ledger, TENANT))

    def _post(self, size):
        def new_id():
            return str(uuid.UUID(int=self._chance.getrandbits(128)))

        customers = (f"customer:{self._chance.randrange(CUSTOMERS)}" for _ in range(size))
        posted = [transfer(new_id(), HOT, customer) for customer in customers]
        call = Call(TENANT, fingerprint="0" * 64).claim(IDEMPOTENCY_KEY, new_id())
        if size == 1:
            journals.post(self._ledger, call, posted[0])
        else:
            batches.post(self._ledger, call, posted)
        self.journal_count += size

    @property
    def stored_bytes(self):
        return sum(self.till.sizes.values()) + ITEM_OVERHEAD_BYTES * len(self.till.sizes)


def dollars(units):
    return sum(DOLLARS[unit] * amount for unit, amount in units.items())


def show_journals(signer, name, pattern):
    stack = Stack(signer)
    before = stack.stored_bytes
    parts, journal_count = stack.run(*pattern), stack.journal_count
    print(f"A million journals, {name}")
    for part, units in parts.items():
        each = ", ".join(f"{units[unit] / journal_count:.3g} {unit}" for unit in list(DOLLARS)[:4])
        print(f"  {part:10}${dollars(units) * 1e6 / journal_count:7.2f}   each: {each}")
    total = sum(map(dollars, parts.values())) * 1e6 / journal_count
    gb = (stack.stored_bytes - before) * 1e6 / journal_count / 2**30
    print(
        f"  {'total':10}${total:7.2f}   then {gb:.1f} GB at ${gb * STORED_GB_MONTH:.2f} a month\n"
    )


def show_idle(signer):
    template = (Path(__file__).parents[1] / "template.yaml").read_text()
    types = Counter(re.findall(r"^    Type: (\S+)$", template, re.MULTILINE))
    lines = {f"{types[type_]} {type_}": types[type_] * price for type_, price in MONTHLY.items()}
    lines["sweeps"] = dollars(Stack(signer).run(0, 0, 1)["sweeps"]) * MONTH_SECONDS / 60
    print("An idle month, with one tenant")
    for name, amount in (*lines.items(), ("total", sum(lines.values()))):
        print(f"  {name:30}${amount:6.2f}")


def main():
    with tempfile.TemporaryDirectory() as folder:
        signer = FileSigner(Path(folder))
        for name, pattern in PATTERNS.items():
            show_journals(signer, name, pattern)
        show_idle(signer)


if __name__ == "__main__":
    main()
