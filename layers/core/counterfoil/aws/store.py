"""The store on DynamoDB."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, islice

from counterfoil.audit.events import Event, Position
from counterfoil.aws import items, layout
from counterfoil.aws.layout import SHARDS, Shape
from counterfoil.aws.table import Item, ItemKey, Table
from counterfoil.service.ports import Blobs
from counterfoil.service.records import (
    HOME,
    MAX_ACTIONS,
    BalanceRow,
    Document,
    Key,
    Posting,
    Span,
    Transaction,
)

USUAL_ROWS_PER_ACCOUNT = 4
"""Only sizes a page: an account with more rows costs another query."""


class DynamoStore:
    max_actions = MAX_ACTIONS

    def __init__(self, table: Table, blobs: Blobs) -> None:
        self._table = table
        self._blobs = blobs

    def commit(self, transaction: Transaction) -> None:
        if transaction.actions:
            lanes = [layout.event(transaction.tenant, e.position) for e in transaction.events]
            self._table.transact(items.actions(transaction, self._blobs), lanes)

    def head(self, tenant: str, lane: int) -> Event | None:
        partition = layout.event(tenant, Position(lane, 0)).pk
        backwards = Shape.EVENT.within(Span(descending=True))
        last = next(self._table.query([partition], backwards, page_size=1), None)
        return items.event(last, self._blobs) if last else None

    def events(self, tenant: str, lane: int, from_seq: int, limit: int) -> list[Event]:
        first = layout.event(tenant, Position(lane, from_seq))
        onwards = Shape.EVENT.within(Span(layout.place_of(first)))
        found = self._table.query([first.pk], onwards, page_size=max(limit, 1))
        return [items.event(item, self._blobs) for item in islice(found, limit)]

    def events_at(self, tenant: str, positions: Sequence[Position]) -> dict[Position, Event]:
        found = self._table.get(layout.event(tenant, position) for position in positions)
        return {layout.position_of(k): items.event(item, self._blobs) for k, item in found.items()}

    def documents(self, keys: Sequence[Key]) -> dict[Key, Document]:
        found = self._table.get(map(layout.document, keys)).values()
        documents = (items.document(item, self._blobs) for item in found)
        return {document.key: document for document in documents}

    def listing(self, namespace: str, name: str, span: Span, limit: int) -> list[Document]:
        entries = self._merged(Shape.LISTING, namespace, name, span, limit)
        listed: list[Document] = []
        # A document may move between the reading of its entry and its own, so ask until full.
        while page := list(islice(entries, limit - len(listed))):
            places = [(items.listed_key(e), layout.place_of(ItemKey.of(e))) for e in page]
            found = self.documents([key for key, _ in places])
            listed += [
                found[key]
                for key, place in places
                if key in found and found[key].listings.get(name) == place
            ]
        return listed

    def postings(self, tenant: str, account_id: str, span: Span, limit: int) -> list[Posting]:
        found = self._merged(Shape.POSTING, tenant, account_id, span, limit)
        return [items.posting(item, self._blobs) for item in islice(found, limit)]

    def home_rows(self, tenant: str, account_ids: Sequence[str]) -> dict[str, BalanceRow]:
        found = self._table.get(layout.balance_row(tenant, each, HOME) for each in account_ids)
        return {row.account_id: row for row in map(items.balance_row, found.values())}

    def balances(self, tenant: str, span: Span, limit: int) -> list[list[BalanceRow]]:
        found = self._table.query(
            layout.partitions(Shape.BALANCE, tenant),
            layout.balance_rows(span),
            _share(limit * USUAL_ROWS_PER_ACCOUNT),
        )
        rows = (row for row in map(items.balance_row, found) if _holds(span, row.account_id))
        accounts = groupby(rows, key=lambda row: row.account_id)
        return [list(its_rows) for _, its_rows in islice(accounts, limit)]

    def dump(self, tenant: str) -> Iterator[Document | Posting | BalanceRow | Position]:
        strays = self._stray_entries(tenant)
        for page in self._table.scan(layout.namespace_prefix(tenant)):
            documents = []
            for item in page:
                match Shape.of(key := ItemKey.of(item)):
                    case Shape.EVENT:
                        yield layout.position_of(key)
                    case Shape.POSTING:
                        yield items.posting(item, self._blobs)
                    case Shape.BALANCE:
                        yield items.balance_row(item)
                    case Shape.DOCUMENT:
                        documents.append(items.document(item, self._blobs))
            for document, held in zip(documents, self._held_entries(documents), strict=True):
                yield replace(document, listings=held | strays.pop(document.key, {}))
        for orphaned, listings in strays.items():
            yield Document(orphaned, 0, {}, listings)

    def _merged(
        self, shape: Shape, namespace: str, name: str, span: Span, limit: int
    ) -> Iterator[Item]:
        partitions = layout.partitions(shape, namespace, name)
        return self._table.query(partitions, shape.within(span), _share(limit))

    def _stray_entries(self, namespace: str) -> dict[Key, dict[str, str]]:
        """Entries that their documents do not claim. Sound books have none to hold."""
        strays: dict[Key, dict[str, str]] = defaultdict(dict)
        for page in self._table.scan(Shape.LISTING.prefix(namespace)):
            entries = {ItemKey.of(entry): items.listed_key(entry) for entry in page}
            found = self.documents(list(entries.values()))
            for entry, key in entries.items():
                if key not in found or entry not in items.entry_keys(found[key]):
                    strays[key][layout.name_of(entry)] = layout.place_of(entry)
        return strays

    def _held_entries(self, documents: Sequence[Document]) -> Iterator[dict[str, str]]:
        """For each document, those of the entries it claims that exist and point back to it."""
        found = self._table.get(key for each in documents for key in items.entry_keys(each))
        for document in documents:
            yield {
                layout.name_of(key): layout.place_of(key)
                for key in items.entry_keys(document)
                if key in found and items.listed_key(found[key]) == document.key
            }


def _share(limit: int) -> int:
    """How much to ask of each shard, so that one round of queries nearly always fills a page."""
    return limit // SHARDS + limit // 16 + 16


def _holds(span: Span, key: str) -> bool:
    return span.low <= key <= span.high
