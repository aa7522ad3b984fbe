"""What each process of the local server starts with."""

import os
import sys
import threading
import time
from dataclasses import replace
from pathlib import Path

from counterfoil.api import catalog, logs
from counterfoil.api.resolver import Api
from counterfoil.background import collector
from counterfoil.local.backend import from_folder
from counterfoil.local.gateway import Gateway
from counterfoil.service.ledger import Ledger
from counterfoil.service.settings import Settings

STOP_SECONDS = 10
"""How long requests and jobs under way get to finish after SIGTERM."""
MAX_CONNECTIONS = 1024

LOGGED_METRICS = frozenset(
    {"Discrepancies", "FailedJobs", "SigningFailures", "VerificationFailures", "WebhookFailures"}
)
"""Those that raise an alarm on AWS when they are above zero."""


def open_ledger(folder: Path, *, mtls: bool = False) -> Ledger:
    logs.logger.registered_handler.setStream(sys.stderr)  # type: ignore[attr-defined]
    settings = replace(Settings.from_environment(), mtls=mtls)
    return Ledger(from_folder(folder), settings=settings, meter=_log_metric)


def application(folder: Path, supervisor: int, *, mtls: bool = False) -> Gateway:
    """The application of one worker process."""
    exit_with(supervisor)
    collector.slow_down()
    return Gateway(Api(open_ledger(folder, mtls=mtls), catalog.groups()))


def exit_with(supervisor: int) -> None:
    """After `kill -9` of the supervisor, its children must not keep the port."""

    def watch() -> None:
        while os.getppid() == supervisor:
            time.sleep(0.1)
        os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _log_metric(name: str, value: float) -> None:
    if value and name in LOGGED_METRICS:
        logs.logger.warning("metric", extra={"metric": name, "value": value})
