"""Declaring routes. The resolver, the OpenAPI documents and the access tests all read these."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum
from functools import partial
from typing import Any, Final, TypeVar

from counterfoil.api.bodies import MAX_BODY_BYTES
from counterfoil.api.dialects import Dialect
from counterfoil.api.replies import Reply
from counterfoil.api.wire import Query, View
from counterfoil.domain.roles import Role

Handler = TypeVar("Handler", bound=Callable[..., View | Reply])


class Open(Enum):
    PUBLIC = "public"


PUBLIC: Final = Open.PUBLIC


@dataclass(frozen=True)
class Route:
    """A handler takes `request`, then any of: the path's parameters, `body`, and `query`.

    `body` is a `Body` model, or `bytes` for an upload. The docstring's first line is the summary.
    """

    dialect: Dialect
    method: str
    path: str
    """With the dialect's prefix, and parameters written as `<name>`."""
    handler: Callable[..., View | Reply]
    role: Role | Open | None
    status: int
    max_body: int
    produces: tuple[str, ...]
    """The media types of the `Reply` that it may give in place of a `View`."""
    body: Any
    query: type[Query] | None
    returns: Any

    def __str__(self) -> str:
        return f"{self.method} {self.path}"


class Routes:
    """The routes of one module, which names it `routes`."""

    def __init__(self, dialect: Dialect) -> None:
        self.dialect = dialect
        self.declared: list[Route] = []
        self.get = _Method(self, "GET")
        self.post = _Method(self, "POST")
        self.put = _Method(self, "PUT")
        self.patch = _Method(self, "PATCH")
        self.delete = _Method(self, "DELETE")


@dataclass(frozen=True)
class _Method:
    routes: Routes
    method: str

    def __call__(
        self,
        path: str,
        *,
        role: Role | Open | None = None,
        status: int = 200,
        max_body: int = MAX_BODY_BYTES,
        produces: tuple[str, ...] = (),
    ) -> Callable[[Handler], Handler]:
        """`role` is the weakest role that may call it. A route without one is closed to all."""
        dialect = self.routes.dialect
        route = partial(Route, dialect, self.method, dialect.prefix + path)

        def declare(handler: Handler) -> Handler:
            hint = inspect.get_annotations(handler).get
            self.routes.declared.append(
                route(
                    handler,
                    role,
                    status,
                    max_body,
                    produces,
                    body=hint("body"),
                    query=hint("query"),
                    returns=hint("return"),
                )
            )
            return handler

        return declare
