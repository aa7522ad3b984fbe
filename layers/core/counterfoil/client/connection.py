"""Requests to the finance API: keyed, retried and paged."""

import random
import re
import uuid
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import count
from time import sleep
from typing import Any, Self, TypeAlias
from urllib.parse import quote

import httpx

from counterfoil.client import errors
from counterfoil.client.errors import ApiError, Unavailable

Parameters: TypeAlias = Mapping[str, str | int | None]

FIRST_WAIT_SECONDS = 0.25
LONGEST_WAIT_SECONDS = 10.0

_PASSING_STATUSES = (None, 429, 502, 503, 504)
_UNEXPECTED = "UNEXPECTED_ANSWER"


class Connection:
    """`http` is for TLS settings, a proxy or another time-out. It is closed with this."""

    def __init__(
        self, url: str, key: str | None, *, retries: int = 4, http: httpx.Client | None = None
    ) -> None:
        if not url.lower().startswith(("http://", "https://")):
            raise ValueError("the URL must start with http:// or https://")
        key = key and key.strip()
        if key and not re.fullmatch("[!-~]+", key):
            raise ValueError("the key is malformed: it has white space, or is not ASCII")
        self._url = url.rstrip("/")
        self._credential = {"Authorization": f"Bearer {key}"} if key else {}
        self._retries = retries
        self._http = http or httpx.Client(timeout=35)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._http.close()

    def request(
        self,
        method: str,
        path: str,
        body: Mapping[str, object] | bytes | None = None,
        *,
        query: Parameters | None = None,
        idempotency_key: str | None = None,
    ) -> Any:
        """The JSON answer of any route. A write without a key gets a random one."""
        if method.upper() != "GET" and idempotency_key is None:
            idempotency_key = str(uuid.uuid4())
        if idempotency_key and not idempotency_key.isascii():
            raise ValueError("an idempotency key goes in a header, so it must be ASCII")
        response = self._send(method, path, body, query, idempotency_key)
        answer = _json(response)
        if answer.get("ok") is not True:
            raise _error(response, idempotency_key)
        return answer

    def pages(self, path: str, field: str, query: Parameters | None = None) -> Iterator[Any]:
        """The items in `field` of every page of a list. Each page is fetched when it is needed."""
        while True:
            page = self.request("GET", path, query=query)
            yield from page[field]
            if page["next_cursor"] is None:
                return
            query = {"cursor": page["next_cursor"], "limit": (query or {}).get("limit")}

    def download(self, path: str, query: Parameters | None = None) -> bytes:
        """The file that a route gives, or redirects to."""
        return self._send("GET", path, None, query, None).content

    def _send(
        self,
        method: str,
        path: str,
        body: Mapping[str, object] | bytes | None,
        query: Parameters | None,
        key: str | None,
    ) -> httpx.Response:
        if not path.startswith("/"):
            raise ValueError(f"the path {path!r} does not start with /")
        headers = self._credential | ({} if key is None else {"Idempotency-Key": key})
        request = self._http.build_request(
            method,
            self._url + path,
            params={name: v for name, v in (query or {}).items() if v is not None} or None,
            headers=headers,
            content=body if isinstance(body, bytes) else None,
            json=None if body is None or isinstance(body, bytes) else dict(body),
        )
        for tried in count():
            asked_wait = 0.0
            try:
                # A large answer is a redirect to a file, and httpx does not take the credential to
                # another host. A redirected write would become a read, and might seem to succeed.
                response = self._http.send(request, follow_redirects=request.method == "GET")
            except (httpx.UnsupportedProtocol, httpx.LocalProtocolError):
                raise ValueError("the URL or the idempotency key is malformed") from None
            except httpx.RequestError as cause:
                message = f"{self._url} did not answer: {cause}"
                error: ApiError = Unavailable(message, "NO_ANSWER", idempotency_key=key)
                error.__cause__ = cause
            else:
                if response.is_success:
                    return response
                error, asked_wait = _error(response, key), _retry_after(response)
            if tried >= self._retries or not _may_pass(error):
                break
            backoff = FIRST_WAIT_SECONDS * 2**tried * random.uniform(0.5, 1)
            sleep(min(max(backoff, asked_wait), LONGEST_WAIT_SECONDS))
        raise error


def escaped(id_: str) -> str:
    """An id as a part of a path."""
    if not id_:
        raise ValueError("an id must not be empty")
    # Left as they are, "." and ".." would be read as steps along the path.
    return quote(id_, safe="").replace(".", "%2E")


def _may_pass(error: ApiError) -> bool:
    return error.status in _PASSING_STATUSES or error.code == "SIGNING_FAILURE"


def _retry_after(response: httpx.Response) -> float:
    seconds = response.headers.get("Retry-After", "")
    return float(seconds) if seconds.isdecimal() else 0.0


def _json(response: httpx.Response) -> Mapping[str, Any]:
    with suppress(ValueError):
        if isinstance(answer := response.json(), dict):
            return answer
    return {}


def _error(response: httpx.Response, key: str | None) -> ApiError:
    status = response.status_code
    match _json(response):
        case {"error": {"code": str(code), "message": str(message), "details": dict(details)}}:
            kind = errors.kind_of(status, code)
        case _:
            # A proxy's 404 does not mean that the ledger has no such thing.
            kind = Unavailable if status >= 500 or status == 429 else ApiError
            code, details = _UNEXPECTED, {}
            message = f"the answer, with status {status}, is not the finance API's"
    request_id = response.headers.get("X-Request-Id")
    return kind(
        message, code, status=status, details=details, request_id=request_id, idempotency_key=key
    )
