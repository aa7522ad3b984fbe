"""The real command and the real server, as processes."""

import os
import signal
import socket
import subprocess
import sys
import time
import uuid
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx

from counterfoil.local.backend import from_folder
from counterfoil.service.ledger import Ledger
from tests.support.client import Client

COMMAND = [sys.executable, "-m", "counterfoil"]
START_SECONDS = 90


def counterfoil(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, text=True, timeout=300, **options
    )


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def race(count, attempt):
    """`attempt(0)` to `attempt(count - 1)` at once, each in a thread."""
    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(attempt, range(count)))


class Server:
    """`counterfoil serve` on a free port. A context manager; it can be stopped and restarted."""

    def __init__(self, folder, *arguments, workers=2, environment=None):
        self.folder = Path(folder)
        self.port = free_port()
        self.url = f"http://127.0.0.1:{self.port}"
        self.log = self.folder.with_name(f"{self.folder.name}.log")
        self.http = httpx.Client(base_url=self.url, timeout=60, trust_env=False)
        self._environment = {**os.environ, **(environment or {})}
        self._arguments = ["--data", folder, "--port", self.port, "--workers", workers, *arguments]

    def __enter__(self):
        return self.start()

    def __exit__(self, *_):
        self.stop()
        self.http.close()

    def command(self):
        return [*COMMAND, "serve", *map(str, self._arguments)]

    def backend(self):
        return from_folder(self.folder)

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                self.command(),
                stdout=log,
                stderr=log,
                env=self._environment,
                start_new_session=True,
            )
        deadline = time.monotonic() + START_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                self.http.get("/health")
            except httpx.TransportError:
                time.sleep(0.1)
            else:
                return self
        self.stop()
        raise RuntimeError(f"the server did not start:\n{self.log.read_text()}")

    def stop(self):
        self.process.terminate()
        return self.process.wait(60)

    def kill(self, *, workers_too=False):
        """`kill -9`, and wait for the workers to let go of the port."""
        (os.killpg if workers_too else os.kill)(self.process.pid, signal.SIGKILL)
        self.process.wait()
        for _ in range(300):
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", self.port)):
                    return
            time.sleep(0.1)
        raise RuntimeError("the workers outlived the server")

    def client(self, tenant=None, role="service"):
        """A client of a new tenant, unless one is named."""
        tenant = tenant or f"t{uuid.uuid4().hex[:10]}"
        return Client(self.http, Ledger(self.backend()), tenant, role)
