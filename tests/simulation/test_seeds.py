"""Some hundreds of seeds in CI, and a few elsewhere."""

import os
import subprocess
import sys
from collections import Counter

import pytest

from tests.simulation.faults import Fault
from tests.simulation.running import simulate

SEEDS = 300 if os.environ.get("CI") else 100
SEEDS_PER_TEST = 100
MUST_SUCCEED = (
    "post batch reverse hold capture void close contract fund release refund invoice settle "
    "order allocate prove export receipt balance journals postings accounts"
)
PRINT_A_RUN = """
from tests.simulation.running import simulate
for seed in range(3):
    world = simulate(seed).world
    print(world.tally, [event.hash for log in world.logs.values() for event in log])
"""


@pytest.mark.parametrize("first", range(0, SEEDS, SEEDS_PER_TEST))
def test_every_invariant_holds_under_every_fault(first):
    tally = Counter()
    for seed in range(first, first + SEEDS_PER_TEST):
        run = simulate(seed)
        if run.problems:
            pytest.fail(str(run), pytrace=False)
        tally += run.world.tally

    # A run in which nothing went wrong, or nothing went through, would prove nothing.
    expected = [
        *(fault.name for fault in Fault),
        *(f"succeeded: {kind}" for kind in (*MUST_SUCCEED.split(), "trial balance")),
        "late commits that landed",
        "exports verified",
    ]
    assert [name for name in expected if not tally[name]] == []


def test_a_seed_gives_the_same_events_in_any_process(pytestconfig):
    first, second = (
        subprocess.run(
            [sys.executable, "-c", PRINT_A_RUN],
            cwd=pytestconfig.rootpath,
            env=os.environ | {"PYTHONHASHSEED": hash_seed},
            capture_output=True,
            check=True,
        ).stdout
        for hash_seed in "12"
    )

    assert first == second
    assert len(set(first.splitlines())) == 3
