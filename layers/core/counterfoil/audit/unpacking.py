"""The lines of an export's file, from a stream that anyone may have made."""

import gzip
import hashlib
import io
import zlib
from collections.abc import Iterator
from functools import partial
from typing import TYPE_CHECKING, BinaryIO

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

MAX_LINE_BYTES = 32 * 1024 * 1024
"""Twice the largest event that the largest request can make."""

GZIP_MAGIC = b"\x1f\x8b"
_CHUNK_BYTES = 64 * 1024


class Broken(Exception):
    """No further line can be read."""


class Unpacking:
    """Reads a stream once, from start to end. A file that was unpacked already is read as it is."""

    def __init__(self, stream: BinaryIO) -> None:
        self._hashing = _Hashing(stream)
        self._stream = io.BufferedReader(self._hashing, _CHUNK_BYTES)
        self.is_packed = self._stream.peek(len(GZIP_MAGIC)).startswith(GZIP_MAGIC)

    def lines(self) -> Iterator[bytes]:
        source = gzip.GzipFile(fileobj=self._stream) if self.is_packed else self._stream
        try:
            for line in iter(partial(source.readline, MAX_LINE_BYTES + 1), b""):
                if len(line) > MAX_LINE_BYTES:
                    limit = MAX_LINE_BYTES // 2**20
                    raise Broken(f"a line is longer than {limit} MiB, which no event is")
                yield line
        except EOFError:
            raise Broken("the file is cut short") from None
        except (gzip.BadGzipFile, zlib.error):
            raise Broken("the file's compressed data is corrupt") from None

    def sha256(self) -> str:
        """Of the whole file, however much of it was read as lines."""
        while self._stream.read(_CHUNK_BYTES):
            pass
        return self._hashing.hash.hexdigest()


class _Hashing(io.RawIOBase):
    def __init__(self, stream: BinaryIO) -> None:
        self.hash = hashlib.sha256()
        self._stream = stream

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        target = memoryview(buffer)
        chunk = self._stream.read(len(target))
        self.hash.update(chunk)
        target[: len(chunk)] = chunk
        return len(chunk)
