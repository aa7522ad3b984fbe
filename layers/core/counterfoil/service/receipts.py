"""Proofs from the tree: that an event is in the log, and that the log only grew."""

from dataclasses import dataclass

from counterfoil.audit import merkle
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.events import Event, Position
from counterfoil.domain.errors import Invalid
from counterfoil.domain.values import JsonObject
from counterfoil.service import leaf_indexes, sealed, sealing, tiles
from counterfoil.service.books import Books
from counterfoil.service.ledger import Ledger


@dataclass(frozen=True, slots=True)
class Receipt:
    event: Event
    index: int
    path: list[str]
    checkpoint: Checkpoint

    def to_json(self) -> JsonObject:
        """The published form, whose event has no private part."""
        return {
            "event": self.event.to_json(with_private=False),
            "index": self.index,
            "path": self.path,
            "checkpoint": self.checkpoint.to_json(),
        }


def of(ledger: Ledger, event: Event) -> Receipt:
    """A receipt at the latest checkpoint. It seals first if it must."""
    cut = sealing.covering(ledger, event.tenant, event.position)
    books = ledger.read(event.tenant)
    index = leaf_indexes.of(books, event.position)
    path = inclusion_path(books, index, cut.size)
    leaf, root = merkle.leaf_hash(bytes.fromhex(event.hash)), bytes.fromhex(cut.checkpoint.root)
    if not merkle.includes(root, cut.size, index, leaf, [bytes.fromhex(node) for node in path]):
        raise tiles.damaged(f"{event.position} is not the event that was sealed")
    return Receipt(event, index, path, cut.checkpoint)


def at(ledger: Ledger, tenant: str, position: Position) -> Receipt:
    """`of`, for a committed event of which only the position is at hand."""
    return of(ledger, sealed.event_at(ledger.read(tenant), position))


def inclusion_path(books: Books, index: int, size: int) -> list[str]:
    """`size` is at most that of a checkpoint which was read before `books` was made."""
    return [node.hex() for node in tiles.roots(books, merkle.inclusion_subtrees(index, size))]


def consistency_path(books: Books, old_size: int, new_size: int) -> list[str]:
    cut = sealed.latest(books)
    size = cut.size if cut else 0
    if new_size > size:
        raise Invalid(f"to is {new_size}, but the latest checkpoint has size {size}", field="to")
    if not 1 <= old_size <= new_size:
        raise Invalid(f"from is {old_size}; send a size from 1 to {new_size}", field="from")
    subtrees = merkle.consistency_subtrees(old_size, new_size)
    return [node.hex() for node in tiles.roots(books, subtrees)]
