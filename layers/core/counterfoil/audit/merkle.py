"""The Merkle tree of RFC 6962: its hashes, the shape of its proofs, and checking them."""

import hashlib
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

EMPTY_ROOT = hashlib.sha256().digest()
HASH_BYTES = len(EMPTY_ROOT)


def leaf_hash(data: bytes) -> bytes:
    """In the ledger's trees, `data` is the 32 raw bytes of an event's hash."""
    return hashlib.sha256(b"\x00" + data).digest()


def node_hash(left: bytes, right: bytes) -> bytes:
    return hashlib.sha256(b"\x01" + left + right).digest()


@dataclass
class Frontier:
    """A growing tree, of which only the roots of its perfect subtrees are kept, largest first."""

    size: int = 0
    peaks: list[bytes] = field(default_factory=list)

    def add(self, leaf: bytes) -> None:
        """Append a leaf, given as its `leaf_hash`."""
        self.size += 1
        for _ in range((self.size & -self.size).bit_length() - 1):
            leaf = node_hash(self.peaks.pop(), leaf)
        self.peaks.append(leaf)

    @property
    def root(self) -> bytes:
        return joined(self.peaks)


def root(leaves: Iterable[bytes]) -> bytes:
    """The root over leaf hashes, in memory that grows with the logarithm of their number."""
    frontier = Frontier()
    for leaf in leaves:
        frontier.add(leaf)
    return frontier.root


def joined(peaks: Sequence[bytes]) -> bytes:
    """The root over the roots of `perfect_parts`."""
    if not peaks:
        return EMPTY_ROOT
    result = peaks[-1]
    for peak in reversed(peaks[:-1]):
        result = node_hash(peak, result)
    return result


def perfect_parts(subtree: range) -> list[range]:
    """A subtree's leaves as runs whose lengths are powers of two, largest first."""
    parts, start = [], subtree.start
    while start < subtree.stop:
        width = 1 << (subtree.stop - start).bit_length() - 1
        parts.append(range(start, start + width))
        start += width
    return parts


def inclusion_subtrees(index: int, size: int) -> list[range]:
    """The subtrees whose roots, in this order, prove the leaf at `index`, which is below `size`."""
    siblings, around = [], range(size)
    while around.stop - around.start > 1:
        left, right = _halves(around)
        around, sibling = (left, right) if index in left else (right, left)
        siblings.append(sibling)
    return siblings[::-1]


def consistency_subtrees(old_size: int, new_size: int) -> list[range]:
    """The subtrees whose roots prove that the new tree extends the old, which is not empty."""
    siblings, around = [], range(new_size)
    while around.stop != old_size:
        left, right = _halves(around)
        around, sibling = (left, right) if old_size <= left.stop else (right, left)
        siblings.append(sibling)
    # A subtree that starts at 0 here is the whole old tree, whose root the verifier has.
    return ([around] if around.start else []) + siblings[::-1]


def includes(root: bytes, size: int, index: int, leaf: bytes, path: Sequence[bytes]) -> bool:
    """Whether `path` proves that the leaf hash `leaf` is at `index` in the tree with this root."""
    if not 0 <= index < size or any(len(hash_) != HASH_BYTES for hash_ in (leaf, *path)):
        return False
    subtrees = inclusion_subtrees(index, size)
    if len(path) != len(subtrees):
        return False
    for subtree, sibling in zip(subtrees, path, strict=True):
        leaf = node_hash(sibling, leaf) if subtree.start < index else node_hash(leaf, sibling)
    return leaf == root


def extends(
    old_root: bytes, old_size: int, new_root: bytes, new_size: int, path: Sequence[bytes]
) -> bool:
    """Whether `path` proves that the new tree starts with the leaves of the old."""
    if not 0 < old_size <= new_size or any(len(hash_) != HASH_BYTES for hash_ in path):
        return False
    subtrees = consistency_subtrees(old_size, new_size)
    if len(path) != len(subtrees):
        return False
    steps = list(zip(subtrees, path, strict=True))
    old = new = steps.pop(0)[1] if steps and subtrees[0].stop == old_size else old_root
    for subtree, sibling in steps:
        if subtree.start < old_size:
            old, new = node_hash(sibling, old), node_hash(sibling, new)
        else:
            new = node_hash(new, sibling)
    return (old, new) == (old_root, new_root)


def _halves(subtree: range) -> tuple[range, range]:
    middle = subtree.start + (1 << (subtree.stop - subtree.start - 1).bit_length() - 1)
    return range(subtree.start, middle), range(middle, subtree.stop)
