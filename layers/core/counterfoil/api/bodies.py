"""From a request's bytes to a validated model, or to a refusal that names the field and cause."""

import json
import math
import re
from decimal import Decimal, InvalidOperation
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from counterfoil.audit.canonical import JsonPath, digest
from counterfoil.domain.errors import Invalid
from counterfoil.domain.values import JsonObject

M = TypeVar("M", bound=BaseModel)

MAX_BODY_BYTES = 1024 * 1024
MAX_DEPTH = 32
MAX_NUMBER_LENGTH = 400
MAX_REPORTED_PROBLEMS = 10

_SURROGATE = re.compile("[\ud800-\udfff]")
_SHOWN_LENGTH = 60
_NEVER_SHOWN = {"api_key", "signoff", "webhook_secret"}
_WANTED = {
    "bool_type": "send true or false",
    "dict_type": "send a JSON object",
    "int_parsing": "send a whole number",
    "int_type": "send a whole number",
    "list_type": "send a JSON array",
    "model_attributes_type": "send a JSON object",
    "model_type": "send a JSON object",
    "string_type": "send a string",
}


class _Unfit(Exception):
    """A value that JSON's grammar allows and we do not. Its path is filled in on the way out."""

    def __init__(self, cause: str) -> None:
        self.cause = cause
        self.path: JsonPath = []


def parse(content: bytes, *, decimals: bool) -> JsonObject:
    """Read a JSON object strictly. With `decimals`, a number with a fraction is a `Decimal`."""
    try:
        text = content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise Invalid(f"the body is not UTF-8: byte {error.start} cannot be read") from None
    try:
        value = _DECODERS[decimals].decode(text) if text.strip() else {}
        if not isinstance(value, dict):
            raise Invalid("the body must be a JSON object")
        _check(value, 1)
    except json.JSONDecodeError as error:
        raise Invalid(
            f"the body is not valid JSON: {error.msg.removesuffix(' at')} "
            f"at line {error.lineno}, column {error.colno}"
        ) from None
    except RecursionError:
        raise Invalid(f"the body is nested more than {MAX_DEPTH} levels deep") from None
    except _Unfit as unfit:
        field = _field(unfit.path)
        raise Invalid(f"{field or 'the body'} {unfit.cause}", field=field) from None
    return value


def validate(model: type[M], value: object) -> M:
    try:
        return model.model_validate(value)
    except ValidationError as error:
        raise refusal(error) from None


def refusal(error: ValidationError) -> Invalid:
    found = error.errors(include_url=False)[:MAX_REPORTED_PROBLEMS]
    # A misspelt field is both unknown and missing, and "unknown" is the better clue.
    found.sort(key=lambda problem: problem["type"] != "extra_forbidden")
    problems = [{"field": _field(list(p["loc"])), "message": _message(p)} for p in found]
    return Invalid(problems[0]["message"], field=problems[0]["field"], problems=problems)


def fingerprint(method: str, path: str, content: object, *, decimals: bool) -> str:
    """The same for two requests that differ only in key order, white space or number spelling."""
    return digest([method, path, _comparable(content) if decimals else content]).hex()


def shown(value: object) -> str:
    """A caller's value, short and safe to put in a message."""
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else f"a list of {len(value)}"
    text = str(value) if isinstance(value, Decimal) else json.dumps(value, ensure_ascii=False)
    return _shortened(text)


def _shortened(text: str) -> str:
    text = text if len(text) <= _SHOWN_LENGTH else text[:_SHOWN_LENGTH] + "…"
    return text.encode(errors="backslashreplace").decode()


def _message(problem: ErrorDetails) -> str:
    field, kind = _field(list(problem["loc"])), problem["type"]
    if kind == "missing":
        return f"{field} is required"
    if kind == "extra_forbidden":
        return f"{field} is not a known field"
    cause = _WANTED.get(kind) or problem["msg"].removeprefix("Value error, ")
    cause = re.sub(r"^(Input|String|List|Value) should", "it should", cause)
    cause = cause.replace(" after validation", "")
    if kind == "value_error" and isinstance(problem["input"], dict):
        return f"{field}: {cause}" if field else cause
    if _NEVER_SHOWN.intersection(problem["loc"]):
        return f"{field} is not valid; {cause}"
    return f"{field or 'it'} is {shown(problem['input'])}; {cause}"


def _field(path: JsonPath) -> str:
    steps = (f"[{step}]" if isinstance(step, int) else f".{_shortened(step)}" for step in path)
    return "".join(steps).removeprefix(".")


def _check(value: Any, depth: int) -> None:
    if depth > MAX_DEPTH:
        raise _Unfit(f"is nested more than {MAX_DEPTH} levels deep")
    for step, item in value.items() if type(value) is dict else enumerate(value):
        kind = type(item)
        try:
            if type(step) is str and not step.isascii():
                _check_text(step)
            if kind is str:
                if not item.isascii():
                    _check_text(item)
            elif kind is dict or kind is list:
                _check(item, depth + 1)
            elif (kind is float or kind is Decimal) and not math.isfinite(item):
                raise _Unfit("is not a finite number")
        except _Unfit as unfit:
            unfit.path.insert(0, step)
            raise


def _check_text(text: str) -> None:
    if _SURROGATE.search(text):
        raise _Unfit("holds a lone surrogate, which is not a character")


def _without_duplicates(pairs: list[tuple[str, Any]]) -> JsonObject:
    value = dict(pairs)
    if len(value) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise Invalid(f"the key {shown(key)} appears twice in one object")
            seen.add(key)
    return value


def _integer(text: str) -> int:
    return int(_bounded(text))


def _decimal(text: str) -> Decimal:
    try:
        return Decimal(_bounded(text))
    except InvalidOperation:
        raise _Unfit("holds a number whose exponent is out of range") from None


def _bounded(text: str) -> str:
    if len(text) > MAX_NUMBER_LENGTH:
        raise _Unfit(f"holds a number of more than {MAX_NUMBER_LENGTH} characters")
    return text


_DECODERS = {
    decimals: json.JSONDecoder(
        object_pairs_hook=_without_duplicates,
        parse_int=_integer,
        parse_float=_decimal if decimals else None,
    )
    for decimals in (False, True)
}


def _comparable(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _comparable(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_comparable(item) for item in value]
    if isinstance(value, Decimal):
        if value == value.to_integral_value():
            return int(value)
        return float(value) if Decimal(repr(float(value))) == value else str(value)
    return value
