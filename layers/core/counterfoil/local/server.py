"""The local server: worker processes that answer requests, and a thread for background work."""

import multiprocessing
import os
import socket
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from granian.constants import HTTPModes, Interfaces
from granian.log import LogLevels
from granian.server import Server

from counterfoil.api import catalog, logs
from counterfoil.api.resolver import Api
from counterfoil.background import threads
from counterfoil.domain.errors import Unavailable
from counterfoil.local.backend import from_folder
from counterfoil.local.gateway import Gateway
from counterfoil.service.ledger import Ledger

STOP_SECONDS = 10
"""How long requests and jobs under way get to finish after SIGTERM."""
MAX_CONNECTIONS_PER_WORKER = 1024


def serve(folder: Path, host: str, port: int, workers: int) -> None:
    """Run until SIGTERM or SIGINT."""
    address = _free_address(host, port)
    _log_to_standard_error()
    ledger = Ledger(from_folder(folder))
    ledger.signing.registry()

    # A forked worker would inherit the background thread's locks and connections.
    multiprocessing.set_start_method("spawn", force=True)
    server = Server(
        str(folder),
        address=address,
        port=port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        workers=workers,
        blocking_threads=1,
        backpressure=MAX_CONNECTIONS_PER_WORKER,
        respawn_failed_workers=True,
        workers_kill_timeout=STOP_SECONDS,
        log_level=LogLevels.error,
    )
    with _background(ledger):
        server.serve(target_loader=partial(worker, folder, os.getpid()), wrap_loader=False)


@contextmanager
def _background(ledger: Ledger) -> Iterator[None]:
    # sqlite3 gives up the GIL at each row. At the default interval, a thread that holds the write
    # lock would wait 5 ms a row beside a busy job.
    sys.setswitchinterval(0.0005)
    stop = threading.Event()
    thread = threading.Thread(target=threads.run_forever, args=[ledger, stop], daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join(STOP_SECONDS)


def worker(folder: Path, supervisor: int) -> Gateway:
    """The application of one worker process."""
    _log_to_standard_error()
    threading.Thread(target=_exit_when_orphaned, args=[supervisor], daemon=True).start()
    return Gateway(Api(Ledger(from_folder(folder)), catalog.groups()))


def _exit_when_orphaned(supervisor: int) -> None:
    """After `kill -9` of the supervisor, its workers must not keep the port."""
    while os.getppid() == supervisor:
        time.sleep(0.1)
    os._exit(1)


def _free_address(host: str, port: int) -> str:
    # The server shares its port among workers, so it would share it with another server too.
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        socket.create_server(address[:2], family=family).close()
    except OSError as error:
        raise Unavailable(f"cannot listen on {host}:{port}: {error.strerror}") from None
    return str(address[0])


def _log_to_standard_error() -> None:
    logs.logger.registered_handler.setStream(sys.stderr)  # type: ignore[attr-defined]
