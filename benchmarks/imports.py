"""How long the posting function takes to import, against its three libraries alone.

Run `python -m benchmarks.imports`. Each round starts a fresh interpreter for each side in turn.
"""

import statistics
import subprocess
import sys

from tests.support.template import ROOT, placeholder_environment

ROUNDS = 15
TARGET = 1.3

# pydantic and Powertools import lazily, so the baseline names what any such function must use.
LIBRARIES = """
from aws_lambda_powertools import Logger
from aws_lambda_powertools.event_handler import APIGatewayHttpResolver
from pydantic import BaseModel
from pynamodb.models import Model
"""
FUNCTION = "import functions.posting.app"


def cpu_seconds(statements: str) -> float:
    timed = f"import time; t = time.process_time()\n{statements}\nprint(time.process_time() - t)"
    command = [sys.executable, "-c", timed]
    return float(subprocess.check_output(command, cwd=ROOT, env=placeholder_environment()))


def main() -> None:
    # The first round writes bytecode, which the layers come with.
    rounds = [(cpu_seconds(LIBRARIES), cpu_seconds(FUNCTION)) for _ in range(ROUNDS + 1)][1:]
    libraries, function = map(statistics.median, zip(*rounds, strict=True))
    print(f"Powertools, pydantic and PynamoDB  {libraries * 1000:4.0f} ms")
    print(f"the posting function               {function * 1000:4.0f} ms")
    print(
        f"ratio                              {function / libraries:.2f} (target {TARGET} or less)"
    )


if __name__ == "__main__":
    main()
