"""Dated balances and the trial balance, with one history and with ten times as much.

python -m benchmarks.history [JOURNALS]
"""

import random
import statistics
import sys
import tempfile
import time
from datetime import timedelta
from pathlib import Path

from counterfoil.api import logs
from counterfoil.domain import instants
from counterfoil.local.backend import from_folder
from counterfoil.service.batches import MAX_BATCH
from counterfoil.service.ledger import Ledger
from tests.support.client import Client, in_process, journal

ACCOUNTS = 100
START = instants.parse("2024-01-01")
DAYS = 365
READS = 60
REPORTS = {"balance as of": "/accounts/hot", "trial balance": "/reports/trial-balance"}


def moment(chance, days):
    return instants.shifted(START, timedelta(days=chance.uniform(0, days)))


def books(folder, journals, days):
    """One account is in every journal. They arrive in order of `ts`, but for one in a hundred."""
    ledger, chance = Ledger(from_folder(folder)), random.Random(1)
    api = Client(in_process(ledger), ledger)
    times = sorted(moment(chance, days) for _ in range(journals))
    times[::100] = [moment(chance, days) for _ in times[::100]]
    for start in range(0, journals, MAX_BATCH):
        batch = [
            journal("hot", f"user:{chance.randrange(ACCOUNTS - 1)}", ts=ts)
            for ts in times[start : start + MAX_BATCH]
        ]
        assert api.post("/ledger/batch", {"journals": batch}).ok
    while (answer := api.get("/reports/trial-balance")).status == 503:
        continue
    assert answer.ok["totals"][0]["debits_cents"] == 1999 * journals
    return api, days


def seconds(path, api, days, chance):
    as_of = moment(chance, days)
    started = time.perf_counter()
    assert api.get(path, as_of=as_of).status == 200
    return time.perf_counter() - started


def main(journals=20_000):
    logs.logger.setLevel("ERROR")
    with tempfile.TemporaryDirectory() as scratch:
        sizes = {
            "base": (journals, DAYS),
            "10x, ten times as dense": (10 * journals, DAYS),
            "10x, ten times as long": (10 * journals, 10 * DAYS),
        }
        made = {name: books(Path(scratch, str(n)), *s) for n, (name, s) in enumerate(sizes.items())}
        chance = random.Random(2)
        print(f"{journals:,} journals over {ACCOUNTS} accounts and {DAYS} days; median of {READS}")
        for report, path in REPORTS.items():
            rounds = [[seconds(path, *b, chance) for b in made.values()] for _ in range(READS)]
            medians = [statistics.median(column) for column in zip(*rounds, strict=True)]
            for name, median in zip(made, medians, strict=True):
                print(f"{report:15}{name:26}{median * 1000:7.1f} ms{median / medians[0]:6.2f}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
