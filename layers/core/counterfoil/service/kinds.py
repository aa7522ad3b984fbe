"""Kinds of document: how a frozen domain value is named, listed and stored."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter

from counterfoil.domain.errors import Invalid
from counterfoil.service.records import MAX_KEY_BYTES, SEPARATOR, SYSTEM, Document, Key, Origin

T = TypeVar("T")

_HOUSEKEEPING = "~"


@dataclass(frozen=True)
class Kind(Generic[T]):
    """Declared once, beside its use cases. The name and the value's fields are a stored format."""

    name: str
    type: type[T]
    id: Callable[[T], str]
    listings: Callable[[T], Mapping[str, str]] = lambda _: {}
    """The listings that show a value, each with its sort key there. Ties fall to the id."""
    shared: bool = False
    """Found without a tenant, so its ids are unique across tenants."""
    logged: bool = True
    """False for secrets and housekeeping, which stay out of events, exports and restores."""

    def __call__(self, value: T) -> "Draft":
        """`value`, ready for `Change.save` or `Books.keep`."""
        return Draft(self, value)

    def key(self, tenant: str, id_: str) -> Key:
        name = self.name if self.logged else _HOUSEKEEPING + self.name
        return Key(SYSTEM if self.shared else tenant, name, id_)

    def load(self, document: Document) -> T:
        return decode(self.type, document.body)


@dataclass(frozen=True, slots=True)
class Draft:
    kind: Kind[Any]
    value: Any

    def key(self, tenant: str) -> Key:
        return self.kind.key(tenant, self.kind.id(self.value))

    def document(self, key: Key, version: int, origin: Origin | None) -> Document:
        places = {
            name: place(sort_key, key.id)
            for name, sort_key in self.kind.listings(self.value).items()
        }
        if any(len(text.encode()) > MAX_KEY_BYTES for text in (key.id, *places, *places.values())):
            raise Invalid(f"an id of this {self.kind.name} is too long; send a shorter one")
        return Document(key, version, encode(self.kind.type, self.value), places, origin)


def place(sort_key: str, id_: str) -> str:
    return f"{sort_key}{SEPARATOR}{id_}"


def is_housekeeping(key: Key) -> bool:
    return key.kind.startswith(_HOUSEKEEPING)


def encode(type_: type[T], value: T) -> Any:
    return _adapter(type_).dump_python(value, mode="json")  # type: ignore[arg-type]


def decode(type_: type[T], body: Any) -> T:
    value: T = _adapter(type_).validate_python(body)  # type: ignore[arg-type]
    return value


@cache
def _adapter(type_: type) -> TypeAdapter[Any]:
    return TypeAdapter(type_)
