"""Run the seeds from FIRST to LAST. Interrupted, it reports how far it came."""

import argparse
import gc
import signal
import sys
import time
from collections import Counter

from tests.simulation.running import simulate

PROGRESS_EVERY = 500


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.simulation", description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("last", type=int, nargs="?")
    asked = parser.parse_args()
    stopping = []
    for signum in (signal.SIGINT, signal.SIGTERM):
        signal.signal(signum, lambda *_: stopping.append(True))

    tally, done, failed = Counter(), 0, 0
    for seed in range(asked.first, max(asked.first, asked.last or 0) + 1):
        if stopping:
            break
        run = simulate(seed)
        tally += run.world.tally
        done += 1
        if done == 1:
            # Everything is imported by now, and need not be searched for garbage again.
            gc.freeze()
        if run.problems:
            failed += 1
            print(run, flush=True)
        if done % PROGRESS_EVERY == 0:
            print(f"{done:,} seeds so far, {failed} failed", file=sys.stderr, flush=True)

    for name, number in sorted(tally.items()):
        print(f"{number:>12,}  {name.lower().replace('_', ' ')}")
    print(f"{done:,} seeds, {failed} failed, {time.process_time():,.0f} CPU-seconds")
    return 1 if failed else 0


sys.exit(main())
