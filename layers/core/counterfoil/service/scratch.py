"""Sorted maps on temporary disk, so that replaying a log of any length takes the same memory."""

import pickle
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import Any, Generic, TypeVar

from counterfoil.domain.errors import Unavailable
from counterfoil.service.records import SEPARATOR

V = TypeVar("V")
W = TypeVar("W")

CACHE_KIB = 1024


class Shelf(Generic[V]):
    def __init__(self, database: sqlite3.Connection, table: str) -> None:
        self._database = database
        self._table = table
        database.execute(f"CREATE TABLE {table} (key BLOB PRIMARY KEY, value BLOB NOT NULL)")

    def __len__(self) -> int:
        return int(self._database.execute(f"SELECT count(*) FROM {self._table}").fetchone()[0])

    def __contains__(self, key: bytes) -> bool:
        return self.get(key) is not None

    def put(self, key: bytes, value: V) -> None:
        self._database.execute(
            f"REPLACE INTO {self._table} VALUES (?, ?)", (key, pickle.dumps(value))
        )

    def get(self, key: bytes) -> V | None:
        sql = f"SELECT value FROM {self._table} WHERE key = ?"
        row = self._database.execute(sql, (key,)).fetchone()
        return self._load(row[0]) if row else None

    def values(self) -> Iterator[V]:
        """In the order of their keys."""
        rows = self._database.execute(f"SELECT value FROM {self._table} ORDER BY key")
        return (self._load(value) for (value,) in rows)

    def beside(self, other: "Shelf[W]") -> Iterator[tuple[bytes, V | None, W | None]]:
        """Every key of either shelf, with its value here and its value there."""
        ours, theirs = self._table, other._table
        rows = self._database.execute(
            f"SELECT key, a.value, b.value FROM {ours} a LEFT JOIN {theirs} b USING (key) UNION ALL"
            f" SELECT key, NULL, value FROM {theirs} WHERE key NOT IN (SELECT key FROM {ours})"
        )
        for key, here, there in rows:
            yield key, here and self._load(here), there and other._load(there)

    def _load(self, pickled: bytes) -> V:
        # Only this process wrote these bytes, into a file that has no name.
        value: V = pickle.loads(pickled)
        return value


class Scratch:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._database = database
        self._shelves = 0

    def shelf(self) -> Shelf[Any]:
        self._shelves += 1
        return Shelf(self._database, f"shelf{self._shelves}")


@contextmanager
def scratch() -> Iterator[Scratch]:
    """Room that stays in memory while it is small, and is gone afterwards even after a crash."""
    try:
        with closing(sqlite3.connect("")) as database:
            database.execute("PRAGMA journal_mode=OFF")
            database.execute(f"PRAGMA cache_size=-{CACHE_KIB}")
            yield Scratch(database)
    except sqlite3.Error as error:
        raise Unavailable(f"temporary disk space cannot be used ({error}); see TMPDIR") from error


def key_of(*parts: object) -> bytes:
    return SEPARATOR.join(map(str, parts)).encode(errors="backslashreplace")
