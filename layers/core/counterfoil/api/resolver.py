"""Serving declared routes through a Powertools resolver, on Lambda and on a laptop alike."""

import re
import time
from collections.abc import Iterable, Mapping
from dataclasses import replace
from functools import cache, partial, update_wrapper
from typing import Any

from aws_lambda_powertools.event_handler import APIGatewayHttpResolver, Response

from counterfoil.api import arguments, bodies, dialects, logs, oversize
from counterfoil.api.access import Access
from counterfoil.api.dialects import Dialect
from counterfoil.api.replies import JSON, Reply
from counterfoil.api.requests import Request
from counterfoil.api.routes import Route, Routes
from counterfoil.api.wire import View
from counterfoil.audit.canonical import dumps
from counterfoil.domain.errors import LedgerError, NotFound, Unauthenticated, Unavailable
from counterfoil.service.ledger import Ledger

RETRY_AFTER_SECONDS = 1

_PARAMETER = re.compile(r"<(\w+)>")
_EVERY_ANSWER = {"X-Content-Type-Options": "nosniff", "Cache-Control": "no-store"}


@cache
def _pattern(rule: str) -> re.Pattern[str]:
    return re.compile(_PARAMETER.sub(r"(?P<\1>.+)", re.escape(rule)) + r"\Z", re.DOTALL)


class _Resolver(APIGatewayHttpResolver):
    @staticmethod
    def _compile_regex(rule: str, base_regex: str = "") -> re.Pattern[str]:
        # The path arrives decoded and an id may hold any character, "/" included, which
        # Powertools' own patterns do not match.
        return _pattern(rule)


class Api:
    """A Lambda handler for some groups of routes.

    Powertools keeps the current event on a class, so a process serves one request at a time.
    """

    def __init__(self, ledger: Ledger, groups: Iterable[Routes]) -> None:
        self.ledger = ledger
        self._access = Access(ledger)
        # "/accounts/<id>/postings" must be tried before "/accounts/<id>", which also matches it.
        self.routes = sorted(
            (route for group in groups for route in group.declared),
            key=lambda route: ("<" in route.path, -len(_PARAMETER.sub("", route.path))),
        )
        self._resolver = _Resolver()
        for route in self.routes:
            serve = update_wrapper(partial(self._serve, route), route.handler, ["__name__"], [])
            self._resolver.route(route.path, route.method)(serve)
        self._resolver.not_found(lambda _: self._serve(None))

    def __call__(self, event: Mapping[str, Any], context: Any = None) -> dict[str, Any]:
        return self._resolver.resolve(event, context)

    def _serve(self, route: Route | None, /, **path: str) -> Response[str | bytes]:
        started = time.perf_counter()
        request = Request(self.ledger, self._resolver.current_event)
        request_id = request.event.request_context.request_id
        dialect = route.dialect if route else dialects.of_path(request.event.path)
        code = None
        try:
            reply = self._answer(request, route, path)
        except Exception as error:  # noqa: BLE001  # the caller gets the envelope whatever happens
            told = error if isinstance(error, LedgerError) else _internal(request_id)
            if told.status >= 500:
                logs.fault("request failed", error, request_id=request_id)
            reply, code = _refusal(dialect, told), told.code
        if reply.status == 302 and "return=minimal" in request.headers.get("prefer", ""):
            # A page cannot read a redirect, and S3 does not let another origin's script follow one.
            reply = replace(reply, status=204)

        logs.logger.info(
            "request",
            extra={
                "request_id": request_id,
                "route": str(route) if route else None,
                "status": reply.status,
                "code": code,
                "tenant": request.caller.tenant if request.caller else None,
                "ms": round((time.perf_counter() - started) * 1000, 1),
            },
        )
        headers = {**_EVERY_ANSWER, **reply.headers, "X-Request-Id": request_id}
        if request.replayed and not code:
            headers["Idempotent-Replayed"] = "true"
        body = reply.body.decode() if reply.content_type == JSON else reply.body
        return Response(reply.status, reply.content_type, body, headers)

    def _answer(self, request: Request, route: Route | None, path: Mapping[str, str]) -> Reply:
        if route is None:
            raise _unknown(request)
        try:
            return self._run(request, route, path)
        except NotFound as missing:
            # An id may end as a longer route does: "a/postings" can be an account.
            for other in self.routes[self.routes.index(route) + 1 :]:
                match = _pattern(other.path).match(request.event.path)
                if match and route.method == other.method == "GET":
                    try:
                        return self._run(request, other, match.groupdict())
                    except LedgerError:
                        continue
            raise missing from None

    def _run(self, request: Request, route: Route, path: Mapping[str, str]) -> Reply:
        self._access.admit(request, route)
        answer = route.handler(request, **arguments.bind(request, route, path))
        if isinstance(answer, Reply):
            return answer
        return oversize.fitted(request, _json(route.dialect, answer, route.status))


def _json(dialect: Dialect, view: View, status: int) -> Reply:
    # pydantic would write a Decimal as a string.
    body = dumps(view.model_dump()) if dialect.decimals else view.model_dump_json().encode()
    return Reply(body, JSON, status)


def _refusal(dialect: Dialect, error: LedgerError) -> Reply:
    headers = dict(dialect.error_headers(error))
    if isinstance(error, Unavailable):
        headers["Retry-After"] = str(RETRY_AFTER_SECONDS)
    if isinstance(error, Unauthenticated) and dialect is not dialects.SETTLEMENT:
        headers["WWW-Authenticate"] = "Bearer"
    return replace(_json(dialect, dialect.error(error), error.status), headers=headers)


def _unknown(request: Request) -> NotFound:
    path = request.event.path
    hint = "; the settlement API is under /api/v1" if path.startswith("/v1/") else ""
    if path == "/":
        hint = "; the console is at /console, and the API reference at /docs"
    return NotFound(f"there is no route {request.event.http_method} {bodies.shown(path)}{hint}")


def _internal(request_id: str) -> LedgerError:
    return LedgerError(f"something went wrong on our side; the log has it under {request_id}")
