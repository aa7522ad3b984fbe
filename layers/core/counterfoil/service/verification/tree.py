"""Checking a tenant's stored tree: its tiles, its leaf indexes and every checkpoint."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count

from counterfoil.audit import checkpoints, merkle, trees
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.events import Position
from counterfoil.audit.findings import MALFORMED, Findings
from counterfoil.audit.signers import PublicKey
from counterfoil.domain.errors import Damaged, NotFound
from counterfoil.service import leaf_indexes, sealed, tenants, tiles
from counterfoil.service.books import Books
from counterfoil.service.records import Document
from counterfoil.service.scratch import Shelf, key_of
from counterfoil.service.sealed import CUTS, Cut
from counterfoil.service.sealing import CLAIMED, Claimed
from counterfoil.service.tiles import Leaf


@contextmanager
def reporting_damage(findings: Findings, place: str) -> Iterator[None]:
    """Ends the block with a problem if the tree's own readers cannot go on."""
    try:
        yield
    except Damaged as error:
        findings.problem(place, error.message.partition(";")[0])
    except NotFound as error:
        findings.problem(place, f"it cannot be checked, since {error.message}")
    except MALFORMED:
        findings.problem(place, "a stored record of it cannot be read")


def check_cut(
    findings: Findings, cut: Cut, root: bytes, origin: str, signers: Sequence[PublicKey]
) -> bool:
    """Says whether the checkpoint has `root`, which is left to the caller to report."""
    place = trees.name_of(cut.checkpoint)
    try:
        checkpoint = Checkpoint.from_json(cut.checkpoint.to_json())
    except ValueError as error:
        findings.problem(place, str(error))
        return True
    trees.check_signed(findings, checkpoint, signers)
    if checkpoint.origin != origin:
        findings.problem(place, f"it is of the log {checkpoint.origin}, and this is {origin}")
    return checkpoint.root == root.hex()


class Tree:
    """Tiles only grow, so they can be read while a sealer is at work."""

    def __init__(self, books: Books, findings: Findings, hashes: Shelf[str]) -> None:
        """`hashes` has the hash of each stored event, by `key_of(position)`."""
        self.size = 0
        self.checkpoint_count = 0
        self.met_saved = False
        self._books = books
        self._findings = findings
        self._hashes = hashes
        self._frontier = merkle.Frontier()
        self._filling: dict[int, merkle.Frontier] = {}
        self._lengths: Counter[int] = Counter()
        self._indexes: dict[int, Iterator[int]] = {}
        self._diverged = False

    def check(
        self,
        housekeeping: Shelf[Document],
        catch_up: Callable[[], None],
        registry: Callable[[], Sequence[PublicKey]],
        saved: Checkpoint | None,
    ) -> None:
        with reporting_damage(self._findings, "tree"):
            # Each is read after the one that it can only be ahead of.
            latest = sealed.latest(self._books)
            claimed = self._books.find(CLAIMED, CLAIMED.id(Claimed())) or Claimed()
            catch_up()
            self._signers = registry()
            self._origin = checkpoints.origin_of(tenants.get(self._books).log_id)
            self._latest = latest
            self._saved = saved if saved and saved.origin == self._origin else None
            self._root_then: bytes | None = None
            self.met_saved = self._saved is not None
            self._walk(self._cuts(housekeeping), claimed)
            self._check_saved()

    def _walk(self, cuts: Iterator[Cut], claimed: Claimed) -> None:
        self.size = self._latest.size if self._latest else 0
        leaves = sealed.leaves(self._books, 0, max(self.size, claimed.size))
        for cut in cuts:
            if cut.size > self.size:
                self._findings.problem(trees.name_of(cut.checkpoint), "it is beyond the latest one")
                continue
            while self._frontier.size < cut.size:
                self._add(next(leaves))
            self._check_cut(cut)
        for leaf in leaves:
            self._add(leaf)
        if claimed.lengths != self._lengths:
            self._findings.problem("tree", "the sealer's place differs from what the tiles hold")

    def _cuts(self, housekeeping: Shelf[Document]) -> Iterator[Cut]:
        """By rising size, each once."""
        kind, last = CUTS.key(self._books.tenant, "").kind, None
        for document in housekeeping.values():
            if document.key.kind == kind:
                with reporting_damage(self._findings, f"checkpoint {document.key.id}"):
                    last = CUTS.load(document)
                    yield last
        if self._latest and self._latest != last:
            yield self._latest

    def _check_cut(self, cut: Cut) -> None:
        self.checkpoint_count += 1
        place = trees.name_of(cut.checkpoint)
        agrees = check_cut(self._findings, cut, self._frontier.root, self._origin, self._signers)
        if not agrees and not self._diverged:
            self._findings.problem(place, "the stored leaves do not give its root")
        self._diverged = not agrees
        if agrees and cut.lengths != self._lengths:
            self._findings.problem(place, "its record of where it cuts the lanes is wrong")

    def _check_saved(self) -> None:
        if self._saved and self._latest:
            saved = trees.Saved(self._saved)
            trees.check_extends(self._findings, saved, self._latest.checkpoint, self._root_then)
        elif self._saved:
            self._findings.problem(trees.SAVED, "this log has no checkpoint: it was rolled back")

    def _add(self, leaf: Leaf) -> None:
        index, (lane, seq) = self._frontier.size, leaf.position
        self._findings.progress("Checking the tree", index + 1, self.size)
        if seq != self._lengths[lane]:
            expected = Position(lane, self._lengths[lane])
            self._findings.problem(f"leaf {index}", f"it is {leaf.position}, not {expected}")
        self._lengths[lane] += 1

        stored = self._hashes.get(key_of(leaf.position))
        if stored != leaf.hash:
            now = "is missing or unreadable" if stored is None else "has another hash"
            self._findings.problem(leaf.position, f"it was sealed as leaf {index}, but {now}")
        if index < self.size:
            self._check_index(leaf.position, index)

        node = merkle.leaf_hash(bytes.fromhex(leaf.hash))
        self._frontier.add(node)
        self._check_tiles_above(node)
        if self._saved and self._saved.size == self._frontier.size:
            self._root_then = self._frontier.root

    def _check_index(self, position: Position, index: int) -> None:
        if position.lane not in self._indexes:
            seqs = range(self.size)
            self._indexes[position.lane] = leaf_indexes.along(self._books, position.lane, seqs)
        with reporting_damage(self._findings, "leaf indexes"):
            # After damage the lane's reader has ended, and has said so once.
            if (stored := next(self._indexes[position.lane], index)) != index:
                self._findings.problem(position, f"it is leaf {index}, but is indexed as {stored}")

    def _check_tiles_above(self, node: bytes) -> None:
        size = self._frontier.size
        for level in count(1):
            tile = self._filling.setdefault(level, merkle.Frontier())
            tile.add(node)
            if tile.size < tiles.WIDTH:
                return
            node = self._filling.pop(level).root
            width = tiles.WIDTH**level
            place = f"tile {level}/{(size - 1) // width // tiles.WIDTH}"
            with reporting_damage(self._findings, place):
                if tiles.roots(self._books.afresh(), [range(size - width, size)]) != [node]:
                    span = f"{size - width} to {size - 1}"
                    self._findings.problem(place, f"it differs from the leaves {span} below it")
