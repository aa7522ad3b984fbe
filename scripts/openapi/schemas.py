"""JSON Schemas of the wire models."""

import re
from collections.abc import Iterable, Iterator
from typing import Any, get_args

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema, JsonSchemaMode, models_json_schema

from counterfoil.api.dialects import Dialect
from counterfoil.api.routes import Route
from counterfoil.api.wire import Query, View
from counterfoil.domain.errors import LedgerError
from counterfoil.domain.values import JsonObject
from scripts.openapi.wording import FIELDS

_REFERENCE = "#/components/schemas/{model}"


class _Generator(GenerateJsonSchema):
    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def normalize_name(self, name: str) -> str:
        """`Page[EntryView]` becomes `EntryViewPage`."""
        return super().normalize_name(re.sub(r"^(\w+)\[(\w+)\]", r"\2\1", name))

    def sort(self, value: JsonObject, parent_key: str | None = None) -> JsonObject:
        return value

    def nullable_schema(self, schema: Any) -> JsonObject:
        """A list of types, where that says the same: it reads better than `anyOf`."""
        inner = self.generate_inner(schema["schema"])
        if isinstance(inner.get("type"), str) and not inner.keys() & {"enum", "const"}:
            return inner | {"type": [inner["type"], "null"]}
        return super().nullable_schema(schema)

    def default_schema(self, schema: Any) -> JsonObject:
        found = super().default_schema(schema)
        if self.mode == "serialization" or found.get("default") is None:
            return {keyword: value for keyword, value in found.items() if keyword != "default"}
        return found

    def model_schema(self, schema: Any) -> JsonObject:
        found = super().model_schema(schema)
        # A model's docstring is for those who work on the code.
        found.pop("description", None)
        found.pop("title", None)
        for name, field in found.get("properties", {}).items():
            if name in FIELDS:
                found["properties"][name] = {"description": FIELDS[name]} | field
        return found


class Schemas:
    """The named schemas of one API."""

    def __init__(self, dialect: Dialect, routes: Iterable[Route]) -> None:
        self._error = type(dialect.error(LedgerError("")))
        models = dict.fromkeys([self._error, *(m for route in routes for m in _models(route))])
        self._references, found = models_json_schema(
            [(model, _mode(model)) for model in models],
            ref_template=_REFERENCE,
            schema_generator=_Generator,
        )
        defined = dict(sorted(found["$defs"].items()))
        # Several areas have a `Status`, so an enumeration is written where it is used.
        enumerations = {
            _REFERENCE.format(model=name): {"type": "string", "enum": defined.pop(name)["enum"]}
            for name in list(defined)
            if "enum" in defined[name]
        }
        self.named: JsonObject = _inlined(defined, enumerations)
        self._queries: dict[type[BaseModel], JsonObject] = {
            model: self.named.pop(self._name(model)) for model in models if issubclass(model, Query)
        }

    @property
    def error(self) -> JsonObject:
        return self.reference(self._error)

    def reference(self, model: type[BaseModel]) -> JsonObject:
        return dict(self._references[model, _mode(model)])

    def of(self, model: type[BaseModel]) -> JsonObject:
        schema: JsonObject = self._queries.get(model) or self.named[self._name(model)]
        return schema

    def _name(self, model: type[BaseModel]) -> str:
        return str(self.reference(model)["$ref"]).rpartition("/")[2]


def view_of(route: Route) -> type[View] | None:
    """The route's answer in JSON, if it has one."""
    kinds = get_args(route.returns) or (route.returns,)
    return next((kind for kind in kinds if issubclass(kind, View)), None)


def _inlined(value: Any, targets: JsonObject) -> Any:
    if isinstance(value, list):
        return [_inlined(item, targets) for item in value]
    if not isinstance(value, dict):
        return value
    inner = {name: _inlined(item, targets) for name, item in value.items()}
    return targets[inner.pop("$ref")] | inner if inner.get("$ref") in targets else inner


def _models(route: Route) -> Iterator[type[BaseModel]]:
    for model in (route.body, route.query, view_of(route)):
        if model is not None and model is not bytes:
            yield model


def _mode(model: type[BaseModel]) -> JsonSchemaMode:
    return "serialization" if issubclass(model, View) else "validation"
