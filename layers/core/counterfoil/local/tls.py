"""Serving over TLS, with gunicorn: granian does not tell an application who the client is."""

import multiprocessing
import os
import signal
import ssl
import threading
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from wsgiref.types import StartResponse, WSGIApplication, WSGIEnvironment

from gunicorn.app.base import BaseApplication

from counterfoil.domain.errors import Invalid, LedgerError
from counterfoil.local import workers
from counterfoil.local.gateway import event_of

THREADS_PER_WORKER = 16
"""For handshakes and for reading requests. A worker still answers one request at a time."""
MAX_HEADER_BYTES = 32 * 1024


@dataclass(frozen=True, slots=True)
class Tls:
    certificate: Path
    key: Path
    client_ca: Path | None = None

    def context(self) -> ssl.SSLContext:
        context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
        context.minimum_version = ssl.TLSVersion.TLSv1_2
        try:
            context.load_cert_chain(self.certificate, self.key, password="")
        except ssl.SSLError:
            raise Invalid(
                f"{self.certificate} and {self.key} are not a certificate "
                "and its unencrypted key in PEM form"
            ) from None
        if self.client_ca:
            try:
                context.load_verify_locations(self.client_ca)
            except ssl.SSLError:
                raise Invalid(f"{self.client_ca} holds no certificate in PEM form") from None
            # Browsers and Stripe have no certificate, and share this one port.
            context.verify_mode = ssl.CERT_OPTIONAL
        return context


def serve(folder: Path, address: str, port: int, count: int, tls: Tls) -> None:
    """Run until SIGTERM or SIGINT."""
    bind = f"[{address}]:{port}" if ":" in address else f"{address}:{port}"
    # gunicorn forks its workers, so it gets a process that holds no lock and no connection.
    arbiter = multiprocessing.get_context("spawn").Process(
        target=_arbitrate, args=[os.getpid(), folder, bind, count, tls]
    )
    arbiter.start()
    for stop in (signal.SIGTERM, signal.SIGINT):
        signal.signal(stop, lambda *_: arbiter.terminate())
    arbiter.join()
    if arbiter.exitcode not in (0, -signal.SIGTERM):
        raise LedgerError("the server stopped unasked; the log above says why")


def _arbitrate(supervisor: int, folder: Path, bind: str, count: int, tls: Tls) -> None:
    # A worker that gets Ctrl-C both from the terminal and from gunicorn hangs until it is killed.
    os.setpgrp()
    workers.exit_with(supervisor)
    _Gunicorn(folder, bind, count, tls).run()


class _Gunicorn(BaseApplication):  # type: ignore[misc]  # gunicorn has no types
    def __init__(self, folder: Path, bind: str, count: int, tls: Tls) -> None:
        self._folder = folder
        self._mtls = tls.client_ca is not None
        self._arbiter = os.getpid()
        context = tls.context()
        self._settings = {
            "bind": bind,
            "workers": count,
            "worker_class": "gthread",
            "threads": THREADS_PER_WORKER,
            "worker_connections": workers.MAX_CONNECTIONS,
            "keepalive": 30,
            "graceful_timeout": workers.STOP_SECONDS,
            "certfile": str(tls.certificate),
            "ssl_context": lambda config, default: context,
            "limit_request_line": 8190,
            "limit_request_field_size": MAX_HEADER_BYTES,
            "forwarded_allow_ips": "",
            "control_socket_disable": True,
            "loglevel": "error",
        }
        super().__init__()

    def load_config(self) -> None:
        for name, value in self._settings.items():
            self.cfg.set(name, value)

    def load(self) -> WSGIApplication:
        gateway = workers.application(self._folder, self._arbiter, mtls=self._mtls)
        turn = threading.Lock()

        def one_at_a_time(environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
            event = event_of(environ)
            with turn:
                return gateway.answer(event, start)

        return one_at_a_time
