"""The local server: worker processes that answer requests, and a thread for background work."""

import multiprocessing
import os
import socket
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from granian.constants import HTTPModes, Interfaces
from granian.log import LogLevels
from granian.server import Server

from counterfoil.background import threads
from counterfoil.domain.errors import Invalid, Unavailable
from counterfoil.local import tls, workers
from counterfoil.local.tls import Tls
from counterfoil.local.workers import STOP_SECONDS
from counterfoil.service.ledger import Ledger


def serve(folder: Path, host: str, port: int, count: int, secure: Tls | None = None) -> None:
    """Run `count` workers until SIGTERM or SIGINT."""
    address = _free_address(host, port)
    ledger = workers.open_ledger(folder)
    _check_settings(ledger, secure)
    ledger.signing.registry()
    with _background(ledger):
        if secure:
            tls.serve(folder, address, port, count, secure)
        else:
            _serve_plainly(folder, address, port, count)


def _check_settings(ledger: Ledger, secure: Tls | None) -> None:
    if secure:
        secure.context()
    if ledger.settings.oidc_issuer:
        try:
            ledger.settings.claim_rules()
        except ValueError as error:
            raise Invalid(str(error)) from None


def _serve_plainly(folder: Path, address: str, port: int, count: int) -> None:
    # A forked worker would inherit the background thread's locks and connections.
    multiprocessing.set_start_method("spawn", force=True)
    server = Server(
        str(folder),
        address=address,
        port=port,
        interface=Interfaces.WSGI,
        http=HTTPModes.http1,
        websockets=False,
        workers=count,
        blocking_threads=1,
        backpressure=workers.MAX_CONNECTIONS,
        respawn_failed_workers=True,
        workers_kill_timeout=STOP_SECONDS,
        log_level=LogLevels.error,
    )
    server.serve(target_loader=partial(workers.application, folder, os.getpid()), wrap_loader=False)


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


def _free_address(host: str, port: int) -> str:
    # The server shares its port among workers, so it would share it with another server too.
    try:
        family, _, _, _, address = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)[0]
        socket.create_server(address[:2], family=family).close()
    except OSError as error:
        raise Unavailable(f"cannot listen on {host}:{port}: {error.strerror}") from None
    return str(address[0])
