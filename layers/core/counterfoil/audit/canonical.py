"""JSON as bytes: RFC 8785 for what is hashed, and a plain exact form for what is stored."""

import hashlib
import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, TypeAlias

import orjson
import rfc8785
from pydantic_core import from_json

MAX_SAFE_INTEGER = 2**53 - 1
"""JSON readers round integers beyond this, so hashed JSON holds them as decimal strings."""

JsonPath: TypeAlias = list[str | int]

# orjson's sorted output is RFC 8785's, except for how floats are spelt and how keys beyond the
# BMP sort. A match inside a string is harmless: it only costs the slow path.
_MAYBE_FLOAT = re.compile(rb'(?:":|[,\[])-?\d+[.e]')
_BEYOND_BMP = re.compile(rb"[\xf0-\xf4]")


def canonical(value: object) -> bytes:
    """The RFC 8785 form of a JSON value. Raises `ValueError` for what has none."""
    if isinstance(value, dict | list):
        try:
            fast = orjson.dumps(value, option=orjson.OPT_SORT_KEYS | orjson.OPT_STRICT_INTEGER)
        except orjson.JSONEncodeError:
            pass
        else:
            if not _MAYBE_FLOAT.search(fast) and (fast.isascii() or not _BEYOND_BMP.search(fast)):
                return fast
    return rfc8785.dumps(_with_large_integers(value, [], lambda number, _: str(number)))


def digest(value: object) -> bytes:
    """SHA-256 of the canonical form."""
    return hashlib.sha256(canonical(value)).digest()


def portable(value: Any) -> tuple[Any, list[JsonPath]]:
    """`value` with its large integers as decimal strings, and where those are."""
    try:
        orjson.dumps(value, option=orjson.OPT_STRICT_INTEGER)
    except orjson.JSONEncodeError:
        paths: list[JsonPath] = []

        def spell(number: int, path: JsonPath) -> str:
            paths.append(path)
            return str(number)

        return _with_large_integers(value, [], spell), paths
    return value, []


def exact(value: Any, paths: list[JsonPath]) -> Any:
    """Undo `portable`, leaving `value` as it is."""
    if not paths:
        return value
    copy = loads(dumps(value))
    for *parents, last in paths:
        holder = copy
        for step in parents:
            holder = holder[step]
        holder[last] = int(holder[last])
    return copy


def dumps(value: object) -> bytes:
    """Compact JSON in the given key order, with integers and decimals of any size as numbers."""
    try:
        return orjson.dumps(value, default=_decimal)
    except orjson.JSONEncodeError:
        spelt = _with_large_integers(value, [], lambda number, _: orjson.Fragment(str(number)))
        return orjson.dumps(spelt, default=_decimal)


def loads(text: bytes | str) -> Any:
    """Read JSON that we wrote. orjson's own reader would turn a large integer into a float."""
    return from_json(text, allow_inf_nan=False)


def _decimal(value: object) -> orjson.Fragment:
    if not isinstance(value, Decimal):
        raise TypeError(f"{type(value).__name__} is not JSON")
    return orjson.Fragment(f"{value:f}")


def _with_large_integers(
    value: Any, path: JsonPath, write: Callable[[int, JsonPath], object]
) -> Any:
    if isinstance(value, dict):
        return {k: _with_large_integers(v, [*path, k], write) for k, v in value.items()}
    if isinstance(value, list | tuple):
        return [_with_large_integers(v, [*path, i], write) for i, v in enumerate(value)]
    if type(value) is int and abs(value) > MAX_SAFE_INTEGER:
        return write(value, path)
    return value
