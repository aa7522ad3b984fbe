"""The building blocks of wire models: strict types, each with a message that says what to send."""

import re
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import Annotated, Any, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationInfo,
    WithJsonSchema,
)

from counterfoil.domain import account_names, currencies, instants
from counterfoil.domain.instants import Instant
from counterfoil.domain.money import AMOUNT_DIGITS, AMOUNT_LIMIT
from counterfoil.domain.values import (
    MAX_ID_LENGTH,
    MAX_TENANT_ID_LENGTH,
    JsonObject,
    parse_id,
    parse_tenant_id,
)

T = TypeVar("T")

MAX_TEXT_LENGTH = 2000

# An offset's "+" that was not percent-encoded in a query string arrives as a space.
_LOST_PLUS = re.compile(r"^(.{10}T[\d:.]+) (?=\d\d:\d\d$)")


class Body(BaseModel):
    """A request's JSON. Nothing is coerced, and an unknown field is refused."""

    model_config = ConfigDict(strict=True, extra="forbid", frozen=True, defer_build=True)


class Query(BaseModel):
    """A query string, whose values all arrive as text."""

    model_config = ConfigDict(extra="forbid", defer_build=True)


class View(BaseModel):
    """An answer or a part of one. `View.model_validate(value)` copies a domain value's fields."""

    model_config = ConfigDict(
        from_attributes=True,
        validate_by_name=True,
        serialize_by_alias=True,
        json_schema_serialization_defaults_required=True,
        defer_build=True,
    )


def _cents(value: object) -> int:
    if type(value) is not int:
        raise ValueError("send whole minor units as a JSON integer, such as 1999")
    if not 0 < value < AMOUNT_LIMIT:
        raise ValueError(f"send an amount from 1 to below 10^{AMOUNT_DIGITS}")
    return value


def _time(text: str, *, closing: bool) -> Instant:
    return instants.parse(_LOST_PLUS.sub(r"\1+", text), closing=closing)


def _not_before_start(end: Instant, info: ValidationInfo) -> Instant:
    if end < (info.data.get("from_ts") or end):
        raise ValueError("it must not be before from_ts")
    return end


def _text(text: str) -> str:
    if not text.strip():
        raise ValueError("it must not be blank")
    return text


def with_floats(value: Any) -> Any:
    """Free-form JSON holds ordinary numbers, also in a dialect that reads amounts as decimals."""
    if isinstance(value, dict):
        return {key: with_floats(item) for key, item in value.items()}
    if isinstance(value, list):
        return [with_floats(item) for item in value]
    return float(value) if isinstance(value, Decimal) else value


def _object(value: object) -> object:
    return with_floats(value) if value is not None else {}


def text_as(parse: Callable[[str], T], **schema: object) -> tuple[AfterValidator, WithJsonSchema]:
    """Annotations for text that `parse` reads, or refuses with a `ValueError` giving the cause."""
    return AfterValidator(parse), WithJsonSchema({"type": "string", **schema})


Id = Annotated[str, *text_as(parse_id, minLength=1, maxLength=MAX_ID_LENGTH)]
AccountId = Annotated[
    str, *text_as(account_names.parse, minLength=1, maxLength=account_names.MAX_LENGTH)
]
TenantId = Annotated[str, *text_as(parse_tenant_id, minLength=1, maxLength=MAX_TENANT_ID_LENGTH)]
Currency = Annotated[str, *text_as(currencies.parse, examples=["USD"])]
Time = Annotated[Instant, *text_as(partial(_time, closing=False), format="date-time")]
"""A bare date is its midnight in UTC."""
EndTime = Annotated[Instant, *text_as(partial(_time, closing=True), format="date-time")]
"""A time that closes a range: a bare date is that day's end."""
RangeEnd = Annotated[EndTime, AfterValidator(_not_before_start)]
"""The `to_ts` of a model that declares `from_ts` before it."""
Text = Annotated[str, Field(min_length=1, max_length=MAX_TEXT_LENGTH), AfterValidator(_text)]
Cents = Annotated[
    int,
    PlainValidator(_cents),
    WithJsonSchema({"type": "integer", "minimum": 1, "exclusiveMaximum": AMOUNT_LIMIT}),
]
FreeJson = Annotated[JsonObject, BeforeValidator(_object), Field(default_factory=dict)]
"""An optional object of the caller's own. Null is the same as leaving it out."""
