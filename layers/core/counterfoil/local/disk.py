"""Writing a file so that it is whole or absent, even after a power cut."""

import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from counterfoil.domain.errors import Unavailable

PRIVATE = 0o600
READ_ONLY = 0o400


def write(path: Path, chunks: Iterable[bytes], *, mode: int = PRIVATE, replace: bool) -> None:
    """Without `replace`, a file that is already there stays as it is."""
    _make_folder(path.parent)
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=".draft-")
    try:
        with os.fdopen(descriptor, "wb") as file:
            file.writelines(chunks)
            file.flush()
            os.fchmod(descriptor, mode)
            os.fsync(descriptor)
        if replace:
            Path(draft).replace(path)
        else:
            with suppress(FileExistsError):
                path.hardlink_to(draft)
    finally:
        Path(draft).unlink(missing_ok=True)
    _sync(path.parent)


@contextmanager
def reporting_failures() -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise Unavailable(f"the data folder cannot be used: {error.strerror}") from error


def _make_folder(folder: Path) -> None:
    if not folder.is_dir():
        _make_folder(folder.parent)
        folder.mkdir(mode=0o700, exist_ok=True)
        _sync(folder.parent)


def _sync(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
