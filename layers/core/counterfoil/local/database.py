"""The SQLite file: its schema, and durable connections to it."""

import fcntl
import sqlite3
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from counterfoil.domain.errors import Damaged, Unavailable

FORMAT_VERSION = 1
BUSY_SECONDS = 10.0
WAL_PAGES = 10_000
"""About 40 MB. Every commit is synced to the log; a long one copies busy pages back less often."""

# Amounts are inside JSON text, since SQLite's own integers end at 64 bits.
_SCHEMA = (
    """CREATE TABLE events (
        tenant TEXT NOT NULL, lane INTEGER NOT NULL, seq INTEGER NOT NULL, event TEXT NOT NULL,
        UNIQUE (tenant, lane, seq))""",
    """CREATE TABLE documents (
        namespace TEXT, kind TEXT, id TEXT, version INTEGER NOT NULL,
        lane INTEGER, seq INTEGER, at TEXT, listings TEXT NOT NULL, body TEXT NOT NULL,
        PRIMARY KEY (namespace, kind, id)) WITHOUT ROWID""",
    """CREATE TABLE listings (
        namespace TEXT, name TEXT, place TEXT, kind TEXT NOT NULL, id TEXT NOT NULL,
        PRIMARY KEY (namespace, name, place)) WITHOUT ROWID""",
    """CREATE TABLE postings (
        tenant TEXT, account_id TEXT, place TEXT,
        lane INTEGER NOT NULL, seq INTEGER NOT NULL, lines TEXT NOT NULL,
        PRIMARY KEY (tenant, account_id, place)) WITHOUT ROWID""",
    """CREATE TABLE balances (
        tenant TEXT, account_id TEXT, lane INTEGER, guard TEXT, counters TEXT NOT NULL,
        PRIMARY KEY (tenant, account_id, lane)) WITHOUT ROWID""",
)


class Database:
    """Shared by any number of processes and threads. Each thread has its own connection."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._thread = threading.local()
        if self._version() == 0:
            self._create()
        if self._version() > FORMAT_VERSION:
            raise Unavailable(f"{path} was written by a newer Counterfoil; upgrade to open it")

    def rows(self, sql: str, parameters: Sequence[object] = ()) -> list[Any]:
        try:
            return self._connection().execute(sql, parameters).fetchall()
        except (sqlite3.Error, OSError) as error:
            raise _unavailable(error) from error

    def stream(self, sql: str, parameters: Sequence[object] = ()) -> Iterator[Any]:
        """Rows one at a time, on a connection of their own so that other reads stay current."""
        try:
            connection = self._connect()
            try:
                yield from connection.execute(sql, parameters)
            finally:
                connection.close()
        except (sqlite3.Error, OSError) as error:
            raise _unavailable(error) from error

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        try:
            connection = self._connection()
            with self._turn():
                connection.execute("BEGIN IMMEDIATE")
                try:
                    yield connection
                    connection.execute("COMMIT")
                finally:
                    if connection.in_transaction:
                        connection.execute("ROLLBACK")
        except (sqlite3.Error, OSError) as error:
            raise _unavailable(error) from error

    @contextmanager
    def _turn(self) -> Iterator[None]:
        # Writers queue on a file lock, because SQLite's own waiting sleeps and polls.
        if not hasattr(self._thread, "lock"):
            self._thread.lock = self._path.with_suffix(".lock").open("ab", buffering=0)
        fcntl.flock(self._thread.lock, fcntl.LOCK_EX)
        try:
            yield
        finally:
            fcntl.flock(self._thread.lock, fcntl.LOCK_UN)

    def _connection(self) -> sqlite3.Connection:
        if not hasattr(self._thread, "connection"):
            self._thread.connection = self._connect()
        connection: sqlite3.Connection = self._thread.connection
        return connection

    def _connect(self) -> sqlite3.Connection:
        connection = sqlite3.connect(self._path, timeout=BUSY_SECONDS, isolation_level=None)
        connection.execute("PRAGMA synchronous=FULL")
        # On macOS a plain fsync stops at the drive's cache.
        connection.execute("PRAGMA fullfsync=ON")
        connection.execute(f"PRAGMA wal_autocheckpoint={WAL_PAGES}")
        return connection

    def _version(self) -> int:
        with self._turn():
            return int(self.rows("PRAGMA user_version")[0][0])

    def _create(self) -> None:
        with self._turn():
            self.rows("PRAGMA journal_mode=WAL")
        with self.transaction() as connection:
            if connection.execute("PRAGMA user_version").fetchone() == (0,):
                for statement in _SCHEMA:
                    connection.execute(statement)
                connection.execute(f"PRAGMA user_version={FORMAT_VERSION}")


def _unavailable(error: sqlite3.Error | OSError) -> Unavailable:
    if isinstance(error, OSError):
        return Unavailable(f"the database cannot be used: {error.strerror}")
    # Text that cannot be decoded has no code, and broken JSON has the general one.
    code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) & 0xFF
    kind = Damaged if code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_ERROR) else Unavailable
    return kind(f"the database cannot be used: {error}")
