"""From a request to the arguments of its handler."""

import hashlib
from collections.abc import Mapping
from urllib.parse import parse_qsl

from counterfoil.api import bodies
from counterfoil.api.paging import PageQuery
from counterfoil.api.requests import Request
from counterfoil.api.routes import Route
from counterfoil.api.wire import Body, Query
from counterfoil.domain.errors import Invalid, NotFound, TooLarge
from counterfoil.domain.values import JsonObject
from counterfoil.service.changes import IDEMPOTENCY_KEY

MAX_IDEMPOTENCY_KEY_LENGTH = 255
MAX_PATH_ID_BYTES = 900
"""More than an id's own limit, since an account's name may be an id with a prefix of ours."""


def bind(request: Request, route: Route, path: Mapping[str, str]) -> dict[str, object]:
    """Also gives the request its idempotency key and fingerprint."""
    for name, value in path.items():
        if not value.isprintable() or len(value.encode()) > MAX_PATH_ID_BYTES:
            raise NotFound(f"{name} is {bodies.shown(value)}, which is not an id")
    arguments: dict[str, object] = dict(path)
    if route.query:
        arguments["query"] = _query(request, route.query)
    if route.method != "GET":
        arguments |= _body(request, route)
    return arguments


def _query(request: Request, model: type[Query]) -> Query:
    given: dict[str, str] = {}
    for name, value in parse_qsl(request.event.raw_query_string, keep_blank_values=True):
        if given.setdefault(name, value) != value:
            raise Invalid(f"the parameter {bodies.shown(name)} is given twice")
    if issubclass(model, PageQuery):
        return model.resume(f"{request.who.tenant} {request.event.path}", given)
    return bodies.validate(model, given)


def _body(request: Request, route: Route) -> dict[str, object]:
    if len(request.content) > route.max_body:
        raise TooLarge(
            f"the body is larger than this route's limit of {route.max_body:,} bytes",
            limit=route.max_body,
        )
    dialect, event = route.dialect, request.event
    request.idempotency_key = _key(IDEMPOTENCY_KEY, request.headers.get("idempotency-key"))
    if route.body is bytes:
        content = [event.raw_query_string, hashlib.sha256(request.content).hexdigest()]
        request.fingerprint = bodies.fingerprint(route.method, event.path, content, decimals=False)
        return {"body": request.content}

    value = bodies.parse(request.content, decimals=dialect.decimals)
    if dialect.key_field:
        value = _take_key(request, value, dialect.key_field)
    request.fingerprint = bodies.fingerprint(
        route.method, event.path, value, decimals=dialect.decimals
    )
    if route.body is None:
        bodies.validate(Body, value)
        return {}
    return {"body": bodies.validate(route.body, value)}


def _take_key(request: Request, value: JsonObject, field: str) -> JsonObject:
    """The body without its key, which is no part of what makes two requests the same."""
    if key := _key(field, value.get(field)):
        if request.idempotency_key not in (None, key):
            raise Invalid(f"{field} and the {IDEMPOTENCY_KEY} header differ; send one", field=field)
        request.idempotency_key = key
    return {name: item for name, item in value.items() if name != field}


def _key(name: str, key: object) -> str | None:
    if key is None:
        return None
    if isinstance(key, str) and 0 < len(key) <= MAX_IDEMPOTENCY_KEY_LENGTH and key.isprintable():
        return key
    raise Invalid(
        f"{name} must be 1 to {MAX_IDEMPOTENCY_KEY_LENGTH} printable characters", field=name
    )
