"""An export's files in the making: numbered parts in blobs, which are joined into the archive.

Each part of the events is deflated by itself and ends on a byte boundary, so the joined parts are
one ordinary gzip member. Some readers stop after a file's first member.
"""

import struct
import tarfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass

from counterfoil.domain.errors import Unavailable
from counterfoil.service.ports import Blobs

_GZIP_HEADER = bytes([0x1F, 0x8B, zlib.DEFLATED, 0, 0, 0, 0, 0, 0, 0xFF])
_LAST_BLOCK = b"\x03\x00"
_TAR_END = bytes(2 * tarfile.BLOCKSIZE)


@dataclass(frozen=True, slots=True)
class Packed:
    """What the parts of the events hold so far, before compression."""

    crc32: int = 0
    size: int = 0

    def plus(self, lines: bytes) -> "Packed":
        return Packed(zlib.crc32(lines, self.crc32), self.size + len(lines))


@dataclass(frozen=True, slots=True)
class Parts:
    blobs: Blobs
    tenant: str
    export_id: str
    suffix: str

    def put(self, number: int, content: bytes) -> None:
        self.blobs.put(self._name(number), content)

    def read(self, count: int) -> Iterator[bytes]:
        for number in range(count):
            content = self.blobs.get(self._name(number))
            if content is None:
                raise Unavailable(f"part {number} of the export is missing")
            yield content

    def delete(self, numbers: range) -> None:
        for number in reversed(numbers):
            self.blobs.delete(self._name(number))

    def count(self) -> int:
        """How many there are, for when the job's own count is gone."""
        number = 0
        while self.blobs.get(self._name(number)) is not None:
            number += 1
        return number

    def _name(self, number: int) -> str:
        return f"exports/{self.tenant}/{self.export_id}{self.suffix}.{number}"


def deflated(lines: bytes) -> bytes:
    compressor = zlib.compressobj(wbits=-zlib.MAX_WBITS)
    return compressor.compress(lines) + compressor.flush(zlib.Z_SYNC_FLUSH)


def gzip_file(parts: Iterator[bytes], packed: Packed) -> Iterator[bytes]:
    yield _GZIP_HEADER
    yield from parts
    yield _LAST_BLOCK + struct.pack("<II", packed.crc32, packed.size % 2**32)


def tar_member(name: str, content: bytes) -> bytes:
    header = tarfile.TarInfo(name)
    header.size = len(content)
    return header.tobuf() + content + bytes(-len(content) % tarfile.BLOCKSIZE)


def tar_file(parts: Iterator[bytes]) -> Iterator[bytes]:
    yield from parts
    yield _TAR_END
