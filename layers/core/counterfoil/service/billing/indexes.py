"""Finding documents by their tags or users, through listings and with bounded work."""

import hashlib
import heapq
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter
from typing import Generic, TypeVar

from counterfoil.domain.billing.filters import Choice
from counterfoil.domain.billing.tags import Tag, TagPattern
from counterfoil.service.books import Books
from counterfoil.service.kinds import Kind
from counterfoil.service.records import Span

T = TypeVar("T")
T_co = TypeVar("T_co", covariant=True)

MAX_EXAMINED = 10_000
"""Documents that one request reads in search of matches."""

MAX_MERGED_LISTINGS = 10

AT_A_TIME = 25
"""Documents taken together, so that what they refer to is fetched in one read."""


@dataclass(frozen=True, slots=True)
class Index:
    """A listing for each term, such as a tag.

    Each entry takes one of a commit's actions, so a document with more than `max_terms` goes into
    a single overflow listing instead, which every look-up reads too.
    """

    name: str
    max_terms: int

    def listings(self, terms: Iterable[str]) -> list[str]:
        names = sorted(set(map(self._listing, terms)))
        return names if len(names) <= self.max_terms else [self._overflow]

    def holding(self, wanted: Choice[str | None]) -> list[str] | None:
        """Listings that between them hold every match, if there are any. None is a wildcard."""
        if required := next(filter(None, wanted.all), None):
            return [self._listing(required), self._overflow]
        if wanted.any is None or None in wanted.any or len(wanted.any) > MAX_MERGED_LISTINGS:
            return None
        return [*map(self._listing, filter(None, wanted.any)), self._overflow]

    @property
    def _overflow(self) -> str:
        return f"{self.name}:overflow"

    def _listing(self, term: str) -> str:
        return f"{self.name}:{hashlib.sha256(term.encode()).hexdigest()[:20]}"


def tag_term(tag: Tag) -> str:
    return f"{tag.key}:{tag.value}"


def pattern_term(pattern: TagPattern) -> str | None:
    exact = pattern.exact
    return tag_term(exact) if exact else None


class Walk(Generic[T_co]):
    """The values of some listings with their places, in order and each once, up to a limit."""

    def __init__(self, books: Books, kind: Kind[T_co], listings: Sequence[str], span: Span) -> None:
        self._listings = [books.listed(kind, name, span) for name in dict.fromkeys(listings)]
        self.stopped_after: str | None = None
        """Set once the limit has ended the walk early."""

    def __iter__(self) -> Iterator[tuple[str, T_co]]:
        merged = groupby(heapq.merge(*self._listings, key=itemgetter(0)), key=itemgetter(0))
        last = None
        for examined, (place, same) in enumerate(merged):
            if examined == MAX_EXAMINED:
                self.stopped_after = last
                return
            last = place
            yield next(same)


@dataclass(frozen=True)
class Search(Generic[T]):
    found: Iterator[tuple[str, T]]
    walk: Walk[object]
