"""How long the posting function takes to import, against its three libraries alone.

Run `python -m benchmarks.imports`. Each round starts a fresh interpreter for each side in turn.
"""

import subprocess
import sys

from tests.support.template import ROOT, placeholder_environment

ROUNDS = 15
TARGET = 1.3

LIBRARIES = """
from aws_lambda_powertools import Logger
from aws_lambda_powertools.event_handler import APIGatewayHttpResolver
from pydantic import BaseModel
from pynamodb.models import Model
"""
# pydantic puts off a part of its own import until the first model is defined.
LIBRARIES_AND_A_MODEL = f"{LIBRARIES}\nclass One(BaseModel):\n    field: int"
FUNCTION = "import functions.posting.app"


def cpu_seconds(statements: str) -> float:
    timed = f"import time; t = time.process_time()\n{statements}\nprint(time.process_time() - t)"
    command = [sys.executable, "-c", timed]
    return float(subprocess.check_output(command, cwd=ROOT, env=placeholder_environment()))


def main() -> None:
    # The first round writes bytecode, which the layers come with.
    sides = (LIBRARIES, LIBRARIES_AND_A_MODEL, FUNCTION)
    rounds = [[cpu_seconds(side) for side in sides] for _ in range(ROUNDS + 1)][1:]
    # Other work on the machine only ever adds time, so each side's quickest round counts.
    bare, in_use, function = map(min, zip(*rounds, strict=True))
    print(f"the posting function takes {function * 1000:.0f} ms of CPU (target: {TARGET} times)")
    for name, seconds in {"imported": bare, "with one model defined": in_use}.items():
        print(f"{function / seconds:.2f} times the libraries, {name} ({seconds * 1000:.0f} ms)")


if __name__ == "__main__":
    main()
