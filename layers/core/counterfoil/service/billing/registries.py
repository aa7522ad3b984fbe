"""Kinds of document that are found by our id or by the caller's own.

Our id is a keyed hash of the caller's. So either leads to the document in one read, 300 users
resolve in one batch, and the caller's id, which may be an e-mail address, stays out of the public
part of the log.
"""

import hmac
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from counterfoil.domain.billing.directory import Entity, Ref
from counterfoil.domain.errors import IdempotencyConflict, Invalid, NotFound
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.kinds import Kind, place
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import Span

E = TypeVar("E", bound=Entity)


@dataclass(frozen=True, slots=True)
class Workspace:
    """Written with a tenant's first billing document, and never again."""

    salt: str


_ONLY = "billing"
WORKSPACES = Kind("billing_workspace", Workspace, id=lambda _: _ONLY)


@dataclass(frozen=True, slots=True)
class Lookup:
    """A reference as a caller gives it: one id or both."""

    id: str | None = None
    external_id: str | None = None


@dataclass(frozen=True)
class Registry(Generic[E]):
    kind: Kind[E]
    """Lists every value by `created`, in a listing named as the kind is."""
    prefix: str
    noun: str
    field: str = "external_id"
    """What the API calls the caller's id."""

    def id_of(self, books: Books, lookup: Lookup) -> str:
        """The id that it has if it exists."""
        if lookup.external_id is None:
            return lookup.id or ""
        # Without a workspace there is nothing to find, under any id.
        id_ = self._derive(books.find(WORKSPACES, _ONLY) or Workspace(""), lookup.external_id)
        if lookup.id not in (None, id_):
            raise Invalid(
                f"id {lookup.id} and external_id {lookup.external_id} do not name the same "
                f"{self.noun}; send one of them"
            )
        return id_

    def find_many(self, books: Books, refs: Sequence[str]) -> dict[str, E]:
        """Those that exist, by the text that names each: our id, or else the caller's."""
        by_id = books.find_many(self.kind, refs)
        ids = {ref: self.id_of(books, Lookup(external_id=ref)) for ref in refs if ref not in by_id}
        by_name = books.find_many(self.kind, ids.values())
        return by_id | {ref: by_name[id_] for ref, id_ in ids.items() if id_ in by_name}

    def get(self, books: Books, ref: str) -> E:
        found = self.find_many(books, [ref])
        if ref not in found:
            raise self.missing(ref)
        return found[ref]

    def resolve(self, books: Books, lookups: Iterable[Lookup], field: str) -> list[E]:
        """One for each lookup. `field` says where they came from, with `{}` for the position."""
        wanted = [(lookup, self.id_of(books, lookup)) for lookup in lookups]
        found = books.find_many(self.kind, {id_ for _, id_ in wanted})
        for index, (lookup, id_) in enumerate(wanted):
            if id_ not in found:
                raise self.missing(lookup.external_id or id_, field.format(index))
        return [found[id_] for _, id_ in wanted]

    def missing(self, ref: str, field: str | None = None) -> NotFound:
        return NotFound(f"{f'{field}: ' if field else ''}there is no {self.noun} {ref}", id=ref)

    def span_after(self, books: Books, ref: str | None) -> Span:
        """The part of any of its listings that follows one of them."""
        if ref is None:
            return Span()
        last = self.get(books, ref)
        return Span().after(place(last.created, last.id))

    def listed(self, books: Books, after: str | None = None) -> Iterator[E]:
        """Oldest first."""
        span = self.span_after(books, after)
        return (value for _, value in books.listed(self.kind, self.kind.name, span))

    def create(
        self, ledger: Ledger, call: Call, external_id: str, build: Callable[[Books, Ref], Change[E]]
    ) -> E:
        """Commit what `build` decides, once for each external id."""
        claim = f"billing {self.noun} {self.field}"

        def decide(books: Books) -> Change[E]:
            existing = books.find(WORKSPACES, _ONLY)
            workspace = existing or Workspace(f"{books.clock.chance.getrandbits(128):032x}")
            name = Ref(self._derive(workspace, external_id), external_id)
            if books.find(self.kind, name.id):
                raise IdempotencyConflict(f"{claim} {external_id} is taken", field=self.field)
            change = build(books, name)
            if existing:
                return change
            return replace(change, save=[*change.save, WORKSPACES(workspace)])

        return ledger.commit(call.claim(claim, external_id), self.kind.type, decide)

    def _derive(self, workspace: Workspace, external_id: str) -> str:
        mac = hmac.digest(
            workspace.salt.encode(), f"{self.prefix} {external_id}".encode(), "sha256"
        )
        return f"{self.prefix}_{mac.hex()[:20]}"


def entity_kind(
    name: str, type_: type[E], listings: Callable[[E], Iterable[str]] = lambda _: ()
) -> Kind[E]:
    """A kind for a `Registry`. All of its listings share one order, so they can be merged."""
    return Kind(
        name,
        type_,
        id=lambda value: value.id,
        listings=lambda value: dict.fromkeys([name, *listings(value)], value.created),
    )
