"""Blobs, the archive and secrets, each as a folder of files."""

import hashlib
import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import BinaryIO
from urllib.parse import urlencode

from counterfoil.domain.errors import Unavailable
from counterfoil.local import disk


class FolderBlobs:
    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def put(self, name: str, content: bytes) -> None:
        with disk.reporting_failures():
            disk.write(_inside(self._folder, name), [content], replace=True)

    def get(self, name: str) -> bytes | None:
        with disk.reporting_failures():
            try:
                return _inside(self._folder, name).read_bytes()
            except FileNotFoundError:
                return None

    def delete(self, name: str) -> None:
        with disk.reporting_failures():
            _inside(self._folder, name).unlink(missing_ok=True)

    def link(self, name: str, *, filename: str, content_type: str) -> str:
        return _link(_inside(self._folder, name), filename, content_type)


class FolderArchive:
    """Read-only files that are never replaced. A file's version is its SHA-256."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder

    def address(self, name: str) -> str:
        return _inside(self._folder, name).as_uri()

    def put(self, name: str, chunks: Iterable[bytes], metadata: Mapping[str, str]) -> str:
        path = _inside(self._folder, name)
        with disk.reporting_failures():
            disk.write(path, chunks, mode=disk.READ_ONLY, replace=False)
            with path.open("rb") as file:
                return hashlib.file_digest(file, "sha256").hexdigest()

    def open(self, name: str, version: str) -> BinaryIO:
        with disk.reporting_failures():
            return _inside(self._folder, name).open("rb")

    def link(self, name: str, version: str, *, filename: str, content_type: str) -> str:
        return _link(_inside(self._folder, name), filename, content_type)

    def check(self) -> None:
        if not (self._folder.is_dir() and os.access(self._folder, os.W_OK)):
            raise Unavailable("the archive folder is missing or cannot be written to")


class FolderSecrets:
    def __init__(self, folder: Path) -> None:
        self._files = FolderBlobs(folder)

    def put(self, tenant: str, name: str, value: str) -> None:
        self._files.put(f"{tenant}/{name}", value.encode())

    def get(self, tenant: str, name: str) -> str | None:
        value = self._files.get(f"{tenant}/{name}")
        return None if value is None else value.decode()

    def delete(self, tenant: str, name: str) -> None:
        self._files.delete(f"{tenant}/{name}")


def _inside(folder: Path, name: str) -> Path:
    parts = name.split("/")
    if any(part in ("", ".", "..") for part in parts):
        raise ValueError("a file's name must stay inside its folder")
    return folder.joinpath(*parts)


def _link(path: Path, filename: str, content_type: str) -> str:
    """The local gateway answers a redirect to this address with the file itself."""
    return f"{path.as_uri()}?{urlencode({'filename': filename, 'type': content_type})}"
