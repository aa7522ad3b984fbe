"""From an event's position to the index of its leaf: for each lane, pages of indexes by `seq`."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from counterfoil.audit.events import Position
from counterfoil.service.books import Books
from counterfoil.service.kinds import Draft, Kind
from counterfoil.service.tiles import Leaf, damaged

PAGE = 128
"""Part of the stored format."""


@dataclass(frozen=True, slots=True)
class Page:
    lane: int
    number: int
    indexes: tuple[int, ...]


PAGES = Kind("leaf_indexes", Page, id=lambda page: _id(page.lane, page.number), logged=False)


def of(books: Books, position: Position) -> int:
    """The index of a sealed event."""
    return next(along(books, position.lane, range(position.seq, position.seq + 1)))


def along(books: Books, lane: int, seqs: range) -> Iterator[int]:
    """The indexes of a stretch of one lane's sealed events, fetched as they are consumed."""
    seq = seqs.start
    while seq < seqs.stop:
        number, first = divmod(seq, PAGE)
        page = books.afresh().find(PAGES, _id(lane, number))
        indexes = page.indexes[first : first + seqs.stop - seq] if page else ()
        if not indexes:
            raise damaged(f"{Position(lane, seq)} has no place in the tree")
        yield from indexes
        seq += len(indexes)


def appended(books: Books, size: int, run: Sequence[Leaf]) -> list[Draft]:
    """The pages that still lack some of `run`, which follows the first `size` leaves."""
    added: dict[tuple[int, int], dict[int, int]] = defaultdict(dict)
    for index, ((lane, seq), _) in enumerate(run, size):
        added[lane, seq // PAGE][seq % PAGE] = index
    found = books.find_many(PAGES, [_id(*key) for key in added])
    pages = []
    for key, indexes in added.items():
        held = found[_id(*key)].indexes if _id(*key) in found else ()
        if min(indexes) > len(held):
            raise damaged(f"the leaf indexes of lane {key[0]} have a gap")
        if new := [index for slot, index in indexes.items() if slot >= len(held)]:
            pages.append(PAGES(Page(*key, (*held, *new))))
    return pages


def _id(lane: int, number: int) -> str:
    return f"{lane}/{number}"
