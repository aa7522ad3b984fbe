"""Lists that the SDK pages by cursor, and lists that it takes whole."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Annotated, Generic, TypeVar

from pydantic import Field

from counterfoil.api import bodies, paging
from counterfoil.api.billing.values import WHOLE
from counterfoil.api.paging import MAX_LIMIT, Cursor
from counterfoil.api.replies import MAX_ANSWER_BYTES
from counterfoil.api.requests import Request
from counterfoil.api.wire import Body, Id, Query, View
from counterfoil.domain.errors import Invalid
from counterfoil.domain.values import JsonObject
from counterfoil.service.billing.indexes import MAX_EXAMINED, Search

T = TypeVar("T")
V = TypeVar("V", bound=View)
F = TypeVar("F", bound=Body)

DEFAULT_LIMIT = 20
MAX_UNPAGED = 5000

PAGE_BY_QUERY = "page it with the query parameters limit and after"

_TOO_MANY = "too_many"

Limit = Annotated[int, Field(ge=1, le=MAX_LIMIT)]


class ListQuery(Query):
    """For a list too long to take whole. `after` is the id of the last item received."""

    limit: Limit | None = None
    after: Id | None = None


class HistoryQuery(Query):
    """For a history too long to take whole. `after` is the last version received."""

    limit: Limit | None = None
    after: int = Field(0, ge=0)


class Window(Body):
    """For a search whose answer has no cursor. `after` is the id of the last item received."""

    limit: Annotated[Limit, WHOLE] | None = None
    after: Id | None = None


class PageInfo(Body):
    limit: Annotated[Limit, WHOLE] | None = None
    after: str | None = None


class PageInfoView(View):
    next_cursor: str | None = None


class TooMany(Invalid):
    code = "TOO_MANY_RESULTS"

    def __init__(self, instead: str) -> None:
        super().__init__(
            f"the answer would pass {MAX_UNPAGED:,} items or {MAX_ANSWER_BYTES // 2**20} MB, or "
            f"take reading more than {MAX_EXAMINED:,} records; {instead}"
        )


def whole(views: Iterable[V], instead: str, limit: int | None = None) -> list[V]:
    """All of them, or as many as the caller asked for. It never gives fewer in silence."""
    taken, cut = paging.take((("", view) for view in islice(views, limit)), MAX_UNPAGED)
    if cut is not None:
        raise TooMany("send a smaller limit" if limit else instead)
    return taken


def found(search: Search[T], view: Callable[[T], V], instead: str) -> Iterator[V]:
    """Every match of a search whose answer cannot say that it stopped early."""
    yield from (view(value) for _, value in search.found)
    if search.walk.stopped_after:
        raise TooMany(instead)


@dataclass(frozen=True)
class Pager(Generic[F]):
    """One request's page of a search. The cursor keeps the filter, as on every other list."""

    scope: str
    filter: F
    sent: JsonObject
    after: str | None
    limit: int
    too_many: bool = False
    """That the matches do not fit one answer. The cursor keeps it, so they are counted once."""

    @classmethod
    def resume(cls, request: Request, filter_: F, page_info: PageInfo | None) -> "Pager[F]":
        scope, page_info = f"{request.who.tenant} {request.event.path}", page_info or PageInfo()
        sent = filter_.model_dump(mode="json", exclude_defaults=True)
        limit = page_info.limit or DEFAULT_LIMIT
        if not page_info.after:
            return cls(scope, filter_, sent, None, limit)

        cursor = Cursor.read(scope, page_info.after)
        kept = dict(cursor.filter)
        too_many = bool(kept.pop(_TOO_MANY, False))
        if sent and sent != kept:
            raise Invalid("filter differs from the cursor's; send it unchanged, or start again")
        return cls(scope, bodies.validate(type(filter_), kept), kept, cursor.after, limit, too_many)

    def page(self, search: Search[T], view: Callable[[T], V]) -> tuple[list[V], PageInfoView]:
        views = ((place, view(value)) for place, value in search.found)
        taken, last = paging.take(views, self.limit)
        last = last or search.walk.stopped_after
        kept = self.sent | {_TOO_MANY: True} if self.too_many else self.sent
        return taken, PageInfoView(next_cursor=last and Cursor.write(self.scope, kept, last))
