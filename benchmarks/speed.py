"""The local server against PostgreSQL, and against itself with a long history.

python -m benchmarks.speed [--rounds 3] [--seconds 10] [--history 1000000]
"""

import argparse
import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import uuid
from collections import defaultdict
from contextlib import contextmanager
from pathlib import Path

from benchmarks.baseline import baseline
from counterfoil.service import sealed
from counterfoil.service.batches import MAX_BATCH
from counterfoil.service.watching import WATCHES, Watch
from tests.support.client import journal
from tests.support.processes import Server, race

CLIENTS = 8
ACCOUNTS = 1000
CENTS = 1999
SHORT_HISTORY = 10_000


class Load:
    """A running server with one tenant."""

    def __init__(self, server):
        self.server, self.api = server, server.client("bench")

    def journals(self):
        """How many are in the books. Asking makes the sealer and the totals catch up."""
        while (answer := self.api.get("/reports/trial-balance", limit=1)).status == 503:
            continue
        return sum(total["debits_cents"] for total in answer.ok["totals"]) // CENTS

    def fill(self, journals):
        def post(part):
            for _ in range(part, journals // MAX_BATCH, 2):
                pairs = ((1 + n % ACCOUNTS, 1 + (n + 1) % ACCOUNTS) for n in range(MAX_BATCH))
                batch = [journal(f"account:{d}", f"account:{c}", CENTS) for d, c in pairs]
                assert self.api.post("/ledger/batch", {"journals": batch}).ok

        race(2, post)
        assert self.journals() == journals
        self.rest()

    def run(self, pattern, seconds):
        """Journals or reads a second; that with the background's catching up counted; and p99."""
        before, started = self.journals(), time.monotonic()
        options = f"-t1 -c{CLIENTS} -d{seconds}s --timeout 30s".split()
        script = [pattern, self.api.secret, ACCOUNTS, MAX_BATCH, f"{uuid.uuid4().hex[:8]}-"]
        lua = Path(__file__).with_name("load.lua")
        command = ["wrk", *options, "-s", lua, self.server.url, "--", *map(str, script)]
        printed = subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout
        report = json.loads(printed.splitlines()[-1])

        done = report["requests"] * (MAX_BATCH if pattern == "batch" else 1)
        posted = self.settle() - before
        assert report["errors"] == 0, report
        assert pattern == "read" or posted >= done, "an acknowledged journal is not in the books"
        figures = done / report["seconds"], posted / (time.monotonic() - started), report["p99_ms"]
        self.rest()
        return figures

    def settle(self):
        """Requests that wrk gave up on at the end are still being served."""
        before, after = None, self.journals()
        while after != before:
            before, after = after, self.journals()
        return after

    def rest(self):
        """Let the scheduled check and the disk finish, so that the next round is not charged."""
        books = self.api.ledger.read(self.api.tenant)
        size = sealed.latest(books).size
        while (books.afresh().find(WATCHES, "log") or Watch()).place.size < size:
            time.sleep(0.5)
        os.sync()

    def worker_megabytes(self):
        table = subprocess.run(["ps", "-A", "-o", "ppid=,rss="], capture_output=True, text=True)
        rows = (map(int, row.split()) for row in table.stdout.splitlines())
        return max(rss for parent, rss in rows if parent == self.server.process.pid) / 1024


@contextmanager
def serving(journals):
    with tempfile.TemporaryDirectory() as scratch, Server(Path(scratch, "data")) as server:
        load = Load(server)
        load.fill(journals)
        yield load


def show(label, figures, against=None):
    median = statistics.median(figures)
    text = f"{label:52}{median:9,.0f}  ({min(figures):,.0f} to {max(figures):,.0f})"
    print(text + (f"  ratio {median / statistics.median(against):.2f}" if against else ""))


def against_postgresql(rounds, seconds):
    ours, whole, p99, theirs = (defaultdict(list) for _ in range(4))
    with baseline(ACCOUNTS) as rate, serving(SHORT_HISTORY) as load:
        for _ in range(rounds):
            for pattern in ("hot", "spread", "batch"):
                for figures, figure in zip(
                    (ours, whole, p99), load.run(pattern, seconds), strict=True
                ):
                    figures[pattern].append(figure)
                if pattern != "batch":
                    theirs[pattern].append(rate(pattern, CLIENTS, seconds))

    show("PostgreSQL, one hot account", theirs["hot"])
    show("PostgreSQL, spread", theirs["spread"])
    for pattern, like in (("hot", "hot"), ("spread", "spread"), ("batch", "spread")):
        show(f"{pattern} journals a second, against PostgreSQL", ours[pattern], theirs[like])
        show("  until sealed and totalled", whole[pattern], theirs[like])
        show("  p99 of a request, ms", p99[pattern])
    show("hot, against spread", ours["hot"], ours["spread"])


def against_history(rounds, seconds, history):
    long, short = defaultdict(list), defaultdict(list)
    with serving(history) as old:
        for _ in range(rounds):
            with serving(SHORT_HISTORY) as new:
                for pattern in ("read", "spread"):
                    long[pattern].append(old.run(pattern, seconds)[0])
                    short[pattern].append(new.run(pattern, seconds)[0])
        megabytes = old.worker_megabytes()

    for pattern, name in (("spread", "posts"), ("read", "balance reads")):
        show(f"{name} a second at {SHORT_HISTORY:,} journals", short[pattern])
        show(f"{name} a second at {history:,}", long[pattern], short[pattern])
    print(f"{'memory of the largest worker, MB':52}{megabytes:9,.0f}")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--seconds", type=int, default=10)
    parser.add_argument("--history", type=int, default=1_000_000, help="0 leaves that part out")
    options = parser.parse_args()
    if not shutil.which("wrk"):
        sys.exit("install wrk")

    print(f"Medians of {options.rounds} rounds of {options.seconds} s, with {CLIENTS} clients")
    against_postgresql(options.rounds, options.seconds)
    if options.history:
        against_history(options.rounds, options.seconds, options.history)


if __name__ == "__main__":
    main()
