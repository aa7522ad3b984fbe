"""How a reconciliation's time grows with its size, and how much memory it takes.

Run `python -m benchmarks.reconcile [SMALL LARGE]`. Each size gets a new SQLite folder. The upload
and the whole job (read the ledger, match, write the report, commit) each run in a fresh process.
"""

import argparse
import gzip
import multiprocessing
import random
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from datetime import UTC, datetime, timedelta
from pathlib import Path

from counterfoil.background import runner
from counterfoil.domain import instants
from counterfoil.domain.journals import credit, debit
from counterfoil.domain.money import Money
from counterfoil.local.backend import from_folder
from counterfoil.service import batches, jobs, tenants
from counterfoil.service.changes import Call
from counterfoil.service.journals import Submitted
from counterfoil.service.ledger import Ledger
from counterfoil.service.reconciliation import runs, uploads
from counterfoil.statements import reader

TENANT, ACCOUNT = "bench", "asset:bank"
START = datetime(2025, 11, 1, tzinfo=UTC)
RUNS = 3
TARGET_MEGABYTES = 512
TARGET_GROWTH = 1.2
"""The time may grow so many times as fast as the size."""

# For payment number n: its amount, and its reference.
CASES = {
    "distinct amounts, own references": lambda n: (1000 + n, f"pay-{n:012}"),
    "equal amounts, own references": lambda n: (1999, f"pay-{n:012}"),
    "equal amounts, one reference": lambda n: (1999, "subscription"),
    "equal amounts, no reference": lambda n: (1999, ""),
}


def prepare(folder, case, size):
    """A month of payments in no order of date, in the ledger and in a bank's CSV file."""
    ledger, chance = Ledger(from_folder(folder)), random.Random(size)
    tenants.ensure(ledger, Call(TENANT))
    rows, waiting = ["Date,Amount,Currency,Reference,Description"], []
    for n in range(size):
        cents, reference = CASES[case](n)
        amount, at = Money(cents, "USD"), START + timedelta(days=chance.uniform(0, 30))
        rows.append(f"{at.date()},{amount.major},USD,{reference},Card payment by customer {n:06}")
        entries = (debit(ACCOUNT, amount), credit("revenue:sales", amount))
        context = {"payment_reference": reference, "order_id": f"order-{n}"}
        waiting.append(Submitted(f"j-{n}", entries, instants.of(at), context))
    while waiting:
        posted = batches.post(ledger, Call(TENANT), waiting[: batches.MAX_BATCH])
        del waiting[: sum(isinstance(outcome, str) for outcome in posted)]
    (folder / "bank.csv.gz").write_bytes(gzip.compress("\n".join(rows).encode()))


def upload(folder):
    ledger, content = Ledger(from_folder(folder)), (folder / "bank.csv.gz").read_bytes()
    started = time.process_time()
    stored = uploads.store(ledger, Call(TENANT), content, reader.read(content))
    return time.process_time() - started, peak_megabytes(), stored.statement_id


def reconcile(folder, statement_id):
    ledger = Ledger(from_folder(folder))
    runner.job_kinds()
    started = time.process_time()
    run = runs.start(
        ledger, Call(TENANT), runs.Asked("bank", ACCOUNT, statement_ids=(statement_id,))
    )
    (job,) = jobs.waiting(ledger)
    runner.run_job(ledger, TENANT, job.job_id, seconds=float("inf"))
    seconds = time.process_time() - started
    return seconds, peak_megabytes(), runs.get(ledger.read(TENANT), run.reconcile_id).report.summary


def peak_megabytes():
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def apart(task, *arguments):
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(task, *arguments).result()


def measure(case, sizes):
    """The median time at each size. The sizes take turns, since a machine's speed drifts."""
    with tempfile.TemporaryDirectory() as name:
        folders, uploaded = {size: Path(name, str(size)) for size in sizes}, {}
        for size, folder in folders.items():
            apart(prepare, folder, case, size)
            uploaded[size] = apart(upload, folder)
        rounds = [
            [apart(reconcile, folders[size], uploaded[size][-1]) for size in sizes]
            for _ in range(RUNS)
        ]
    for size, tries in zip(sizes, zip(*rounds, strict=True), strict=True):
        seconds, megabytes, summary = sorted(tries, key=lambda run: run[0])[RUNS // 2]
        if (summary.total_ledger_entries, summary.total_provider_records) != (size, size):
            raise SystemExit(f"{case}: items were lost: {summary}")
        upload_seconds, upload_megabytes, _ = uploaded[size]
        print(
            f"  {size:>7,} a side: job {seconds:5.1f} s {megabytes:4.0f} MB, "
            f"upload {upload_seconds:4.1f} s {upload_megabytes:4.0f} MB, "
            f"{summary.matches:,} matches, {summary.discrepancies:,} discrepancies",
            flush=True,
        )
        yield seconds


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("small", type=int, nargs="?", default=10_000)
    parser.add_argument("large", type=int, nargs="?", default=100_000)
    sizes = parser.parse_args()
    target = TARGET_GROWTH * sizes.large / sizes.small
    print(
        f"CPU seconds and peak memory. Targets: a ratio of {target:g}, and {TARGET_MEGABYTES} MB."
    )
    for case in CASES:
        print(case)
        small, large = measure(case, (sizes.small, sizes.large))
        print(f"  ratio of the job's times {large / small:.1f}")


if __name__ == "__main__":
    main()
