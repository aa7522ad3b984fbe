"""The OpenAPI document of each API, as far as the routes tell it: everything but the examples."""

import json
from importlib import metadata
from pathlib import Path

import yaml

import counterfoil.web
from counterfoil.api import catalog
from counterfoil.api.dialects import BILLING, FINANCE, SETTLEMENT, Dialect
from counterfoil.api.replies import JSON
from counterfoil.api.routes import Route
from counterfoil.domain.values import JsonObject
from scripts.openapi import operations, wording
from scripts.openapi.schemas import Schemas

DIALECTS = {dialect.name: dialect for dialect in (FINANCE, SETTLEMENT, BILLING)}
FOLDER = Path(counterfoil.web.__file__).with_name("openapi")


def routes_of(dialect: Dialect) -> list[Route]:
    """Pages for people are not a part of any API."""
    return [
        route
        for group in catalog.groups()
        for route in group.declared
        if route.dialect is dialect and route.handler.__module__.startswith("counterfoil.api.")
    ]


def build(dialect: Dialect) -> JsonObject:
    topics = {topic.name: topic.description for topic in wording.TOPICS[dialect.name]}
    routes = sorted(routes_of(dialect), key=lambda route: _rank(route, list(topics)))
    schemas = Schemas(dialect, routes)
    paths: JsonObject = {}
    for route in routes:
        if dialect.key_field and route.body:
            key = {"description": wording.KEY_FIELD, **operations.IDEMPOTENCY_KEY}
            schemas.of(route.body)["properties"][dialect.key_field] = key
        methods = paths.setdefault(operations.path_of(route), {})
        methods[route.method.lower()] = operations.describe(route, schemas)

    used = dict.fromkeys(map(operations.topic_of, routes))
    document = {
        "openapi": "3.1.0",
        "info": {
            "title": f"Counterfoil {dialect.name} API",
            "version": metadata.version("counterfoil"),
            "description": wording.INTRODUCTIONS[dialect.name],
            "license": {"name": "MIT", "identifier": "MIT"},
        },
        "servers": [{"url": dialect.prefix or "/"}],
        "tags": [{"name": name, "description": topics.get(name, "")} for name in used],
        "paths": paths,
        "components": _components(dialect, schemas),
    }
    # Through JSON, so that no two places share an object.
    unshared: JsonObject = json.loads(json.dumps(document))
    return unshared


def committed(name: str) -> JsonObject:
    document: JsonObject = json.loads((FOLDER / f"{name}.json").read_bytes())
    return document


def write(name: str, document: JsonObject) -> None:
    as_json = json.dumps(document, indent=2, ensure_ascii=False) + "\n"
    as_yaml = yaml.safe_dump(json.loads(as_json), sort_keys=False, allow_unicode=True, width=100)
    (FOLDER / f"{name}.json").write_text(as_json, encoding="utf-8")
    (FOLDER / f"{name}.yaml").write_text(as_yaml, encoding="utf-8")


def _rank(route: Route, topics: list[str]) -> tuple[int, int]:
    topic = operations.topic_of(route)
    if topic not in topics:
        return len(topics), 0
    modules = wording.TOPICS[route.dialect.name][topics.index(topic)].modules.split()
    return topics.index(topic), modules.index(route.handler.__module__.rpartition(".")[2])


def _components(dialect: Dialect, schemas: Schemas) -> JsonObject:
    schemes = ("ledgerKey", "platformKey") if dialect is SETTLEMENT else ("bearer",)
    return {
        "securitySchemes": {
            name: wording.SECURITY_SCHEMES[name] for name in (*schemes, "clientCertificate")
        },
        "parameters": {
            "IdempotencyKey": {
                "name": "Idempotency-Key",
                "in": "header",
                "required": False,
                "description": wording.IDEMPOTENCY_KEY,
                "schema": operations.IDEMPOTENCY_KEY,
            }
        },
        "headers": {
            name: {"description": description, "schema": {"type": "string"}}
            for name, description in wording.ANSWER_HEADERS.items()
        },
        "responses": {
            outcome.name: {
                "description": outcome.description,
                "headers": operations.header_references(["X-Request-Id", *outcome.headers]),
                **({"content": {JSON: {"schema": schemas.error}}} if status >= 400 else {}),
            }
            for status, outcome in wording.OUTCOMES.items()
        },
        "schemas": schemas.named,
    }
