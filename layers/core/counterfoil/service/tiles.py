"""A tenant's Merkle tree as it is stored: in tiles, so that any proof takes one batch of reads.

A tile of level 0 holds up to 64 leaves. A tile of a higher level holds the roots of up to 64 full
tiles of the level below. Tiles only grow, so today's tiles answer for every earlier size too.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from counterfoil.audit import merkle
from counterfoil.audit.events import Position
from counterfoil.domain.errors import Damaged
from counterfoil.service.books import Books
from counterfoil.service.kinds import Draft, Kind

HEIGHT = 6
WIDTH = 1 << HEIGHT
"""Part of the stored format. A tile is rewritten at each seal until it is full, so it is small."""
SETTLING_SECONDS = 0.05


class Leaf(NamedTuple):
    position: Position
    hash: str
    """The event's hash."""


@dataclass(frozen=True, slots=True)
class Tile:
    level: int
    number: int
    hashes: tuple[str, ...] = ()
    """At level 0, the events' hashes. Above it, nodes of the tree."""
    positions: tuple[tuple[int, int], ...] = ()
    """At level 0, where each event stands."""

    def root(self, entries: slice) -> bytes:
        hashes = map(bytes.fromhex, self.hashes[entries])
        return merkle.root(hashes if self.level else map(merkle.leaf_hash, hashes))


TILES = Kind("tile", Tile, id=lambda tile: _id(tile.level, tile.number), logged=False)


def damaged(what: str) -> Damaged:
    return Damaged(f"{what}; run `counterfoil verify` on these books")


def roots(books: Books, subtrees: Sequence[range]) -> list[bytes]:
    """The root of each subtree of sealed leaves."""
    parts = [[_locate(part) for part in merkle.perfect_parts(subtree)] for subtree in subtrees]
    wanted = [place for places in parts for place in places]
    found = _holding(books, [(id_, entries.stop) for id_, entries in wanted])
    return [merkle.joined([found[id_].root(entries) for id_, entries in each]) for each in parts]


def root(books: Books, size: int) -> bytes:
    return roots(books, [range(size)])[0]


def leaves(books: Books, start: int, stop: int) -> list[Leaf]:
    """The sealed leaves from `start` to before `stop`, in one batch of reads."""
    if start >= stop:
        return []
    numbers = range(start // WIDTH, (stop - 1) // WIDTH + 1)
    found = _holding(books, [(_id(0, n), min(WIDTH, stop - n * WIDTH)) for n in numbers])
    held = [
        Leaf(Position(*position), hash_)
        for tile in (found[_id(0, number)] for number in numbers)
        for position, hash_ in zip(tile.positions, tile.hashes, strict=True)
    ]
    return held[start % WIDTH :][: stop - start]


def appended(books: Books, size: int, run: Sequence[Leaf]) -> list[Draft]:
    """The tiles that change when `run` follows the first `size` leaves."""
    changed = []
    level = 0
    hashes = [leaf.hash for leaf in run]
    positions = [(leaf.position.lane, leaf.position.seq) for leaf in run]
    while hashes:
        first, kept = divmod(size, WIDTH)
        if kept:
            edge = _holding(books, [(_id(level, first), kept)])[_id(level, first)]
            hashes = [*edge.hashes[:kept], *hashes]
            positions = [*edge.positions[:kept], *positions]
        tiles = [
            Tile(level, number, tuple(hashes[at : at + WIDTH]), tuple(positions[at : at + WIDTH]))
            for number, at in enumerate(range(0, len(hashes), WIDTH), first)
        ]
        changed += tiles
        hashes = [tile.root(slice(WIDTH)).hex() for tile in tiles if len(tile.hashes) == WIDTH]
        level, size, positions = level + 1, first, []
    return [TILES(tile) for tile in changed]


def _locate(perfect: range) -> tuple[str, slice]:
    """The tile, and the entries in it, whose root is that of a perfect subtree."""
    level, height = divmod(len(perfect).bit_length() - 1, HEIGHT)
    number, first = divmod(perfect.start >> level * HEIGHT, WIDTH)
    return _id(level, number), slice(first, first + (1 << height))


def _holding(books: Books, needs: Iterable[tuple[str, int]]) -> dict[str, Tile]:
    """Tiles by id, each of which must have at least so many entries."""
    lengths = dict(sorted(needs))
    found = books.find_many(TILES, lengths)
    for id_, length in lengths.items():
        if id_ in found and len(found[id_].hashes) >= length:
            continue
        # DynamoDB can show a claim a moment before the tiles of the same transaction.
        books.clock.sleep(SETTLING_SECONDS)
        tile = books.afresh().find(TILES, id_)
        if tile is None or len(tile.hashes) < length:
            raise damaged(f"tile {id_} of the tree is missing or cut short")
        found[id_] = tile
    return found


def _id(level: int, number: int) -> str:
    return f"{level}/{number}"
