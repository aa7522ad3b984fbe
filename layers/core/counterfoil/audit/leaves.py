"""An export's leaves, put back into the tree's order without holding them in memory."""

import struct
from collections.abc import Iterator
from typing import BinaryIO

from counterfoil.audit.events import Position

_SLOT = struct.Struct(">?HQ32s")
_SLOTS_AT_A_TIME = 1024


class Leaves:
    """A slot for each index, in an empty temporary file that the caller supplies."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file

    def place(self, index: int, position: Position, hash_: str) -> Position | None:
        """Fill a slot, or say which event has filled it already."""
        self._file.seek(index * _SLOT.size)
        filled, lane, seq, _ = _SLOT.unpack(self._file.read(_SLOT.size).ljust(_SLOT.size, b"\0"))
        if filled:
            return Position(lane, seq)
        self._file.seek(index * _SLOT.size)
        self._file.write(_SLOT.pack(True, *position, bytes.fromhex(hash_)))
        return None

    def __iter__(self) -> Iterator[tuple[Position, bytes]]:
        """Each event's position and hash, by rising index."""
        self._file.seek(0)
        while slots := self._file.read(_SLOT.size * _SLOTS_AT_A_TIME):
            for _, lane, seq, hash_ in _SLOT.iter_unpack(slots):
                yield Position(lane, seq), hash_
