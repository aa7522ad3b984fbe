"""A WSGI application that stands where API Gateway does: each request becomes a Lambda event."""

import base64
import ssl
import time
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping
from http import HTTPStatus
from pathlib import Path
from typing import Any, BinaryIO
from urllib.parse import parse_qsl, unquote, urlsplit
from wsgiref.types import StartResponse, WSGIEnvironment

from counterfoil.api.replies import attachment

MAX_REQUEST_BYTES = 6 * 1024 * 1024
"""Lambda's limit. Every route's own is lower, so what is cut off here is refused there."""
MAX_DRAINED_BYTES = 64 * 1024 * 1024

_CHUNK_BYTES = 256 * 1024

LambdaHandler = Callable[[Mapping[str, Any]], Mapping[str, Any]]


class Gateway:
    def __init__(self, handler: LambdaHandler) -> None:
        self._handler = handler

    def __call__(self, environ: WSGIEnvironment, start: StartResponse) -> Iterable[bytes]:
        return self.answer(event_of(environ), start)

    def answer(self, event: Mapping[str, Any], start: StartResponse) -> Iterable[bytes]:
        answer = self._handler(event)
        headers = answer["headers"]
        if headers.get("Location", "").startswith("file://"):
            return _send_file(headers, start)

        body = answer["body"] or ""
        content = base64.b64decode(body) if answer["isBase64Encoded"] else body.encode()
        status = HTTPStatus(answer["statusCode"])
        start(f"{status} {status.phrase}", [*headers.items(), _length(len(content))])
        return [content]


def event_of(environ: WSGIEnvironment) -> dict[str, Any]:
    """The request as an HTTP API event of payload format 2.0, whose path is already decoded."""
    headers = {
        name[5:].replace("_", "-").lower(): _text(value)
        for name, value in environ.items()
        if name.startswith("HTTP_")
    }
    headers["x-forwarded-proto"] = environ["wsgi.url_scheme"]
    if content_type := environ.get("CONTENT_TYPE"):
        headers["content-type"] = content_type
    path = _text(environ["PATH_INFO"])
    return {
        "version": "2.0",
        "routeKey": "$default",
        "rawPath": path,
        "rawQueryString": _text(environ.get("QUERY_STRING", "")),
        "headers": headers,
        "requestContext": {
            **_authentication(environ.get("gunicorn.socket")),
            "domainName": headers.get("host", "localhost"),
            "http": {
                "method": environ["REQUEST_METHOD"],
                "path": path,
                "sourceIp": environ.get("REMOTE_ADDR", ""),
            },
            "requestId": uuid.uuid4().hex,
            "stage": "$default",
            "timeEpoch": time.time_ns() // 1_000_000,
        },
        **_body(environ["wsgi.input"]),
    }


def _authentication(connection: object) -> dict[str, object]:
    """The client certificate that the TLS handshake verified, if there was one."""
    if isinstance(connection, ssl.SSLSocket) and (der := connection.getpeercert(binary_form=True)):
        return {"authentication": {"clientCert": {"clientCertPem": ssl.DER_cert_to_PEM_cert(der)}}}
    return {}


def _body(stream: BinaryIO) -> dict[str, object]:
    content = stream.read(MAX_REQUEST_BYTES)
    if len(content) == MAX_REQUEST_BYTES:
        # A client that is cut off while sending sees a reset instead of the refusal.
        for _ in range(MAX_DRAINED_BYTES // _CHUNK_BYTES):
            if not stream.read(_CHUNK_BYTES):
                break
    try:
        return {"body": content.decode(), "isBase64Encoded": False}
    except UnicodeDecodeError:
        return {"body": base64.b64encode(content).decode(), "isBase64Encoded": True}


def _text(wsgi_text: str) -> str:
    """WSGI hands bytes over as Latin-1."""
    if wsgi_text.isascii():
        return wsgi_text
    return wsgi_text.encode("latin-1", errors="replace").decode(errors="replace")


def _send_file(headers: Mapping[str, str], start: StartResponse) -> Iterator[bytes]:
    """Do for a local file's link what S3 does for a presigned one."""
    link = urlsplit(headers["Location"])
    path, options = Path(unquote(link.path)), dict(parse_qsl(link.query))
    sent = {name: value for name, value in headers.items() if name != "Location"}
    sent |= {
        "Content-Type": options["type"],
        "Content-Disposition": attachment(options["filename"]),
    }
    start("200 OK", [*sent.items(), _length(path.stat().st_size)])
    return _chunks(path)


def _chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        while chunk := file.read(_CHUNK_BYTES):
            yield chunk


def _length(size: int) -> tuple[str, str]:
    return "Content-Length", str(size)
