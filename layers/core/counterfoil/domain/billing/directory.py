"""What invoices and transactions refer to: users, products and external accounts."""

from dataclasses import dataclass

from counterfoil.domain.billing.tags import Tags
from counterfoil.domain.instants import Instant


@dataclass(frozen=True, slots=True)
class Ref:
    """Our id for something, and the caller's. Neither ever changes."""

    id: str
    external_id: str


@dataclass(frozen=True, slots=True)
class Entity:
    """Something that a caller creates under a name of their own."""

    id: str
    external_id: str
    created: Instant

    @property
    def ref(self) -> Ref:
        return Ref(self.id, self.external_id)


@dataclass(frozen=True, slots=True)
class User(Entity):
    tags: Tags


@dataclass(frozen=True, slots=True)
class Product(Entity):
    """Its external id is its code."""

    description: str | None


@dataclass(frozen=True, slots=True)
class ExternalAccount(Entity):
    """An account at a bank or a payment provider."""

    name: str
