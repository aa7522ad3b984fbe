"""HTTP to a server that is not ours: checked addresses, a deadline, no proxy and no redirect.

It is built on the standard library, because the address that is checked must be the very one that
is connected to, and because Lambda's core layer has no other client of its own.
"""

import socket
import ssl
import threading
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cache
from http.client import HTTPConnection, HTTPException
from ipaddress import ip_address

from counterfoil.domain.addresses import IpAddress, Url

MAX_ANSWER_BYTES = 256 * 1024
"""The rest of a longer answer is left unread."""


class Unreachable(Exception):
    """There was no answer. The text is ours, and quotes nothing that the server sent."""


@dataclass(frozen=True, slots=True)
class Answer:
    status: int
    body: bytes


class Connection:
    """Requests to one URL, over one socket for as long as the server keeps it open."""

    def __init__(
        self, url: Url, seconds: float, admits: Callable[[IpAddress], bool] = lambda address: True
    ) -> None:
        self._url = url
        self._seconds = seconds
        self._admits = admits
        self._http = HTTPConnection(url.host, url.port)
        self._http.default_port = 443 if url.secure else 80
        self._http.auto_open = False

    def close(self) -> None:
        self._http.close()

    def request(self, method: str, headers: Mapping[str, str], body: bytes | None = None) -> Answer:
        deadline = time.monotonic() + self._seconds
        try:
            if self._http.sock:
                # The server may have closed it meanwhile, which shows only now.
                with suppress(ConnectionError, ssl.SSLEOFError):
                    return self._exchange(method, headers, body, deadline)
                self.close()
            self._http.sock = self._connect(deadline)
            return self._exchange(method, headers, body, deadline)
        except (OSError, HTTPException) as error:
            self.close()
            late = time.monotonic() >= deadline
            cause = f"no answer within {self._seconds:g} seconds" if late else _cause(error)
            raise Unreachable(cause) from error

    def _connect(self, deadline: float) -> socket.socket:
        found = socket.getaddrinfo(self._url.host, self._url.port, type=socket.SOCK_STREAM)
        addresses = [str(address[0]) for *_, address in found]
        if not all(self._admits(ip_address(address)) for address in addresses):
            raise Unreachable("its host has an address that is not public")

        *others, last = addresses
        for address in others:
            with suppress(OSError):
                return self._open(address, _left(deadline) / 2)
        return self._open(last, _left(deadline))

    def _open(self, address: str, seconds: float) -> socket.socket:
        opened = socket.create_connection((address, self._url.port), seconds)
        opened.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        if not self._url.secure:
            return opened
        return _tls().wrap_socket(opened, server_hostname=self._url.host)

    def _exchange(
        self, method: str, headers: Mapping[str, str], body: bytes | None, deadline: float
    ) -> Answer:
        with _cut_off(self._http.sock, _left(deadline)):
            sent = {"User-Agent": "Counterfoil", **headers}
            self._http.request(method, self._url.target, body, sent)
            with self._http.getresponse() as response:
                answer = Answer(response.status, response.read(MAX_ANSWER_BYTES))
                if not response.isclosed():
                    self.close()
        _left(deadline)
        return answer


@contextmanager
def _cut_off(open_socket: socket.socket, seconds: float) -> Iterator[None]:
    """A socket's own time-out starts again with each byte, so a trickle would never meet it."""

    def cut() -> None:
        with suppress(OSError):
            open_socket.shutdown(socket.SHUT_RDWR)

    open_socket.settimeout(seconds)
    timer = threading.Timer(seconds, cut)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()


def _left(deadline: float) -> float:
    if (seconds := deadline - time.monotonic()) <= 0:
        raise TimeoutError
    return seconds


def _cause(error: OSError | HTTPException) -> str:
    match error:
        case socket.gaierror():
            return "its host was not found"
        case ssl.SSLCertVerificationError():
            return "its certificate was not accepted"
        case ssl.SSLError():
            return "the TLS connection failed"
        case ConnectionRefusedError():
            return "the connection was refused"
        case OSError():
            return "the connection failed"
    return "its answer was not HTTP"


@cache
def _tls() -> ssl.SSLContext:
    return ssl.create_default_context()
