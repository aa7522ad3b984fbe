"""The store on SQLite."""

import sqlite3
from collections.abc import Iterator, Sequence
from itertools import groupby
from pathlib import Path
from typing import Any

from counterfoil.audit.canonical import dumps, loads
from counterfoil.audit.events import Event, Position
from counterfoil.domain.instants import Instant
from counterfoil.local.database import Database
from counterfoil.service.ports import Conflict
from counterfoil.service.records import (
    HOME,
    SEPARATOR,
    BalanceRow,
    Document,
    Increment,
    Key,
    Origin,
    PostedLine,
    Posting,
    Span,
    Transaction,
)

_DOCUMENT = "d.namespace, d.kind, d.id, d.version, d.lane, d.seq, d.at, d.listings, d.body"
_POSTING = "account_id, place, lane, seq, lines"
_BALANCE = "account_id, lane, counters, guard"
_AT_KEY = "namespace = ? AND kind = ? AND id = ?"
_IN_LIST = "IN (SELECT value FROM json_each(?))"


class SqliteStore:
    # SQLite has no such limit. This one keeps a writer's turn to some tens of milliseconds.
    max_actions = 5000

    def __init__(self, path: Path) -> None:
        self._db = Database(path)

    def commit(self, transaction: Transaction) -> None:
        # Rows are encoded before this writer's turn, so that others wait for less.
        tenant = transaction.tenant
        events = [(tenant, *e.position, _text(_stored(e))) for e in transaction.events]
        writes = transaction.writes
        replaced = [write.replaces for write in writes if write.replaces]
        documents = [_document_row(write.document) for write in writes]
        entries = [entry for write in writes for entry in _entry_rows(write.document)]
        postings = [
            (tenant, p.account_id, p.place, *p.position, _text([tuple(x) for x in p.lines]))
            for p in transaction.postings
        ]

        with self._db.transaction() as db:
            try:
                db.executemany("INSERT INTO events VALUES (?, ?, ?, ?)", events)
            except sqlite3.IntegrityError:
                raise Conflict(lane_taken=True) from None
            for key, version in transaction.checks.items():
                found = db.execute(f"SELECT version FROM documents WHERE {_AT_KEY}", key)
                if (found.fetchone() or (0,)) != (version,):
                    raise Conflict
            for document in (*replaced, *transaction.deletes):
                _remove(db, document)
            try:
                db.executemany(
                    "INSERT INTO documents VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", documents
                )
            except sqlite3.IntegrityError:
                raise Conflict from None
            db.executemany("REPLACE INTO listings VALUES (?, ?, ?, ?, ?)", entries)
            db.executemany("REPLACE INTO postings VALUES (?, ?, ?, ?, ?, ?)", postings)
            if transaction.increments:
                _increment(db, tenant, transaction.increments)

    def head(self, tenant: str, lane: int) -> Event | None:
        rows = self._db.rows(
            "SELECT event FROM events WHERE tenant = ? AND lane = ? ORDER BY seq DESC LIMIT 1",
            (tenant, lane),
        )
        return _event(rows[0]) if rows else None

    def events(self, tenant: str, lane: int, from_seq: int, limit: int) -> list[Event]:
        rows = self._db.rows(
            "SELECT event FROM events WHERE tenant = ? AND lane = ? AND seq >= ? "
            "ORDER BY seq LIMIT ?",
            (tenant, lane, from_seq, limit),
        )
        return [_event(row) for row in rows]

    def events_at(self, tenant: str, positions: Sequence[Position]) -> dict[Position, Event]:
        sql = "SELECT event FROM events WHERE tenant = ? AND lane = ? AND seq = ?"
        return {at: _event(row) for at in positions for row in self._db.rows(sql, (tenant, *at))}

    def documents(self, keys: Sequence[Key]) -> dict[Key, Document]:
        if len(keys) == 1:
            rows = self._db.rows(f"SELECT {_DOCUMENT} FROM documents d WHERE {_AT_KEY}", keys[0])
        else:
            sql = f"SELECT {_DOCUMENT} FROM documents d WHERE namespace = ? AND kind = ? AND id "
            rows = [
                row
                for kind, group in groupby(sorted(keys), key=lambda key: key[:2])
                for row in self._db.rows(sql + _IN_LIST, (*kind, _text([k.id for k in group])))
            ]
        return {document.key: document for document in map(_document, rows)}

    def listing(self, namespace: str, name: str, span: Span, limit: int) -> list[Document]:
        rows = self._db.rows(
            f"SELECT {_DOCUMENT} FROM listings l CROSS JOIN documents d USING (namespace, kind, id)"
            f" WHERE l.namespace = ? AND l.name = ? AND {_within(span)} LIMIT ?",
            (namespace, name, span.low, span.high, limit),
        )
        return [_document(row) for row in rows]

    def postings(self, tenant: str, account_id: str, span: Span, limit: int) -> list[Posting]:
        rows = self._db.rows(
            f"SELECT {_POSTING} FROM postings WHERE tenant = ? AND account_id = ? "
            f"AND {_within(span)} LIMIT ?",
            (tenant, account_id, span.low, span.high, limit),
        )
        return [_posting(row) for row in rows]

    def home_rows(self, tenant: str, account_ids: Sequence[str]) -> dict[str, BalanceRow]:
        rows = self._db.rows(
            f"SELECT {_BALANCE} FROM balances WHERE tenant = ? AND lane = ? "
            f"AND account_id {_IN_LIST}",
            (tenant, HOME, _text(list(account_ids))),
        )
        return {row.account_id: row for row in map(_balance, rows)}

    def balances(self, tenant: str, span: Span, limit: int) -> list[list[BalanceRow]]:
        rows = self._db.rows(
            f"SELECT {_BALANCE} FROM balances WHERE tenant = ?1 AND account_id IN ("
            " SELECT account_id FROM balances WHERE tenant = ?1 AND lane = ?2"
            " AND account_id BETWEEN ?3 AND ?4 ORDER BY account_id LIMIT ?5"
            ") ORDER BY account_id, lane",
            (tenant, HOME, span.low, span.high, limit),
        )
        return [[_balance(row) for row in group] for _, group in groupby(rows, lambda r: r[0])]

    def dump(self, tenant: str) -> Iterator[Document | Posting | BalanceRow | Position]:
        def stream(sql: str) -> Iterator[Any]:
            return self._db.stream(sql, (tenant,))

        yield from map(Position._make, stream("SELECT lane, seq FROM events WHERE tenant = ?"))
        yield from map(_posting, stream(f"SELECT {_POSTING} FROM postings WHERE tenant = ?"))
        yield from map(_balance, stream(f"SELECT {_BALANCE} FROM balances WHERE tenant = ?"))
        yield from map(
            _document,
            stream(
                "SELECT ?1, kind, id, coalesce(max(version), 0), max(lane), max(seq), max(at),"
                " json_group_object(name, place) FILTER (WHERE name IS NOT NULL),"
                " coalesce(max(body), '{}') FROM ("
                "  SELECT kind, id, version, lane, seq, at, body, NULL AS name, NULL AS place"
                "  FROM documents WHERE namespace = ?1 UNION ALL"
                # A second entry in one listing gets another name, or the object would swallow it.
                "  SELECT kind, id, NULL, NULL, NULL, NULL, NULL, name ||"
                "  coalesce(lag(' ' || place) OVER (PARTITION BY kind, id, name), ''), place"
                "  FROM listings WHERE namespace = ?1"
                ") GROUP BY kind, id"
            ),
        )


