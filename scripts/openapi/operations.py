"""One route as an OpenAPI operation."""

import inspect
import re
from collections.abc import Iterator

from counterfoil.api.arguments import MAX_IDEMPOTENCY_KEY_LENGTH
from counterfoil.api.dialects import BILLING, SETTLEMENT
from counterfoil.api.paging import PageQuery
from counterfoil.api.pdfs import PDF, UNDRAWABLE_HEADER
from counterfoil.api.replies import JSON
from counterfoil.api.routes import Route
from counterfoil.domain.roles import Role
from counterfoil.domain.values import JsonObject
from scripts.openapi import wording
from scripts.openapi.schemas import Schemas, view_of

UPLOAD = "application/octet-stream"
IDEMPOTENCY_KEY = {"type": "string", "minLength": 1, "maxLength": MAX_IDEMPOTENCY_KEY_LENGTH}

_PARAMETER = re.compile(r"<(\w+)>")


def path_of(route: Route) -> str:
    """Without the API's prefix, which is in the document's `servers`."""
    return _PARAMETER.sub(r"{\1}", route.path.removeprefix(route.dialect.prefix))


def topic_of(route: Route) -> str:
    module = route.handler.__module__.rpartition(".")[2]
    topics = wording.TOPICS[route.dialect.name]
    unlisted = module.replace("_", " ").capitalize()
    return next((topic.name for topic in topics if module in topic.modules.split()), unlisted)


def describe(route: Route, schemas: Schemas) -> JsonObject:
    summary, *more = re.split(r"(?<=\.)\s+", inspect.getdoc(route.handler) or "", maxsplit=1)
    operation = {
        "operationId": route.handler.__name__,
        "tags": [topic_of(route)],
        "summary": summary.removesuffix("."),
        "description": "\n\n".join([*more, _who(route)]),
        "security": _security(route),
        "parameters": list(_parameters(route, schemas)) or None,
        "requestBody": _body(route, schemas),
        "responses": _responses(route, schemas),
    }
    return {name: part for name, part in operation.items() if part is not None}


def _who(route: Route) -> str:
    if not isinstance(route.role, Role):
        return "Needs no key."
    return "Roles: " + ", ".join(f"`{role}`" for role in Role if role.covers(route.role)) + "."


def _security(route: Route) -> list[JsonObject]:
    if not isinstance(route.role, Role):
        return []
    scheme = "bearer"
    if route.dialect is SETTLEMENT:
        scheme = "platformKey" if route.role is Role.PLATFORM else "ledgerKey"
    return [{name: [route.role.value]} for name in (scheme, "clientCertificate")]


def _is_keyed(route: Route) -> bool:
    return route.method != "GET" and isinstance(route.role, Role)


def _parameters(route: Route, schemas: Schemas) -> Iterator[JsonObject]:
    for name in _PARAMETER.findall(route.path):
        yield _parameter(name, "path", {"type": "string", "minLength": 1}, required=True)
    if route.query:
        query = schemas.of(route.query)
        for name, schema in query["properties"].items():
            required = name in query.get("required", ())
            yield _parameter(name, "query", _without_null(schema), required=required)
    for name, description in wording.OWN_HEADERS.get(route.handler.__name__, {}).items():
        schema = {"type": "string", "description": description}
        yield _parameter(name, "header", schema, required=True)
    if _is_keyed(route):
        yield {"$ref": "#/components/parameters/IdempotencyKey"}


def _parameter(name: str, place: str, schema: JsonObject, *, required: bool) -> JsonObject:
    schema = dict(schema)
    described = {"description": schema.pop("description")} if "description" in schema else {}
    return {"name": name, "in": place, "required": required, **described, "schema": schema}


def _without_null(schema: JsonObject) -> JsonObject:
    """A query string cannot say null: the parameter is left out."""
    if "anyOf" in schema:
        [only] = [choice for choice in schema["anyOf"] if choice != {"type": "null"}]
        return {**{name: part for name, part in schema.items() if name != "anyOf"}, **only}
    return schema | {"type": schema["type"][0]} if isinstance(schema.get("type"), list) else schema


def _body(route: Route, schemas: Schemas) -> JsonObject | None:
    if route.body is None:
        return None
    limit = f"At most {route.max_body:,} bytes."
    if route.body is bytes:
        return {"description": limit, "required": True, "content": {UPLOAD: _file()}}
    return {
        "description": limit,
        "required": "required" in schemas.of(route.body),
        "content": {JSON: {"schema": schemas.reference(route.body)}},
    }


def _file(media_type: str = UPLOAD) -> JsonObject:
    if media_type == JSON:
        return {"schema": {"type": "object", "additionalProperties": True}}
    binary = {} if media_type.startswith("text/") else {"format": "binary"}
    return {"schema": {"type": "string", **binary}}


def _responses(route: Route, schemas: Schemas) -> JsonObject:
    content = {media_type: _file(media_type) for media_type in route.produces}
    if view := view_of(route):
        content = {JSON: {"schema": schemas.reference(view)}} | content
    headers = [
        "X-Request-Id",
        *(["Idempotent-Replayed"] if _is_keyed(route) else []),
        *([UNDRAWABLE_HEADER] if PDF in route.produces else []),
    ]
    success = {
        "description": "Created" if route.status == 201 else "Success",
        "headers": header_references(headers),
        "content": content,
    }
    return {str(route.status): success} | {
        str(status): {"$ref": f"#/components/responses/{wording.OUTCOMES[status].name}"}
        for status in _other_statuses(route)
    }


def header_references(names: list[str]) -> JsonObject:
    return {name: {"$ref": f"#/components/headers/{name}"} for name in names}


def _other_statuses(route: Route) -> list[int]:
    sends, guarded = route.method != "GET", isinstance(route.role, Role)
    looks_up = route.query is not None and not issubclass(route.query, PageQuery)
    possible = {
        302: bool(route.produces) or _may_be_large(route),
        400: sends or route.query is not None,
        401: guarded,
        403: guarded,
        404: sends or looks_up or "<" in route.path,
        409: sends or bool(route.produces),
        413: sends,
        500: True,
        503: True,
    }
    return [status for status, may in possible.items() if may]


def _may_be_large(route: Route) -> bool:
    """Whether one item in its answer can be more than Lambda will send."""
    if route.dialect is BILLING:
        return topic_of(route) != "Directory"
    return route.handler.__name__ == "get_contract"
