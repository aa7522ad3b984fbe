"""Paged lists. A cursor holds the filter and the last place read, and belongs to one list."""

import base64
import hashlib
from collections.abc import Iterable, Mapping
from typing import Annotated, TypeVar

from pydantic import BaseModel, Field, PrivateAttr, ValidationError

from counterfoil.api import bodies, oversize
from counterfoil.api.replies import MAX_ANSWER_BYTES
from counterfoil.api.wire import Query, RangeEnd, Time, View
from counterfoil.audit.canonical import dumps
from counterfoil.domain.errors import Invalid
from counterfoil.domain.values import JsonObject
from counterfoil.service.records import MAX_KEY_BYTES, Span

V = TypeVar("V", bound=View)
Q = TypeVar("Q", bound="PageQuery")

DEFAULT_LIMIT = 100
MAX_LIMIT = 1000


class Cursor(BaseModel, defer_build=True):
    """Not a secret and not signed: a forged one reaches nothing but the forger's own books."""

    scope: str
    filter: JsonObject
    after: Annotated[str, Field(min_length=1, max_length=MAX_KEY_BYTES, pattern=r"[^\x00]$")]

    @classmethod
    def write(cls, scope: str, filter_: JsonObject, after: str) -> str:
        """`scope` names the tenant and the list."""
        value = {"scope": _hidden(scope), "filter": filter_, "after": after}
        return base64.urlsafe_b64encode(dumps(value)).decode().rstrip("=")

    @classmethod
    def read(cls, scope: str, text: str) -> "Cursor":
        try:
            cursor = cls.model_validate_json(base64.urlsafe_b64decode(text + "=="))
        except (ValueError, ValidationError):
            raise foreign_cursor() from None
        if cursor.scope != _hidden(scope) or len(cursor.after.encode()) > MAX_KEY_BYTES:
            raise foreign_cursor()
        return cursor


def foreign_cursor() -> Invalid:
    return Invalid("the cursor is not one that this list gave you; start again", field="cursor")


class PageQuery(Query):
    """The fields that a subclass adds are the filter, which the cursor keeps."""

    cursor: str | None = None
    limit: Annotated[int, Field(ge=1, le=MAX_LIMIT)] = DEFAULT_LIMIT
    _scope: str = PrivateAttr("")
    _after: str | None = PrivateAttr(None)

    @classmethod
    def resume(cls: type[Q], scope: str, given: Mapping[str, str]) -> Q:
        query = bodies.validate(cls, given)
        if query.cursor:
            cursor, restated = Cursor.read(scope, query.cursor), query.filter
            query = bodies.validate(cls, {**cursor.filter, "limit": query.limit})
            for name, value in restated.items():
                if query.filter.get(name) != value:
                    raise Invalid(
                        f"{name} differs from the cursor's; leave it out, or start again",
                        field=name,
                    )
            query._after = cursor.after
        query._scope = scope
        return query

    @property
    def after(self) -> str | None:
        """The place of the last item of the page before."""
        return self._after

    @property
    def filter(self) -> JsonObject:
        return self.model_dump(
            mode="json", by_alias=True, exclude={"cursor", "limit"}, exclude_defaults=True
        )

    def page(self, items: Iterable[tuple[str, V]]) -> tuple[list[V], str | None]:
        """Take one page from (place, view) pairs. Returns it with the next cursor, if any."""
        taken, last = take(items, self.limit)
        return taken, None if last is None else Cursor.write(self._scope, self.filter, last)


class RangeQuery(PageQuery):
    from_ts: Time | None = None
    to_ts: RangeEnd | None = None

    @property
    def span(self) -> Span:
        return Span.between(self.from_ts, self.to_ts)


def take(items: Iterable[tuple[str, V]], limit: int) -> tuple[list[V], str | None]:
    """As many items as the limit and an answer's size allow, and the last place if more remain."""
    taken: list[V] = []
    size, last = 0, None
    for place, view in items:
        if len(taken) == limit:
            return taken, last
        size += oversize.encoded_size(view.model_dump_json().encode())
        if taken and size > MAX_ANSWER_BYTES:
            return taken, last
        taken.append(view)
        last = place
    return taken, None


def _hidden(scope: str) -> str:
    return hashlib.sha256(scope.encode()).hexdigest()[:16]
