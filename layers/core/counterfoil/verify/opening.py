"""Telling an export from other files, and opening it with the files that lie beside it."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from counterfoil.audit import exports, manifests
from counterfoil.audit.exports import Export
from counterfoil.audit.findings import Unverifiable
from counterfoil.audit.leaves import Leaves
from counterfoil.audit.manifests import EVENTS_SUFFIX, FILES_SUFFIX, MANIFEST_SUFFIX
from counterfoil.audit.signers import PublicKey
from counterfoil.audit.trees import Saved
from counterfoil.audit.unpacking import GZIP_MAGIC, Broken, Unpacking
from counterfoil.domain.values import JsonObject
from counterfoil.verify import inputs


def is_export(path: Path) -> bool:
    if path.name.endswith((EVENTS_SUFFIX, ".jsonl")):
        return True
    # A pipe can be read only once, so it is taken for one of the small documents.
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(len(GZIP_MAGIC)) == GZIP_MAGIC


@contextmanager
def open_export(
    path: Path, signers: Sequence[PublicKey], manifest: Path | None, saved: Saved | None
) -> Iterator[Export]:
    with ExitStack() as stack:
        events = stack.enter_context(path.open("rb"))
        published = inputs.read(manifest or _manifest_beside(path), _manifest_of)
        tar = _beside(path, FILES_SUFFIX)
        files = stack.enter_context(tar.open("rb")) if tar.is_file() else None
        leaves = Leaves(stack.enter_context(tempfile.TemporaryFile()))
        yield Export(events, published, signers, leaves, files, saved)


def _manifest_of(value: object) -> JsonObject:
    published = inputs.unwrapped(value)
    manifests.read(published)
    return published


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(path.name.removesuffix(".gz").removesuffix(".jsonl") + suffix)


def _manifest_beside(path: Path) -> Path:
    if (manifest := _beside(path, MANIFEST_SUFFIX)).exists():
        return manifest
    with path.open("rb") as file:
        unpacking = Unpacking(file)
        try:
            first = next(unpacking.lines(), None)
        except Broken as broken:
            raise Unverifiable(f"{path} is not an export: {broken}") from None
    # The export of an empty range has no line.
    if not (exports.parse_line(first) if first else unpacking.is_packed):
        raise Unverifiable(f"{path} is not an export: it does not start with an event")
    raise Unverifiable(
        f"the export's manifest {manifest} is missing; put it there, or name it with --manifest"
    )
