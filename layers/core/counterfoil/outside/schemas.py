"""JSON Schema, applied in a process of its own.

A schema is a program that the caller wrote: a pattern can backtrack for years, and a few
references can fan out to billions of checks. Python cannot stop a thread, but a process can be.
"""

import json
import os
import signal
import subprocess
import sys
from pathlib import Path
from typing import Any

from counterfoil.audit.canonical import dumps
from counterfoil.domain.errors import Unavailable
from counterfoil.domain.values import JsonObject

CPU_SECONDS = 2
BYTES_PER_EXTRA_SECOND = 128 * 1024
"""The limit is on processor time, so that a busy machine does not change a verdict."""
PATIENCE_SECONDS = 25
"""Within the gateway's 30. A check that could not get its processor time by then has no verdict."""

_WORKER = Path(__file__).with_name("schema_worker.py")


class SeparateProcess:
    """Implements `domain.policies.Schemas`."""

    def fault_in_schema(self, schema: JsonObject | bool) -> str | None:
        return _run({"schema": schema})

    def fault_in_payload(self, schema: JsonObject | bool, payload: Any) -> str | None:
        return _run({"schema": schema, "payload": payload})


def _run(job: JsonObject) -> str | None:
    seconds = CPU_SECONDS + len(dumps(job)) // BYTES_PER_EXTRA_SECOND
    try:
        done = subprocess.run(
            [sys.executable, "-P", _WORKER],
            input=dumps({**job, "cpu_seconds": seconds}),
            capture_output=True,
            timeout=PATIENCE_SECONDS,
            env=_environment(),
        )
    except (subprocess.TimeoutExpired, OSError) as error:
        raise Unavailable("the schema could not be applied just now; try again") from error
    if done.returncode == -signal.SIGXCPU:
        return f"applying the schema takes more than {seconds} seconds of processor time"
    if done.returncode:
        raise Unavailable(f"the schema check ended with status {done.returncode}; try again")
    fault: str | None = json.loads(done.stdout)
    return fault


def _environment() -> dict[str, str]:
    """Where the libraries are, Lambda's layers included, and none of our credentials."""
    kept = {name: os.environ[name] for name in ("LD_LIBRARY_PATH",) if name in os.environ}
    return {**kept, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))}
