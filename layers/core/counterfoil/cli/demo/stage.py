"""What the demo plays on: a real server on loopback, a client of it, and the narration."""

import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any

import httpx
import typer

from counterfoil.api.dialects import LEDGER_KEY_HEADER, SETTLEMENT
from counterfoil.audit.canonical import dumps
from counterfoil.cli.output import plain
from counterfoil.domain.errors import LedgerError
from counterfoil.domain.money import Money

PATIENCE_SECONDS = 120
POLL_SECONDS = 0.05


class Halted(LedgerError):
    """The demo cannot go on."""


@dataclass
class Stage:
    http: httpx.Client
    key: str
    today: date
    files: Path
    """Where the bank file, the export and the like are saved."""
    checks: int = 0
    failures: int = 0

    def send(self, method: str, path: str, body: object = None) -> httpx.Response:
        settlement = path.startswith(SETTLEMENT.prefix)
        name, scheme = (LEDGER_KEY_HEADER, "") if settlement else ("Authorization", "Bearer ")
        content = body if body is None or isinstance(body, bytes) else dumps(body)
        try:
            return self.http.request(
                method, path, content=content, headers={name: scheme + self.key}
            )
        except httpx.TransportError as error:
            raise Halted(f"{method} {path} got no answer: {error}") from None

    def call(self, method: str, path: str, body: object = None) -> httpx.Response:
        """`send`, for a request that must succeed."""
        answer = self.send(method, path, body)
        if not answer.is_success:
            raise Halted(f"{method} {path} answered {answer.status_code}: {answer.text}")
        return answer

    def get(self, path: str) -> Any:
        return self.call("GET", path).json()

    def post(self, path: str, body: object) -> Any:
        return self.call("POST", path, body).json()

    def finished(self, path: str) -> Any:
        """What a job's route answers once the job is completed."""
        for _ in _patiently(path):
            answer = self.get(path)
            if answer["status"] == "completed":
                break
            if answer["status"] == "failed":
                raise Halted(f"{path} failed: {answer['error']['message']}")
        return answer

    def balance(self, account_id: str) -> int:
        """In US cents, debits less credits."""
        balances = self.get(f"/accounts/{account_id}")["account"]["balances"]
        return sum(each["balance_cents"] for each in balances if each["currency"] == "USD")

    def save(self, name: str, content: bytes) -> Path:
        (self.files / name).write_bytes(content)
        return self.files / name

    def scene(self, title: str) -> None:
        typer.secho(f"\n{title}", bold=True)

    def tell(self, text: str) -> None:
        typer.echo(f"          {plain(text)}")

    def check(self, holds: bool, claim: str) -> None:
        self.checks += 1
        self.failures += not holds
        mark = typer.style("ok    ", fg="green") if holds else typer.style("FAILED", fg="red")
        typer.echo(f"  {mark}  {plain(claim)}")


def dollars(cents: int) -> str:
    return f"{'-' if cents < 0 else ''}${Money(abs(cents), 'USD').major:,}"


@contextmanager
def serving(folder: Path) -> Iterator[httpx.Client]:
    """`counterfoil serve` on a free port, for as long as the block runs."""
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    # -P keeps a folder named counterfoil in the working directory from being imported.
    command = [sys.executable, "-P", "-m", "counterfoil", "serve", "--workers", "1"]
    command += ["--data", str(folder), "--port", str(port)]
    address = f"http://127.0.0.1:{port}"
    with (
        tempfile.TemporaryFile("w+") as log,
        subprocess.Popen(command, stdout=log, stderr=log) as server,
        httpx.Client(base_url=address, timeout=PATIENCE_SECONDS, trust_env=False) as http,
    ):
        try:
            for _ in _patiently("the server's start"):
                if server.poll() is not None:
                    log.seek(0)
                    raise Halted(f"the server did not start:\n{log.read()}")
                if _answers(http):
                    break
            yield http
        finally:
            server.terminate()


def _answers(http: httpx.Client) -> bool:
    try:
        return http.get("/health").is_success
    except httpx.TransportError:
        return False


def _patiently(what: str) -> Iterator[None]:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while time.monotonic() < deadline:
        yield
        time.sleep(POLL_SECONDS)
    raise Halted(f"{what} took more than {PATIENCE_SECONDS} seconds")