def _within(span: Span) -> str:
    return f"place BETWEEN ? AND ? ORDER BY place {'DESC' if span.descending else 'ASC'}"


def _remove(db: sqlite3.Connection, document: Document) -> None:
    sql = f"DELETE FROM documents WHERE {_AT_KEY} AND version = ?"
    if db.execute(sql, (*document.key, document.version)).rowcount != 1:
        raise Conflict
    db.executemany(
        "DELETE FROM listings WHERE namespace = ? AND name = ? AND place = ?",
        [entry[:3] for entry in _entry_rows(document)],
    )


def _increment(db: sqlite3.Connection, tenant: str, increments: Sequence[Increment]) -> None:
    wanted = _text([(each.row.account_id, each.row.lane) for each in increments])
    rows = db.execute(
        "SELECT j.key, guard, counters FROM json_each(?) j CROSS JOIN balances WHERE tenant = ?"
        " AND account_id = json_extract(j.value, '$[0]') AND lane = json_extract(j.value, '$[1]')",
        (wanted, tenant),
    )
    stored = {index: (guard, loads(counters)) for index, guard, counters in rows}
    db.executemany(
        "REPLACE INTO balances VALUES (?, ?, ?, ?, ?)",
        [(tenant, *_incremented(stored.get(n), each)) for n, each in enumerate(increments)],
    )


def _incremented(
    found: tuple[str | None, dict[str, int]] | None, increment: Increment
) -> tuple[object, ...]:
    row = increment.row
    if found and row.guard:
        raise Conflict
    guard, counters = found or (row.guard, {})
    for name, floor in increment.floors.items():
        if counters.get(name, 0) < floor:
            raise Conflict
    for name, amount in row.counters.items():
        counters[name] = counters.get(name, 0) + amount
    return (row.account_id, row.lane, guard, _text(counters))


def _text(value: object) -> str:
    return dumps(value).decode()


def _stored(event: Event) -> dict[str, object]:
    return {name: getattr(event, name) for name in Event.__slots__}


def _event(row: Any) -> Event:
    return Event.from_json(loads(row[0]))


def _document_row(document: Document) -> tuple[object, ...]:
    origin = (*document.origin.position, document.origin.at) if document.origin else (None,) * 3
    listings = _text(dict(document.listings))
    return (*document.key, document.version, *origin, listings, _text(document.body))


def _entry_rows(document: Document) -> list[tuple[str, ...]]:
    namespace, kind, id_ = document.key
    return [(namespace, name, place, kind, id_) for name, place in document.listings.items()]


def _document(row: Any) -> Document:
    namespace, kind, id_, version, lane, seq, at, listings, body = row
    origin = None if lane is None else Origin(Position(lane, seq), at)
    return Document(Key(namespace, kind, id_), version, loads(body), loads(listings), origin)


def _posting(row: Any) -> Posting:
    account_id, place, lane, seq, lines = row
    ts, _, journal_id = place.partition(SEPARATOR)
    posted = [PostedLine(*line) for line in loads(lines)]
    return Posting(account_id, Instant(ts), journal_id, Position(lane, seq), posted)


def _balance(row: Any) -> BalanceRow:
    account_id, lane, counters, guard = row
    return BalanceRow(account_id, lane, loads(counters), guard)
