"""The program that applies one JSON Schema, under limits that the kernel enforces.

It reads `{"schema", "cpu_seconds"}` and perhaps `"payload"` from standard input, and prints the
first fault as a JSON string, or null. It imports nothing of ours, so that it starts quickly.
"""

import json
import resource
import sys
from collections.abc import Hashable, Iterator
from contextlib import suppress
from fractions import Fraction
from typing import Any

from jsonschema import Draft202012Validator, SchemaError, ValidationError, validators
from jsonschema.protocols import Validator
from referencing import Registry, Resource
from referencing.exceptions import Unresolvable
from referencing.jsonschema import DRAFT202012, specification_with

MAX_MEMORY_BYTES = 512 * 1024 * 1024
MAX_FAULT_LENGTH = 300

_EMPTY_VALUES: tuple[object, ...] = ({}, [], "", 0, None)
_NOTHING_TO_FETCH: Registry[Any] = Registry()
"""It has no way to retrieve. Without it, jsonschema would open a reference's address."""


def fault_in_schema(schema: Any) -> str | None:
    draft = _draft(schema)
    if draft is None:
        return "$schema is not a draft from 4 to 2020-12"
    try:
        draft.check_schema(schema)
    except SchemaError as error:
        return f"at {error.json_path}: {_shortened(error.message)}"
    if (reference := _dangling_reference(schema, draft)) is not None:
        return f"the reference {reference} is not within the schema, and none is fetched"
    # Most references that loop without end do so whatever the payload is.
    for value in _EMPTY_VALUES:
        fault_in_payload(schema, value)
    return None


def fault_in_payload(schema: Any, payload: Any) -> str | None:
    draft = validators.extend(  # type: ignore[no-untyped-call]
        _draft(schema) or Draft202012Validator,
        {"multipleOf": _multiple_of, "uniqueItems": _unique_items},
    )
    if isinstance(schema, dict):
        # A reference back to a root that names its draft would bring the stock keywords back.
        schema = {name: value for name, value in schema.items() if name != "$schema"}
    error = next(draft(schema, registry=_NOTHING_TO_FETCH).iter_errors(payload), None)
    return None if error is None else f"at {error.json_path}: {_shortened(error.message)}"


def _multiple_of(
    validator: Validator, unit: float, value: Any, _: Any
) -> Iterator[ValidationError]:
    """In decimals. jsonschema divides floats, and finds that 19.99 is no multiple of 0.01."""
    if validator.is_type(value, "number") and Fraction(repr(value)) % Fraction(repr(unit)):
        yield ValidationError(f"{value!r} is not a multiple of {unit!r}")


def _unique_items(validator: Validator, on: bool, value: Any, _: Any) -> Iterator[ValidationError]:
    """By hashing. jsonschema compares every pair, which a thousand rows make too slow."""
    if on and validator.is_type(value, "array") and len(set(map(_hashable, value))) < len(value):
        yield ValidationError("the array holds the same item twice")


def _hashable(value: Any) -> Hashable:
    if isinstance(value, dict):
        return frozenset((name, _hashable(item)) for name, item in value.items())
    if isinstance(value, list):
        return tuple(map(_hashable, value))
    # JSON holds 1 equal to 1.0 as Python does, but not to true.
    return (bool, value) if isinstance(value, bool) else value


def _draft(schema: Any) -> type[Validator] | None:
    if not isinstance(schema, dict) or "$schema" not in schema:
        return Draft202012Validator
    if not isinstance(schema["$schema"], str):
        return None
    draft: type[Validator] = validators.validator_for(schema, default=validators.Draft3Validator)
    return None if draft is validators.Draft3Validator else draft


def _dangling_reference(schema: Any, draft: type[Validator]) -> str | None:
    dialect = specification_with(draft.META_SCHEMA["$schema"], default=DRAFT202012)
    root: Resource[Any] = dialect.create_resource(schema)
    pending, seen = [(_NOTHING_TO_FETCH.resolver_with_root(root), root)], set()
    while pending:
        resolver, part = pending.pop()
        if not isinstance(part.contents, dict) or id(part.contents) in seen:
            continue
        seen.add(id(part.contents))
        pending += [(resolver.in_subresource(inner), inner) for inner in part.subresources()]
        for keyword in ("$ref", "$dynamicRef", "$recursiveRef"):
            if keyword in part.contents:
                try:
                    found = resolver.lookup(part.contents[keyword])
                except Unresolvable:
                    return _shortened(json.dumps(part.contents[keyword]))
                pending.append((found.resolver, dialect.create_resource(found.contents)))
    return None


def _shortened(text: str) -> str:
    """A message quotes the value first and gives the rule last, so its middle is what goes."""
    half = MAX_FAULT_LENGTH // 2
    return text if len(text) <= MAX_FAULT_LENGTH else f"{text[:half]}…{text[-half:]}"


def _limit(cpu_seconds: int) -> None:
    spent = resource.getrusage(resource.RUSAGE_SELF)
    until = round(spent.ru_utime + spent.ru_stime) + cpu_seconds
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    resource.setrlimit(resource.RLIMIT_CPU, (until, until + 1))
    # macOS has no such limit, and refuses to set it.
    with suppress(ValueError, OSError):
        resource.setrlimit(resource.RLIMIT_AS, (MAX_MEMORY_BYTES, MAX_MEMORY_BYTES))


def main() -> None:
    job = json.load(sys.stdin.buffer)
    _limit(job["cpu_seconds"])
    try:
        if "payload" in job:
            fault = fault_in_payload(job["schema"], job["payload"])
        else:
            fault = fault_in_schema(job["schema"])
    except RecursionError:
        fault = "the schema's references loop, or nest too deeply"
    except MemoryError:
        fault = "applying the schema takes too much memory"
    except Exception as error:  # noqa: BLE001  # a schema can make jsonschema raise anything
        fault = f"the schema cannot be applied ({type(error).__name__})"
    json.dump(fault and fault[: 2 * MAX_FAULT_LENGTH], sys.stdout)


if __name__ == "__main__":
    main()
