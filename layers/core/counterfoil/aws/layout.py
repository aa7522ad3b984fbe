"""Where each record lies in the table.

| record        | pk                                   | sk                    |
| ------------- | ------------------------------------ | --------------------- |
| event         | `<tenant>#event#<lane>`              | `e#<seq>`             |
| document      | `<namespace>#document#<kind>␟<id>`   | `d#`                  |
| listing entry | `<namespace>#listing#<shard>#<name>` | `l#<place>`           |
| posting       | `<tenant>#posting#<shard>#<account>` | `p#<ts>␟<journal>`    |
| balance row   | `<tenant>#balance#<shard>`           | `b#<account>␟<lane>`  |

A partition takes 1,000 write units a second, so whatever all of a tenant's journals may touch is
spread over `SHARDS` of them. A sort key's first letter lets the stream filter pick out events.
"""

import zlib
from enum import StrEnum

from counterfoil.audit.events import Position
from counterfoil.aws.table import ItemKey
from counterfoil.service.records import HOME, SEPARATOR, Key, Posting, Span

SHARDS = 4
"""Part of the stored format: with another number, existing items would not be found."""


class Shape(StrEnum):
    EVENT = "event"
    DOCUMENT = "document"
    LISTING = "listing"
    POSTING = "posting"
    BALANCE = "balance"

    @classmethod
    def of(cls, key: ItemKey) -> "Shape":
        return cls(key.pk.split("#", 2)[1])

    def prefix(self, namespace: str) -> str:
        return f"{namespace}#{self}#"

    def sort_key(self, place: str) -> str:
        return f"{self[0]}#{place}"

    def within(self, span: Span) -> Span:
        return Span(self.sort_key(span.low), self.sort_key(span.high), span.descending)


def namespace_prefix(namespace: str) -> str:
    return f"{namespace}#"


def namespace_of(key: ItemKey) -> str:
    return key.pk.partition("#")[0]


def place_of(key: ItemKey) -> str:
    return key.sk.partition("#")[2]


def name_of(key: ItemKey) -> str:
    """The listing that an entry is in, or the account that a posting is on."""
    return key.pk.split("#", 3)[3]


def event(tenant: str, position: Position) -> ItemKey:
    return ItemKey(
        f"{Shape.EVENT.prefix(tenant)}{position.lane}", Shape.EVENT.sort_key(f"{position.seq:016}")
    )


def position_of(key: ItemKey) -> Position:
    return Position(int(key.pk.rpartition("#")[2]), int(place_of(key)))


def document(key: Key) -> ItemKey:
    return ItemKey(
        f"{Shape.DOCUMENT.prefix(key.namespace)}{key.kind}{SEPARATOR}{key.id}",
        Shape.DOCUMENT.sort_key(""),
    )


def document_key_of(key: ItemKey) -> Key:
    namespace, _, rest = key.pk.split("#", 2)
    return Key(namespace, *rest.split(SEPARATOR, 1))


def partitions(shape: Shape, namespace: str, name: str = "") -> list[str]:
    """Every shard of a listing, of an account's postings, or of a tenant's balance rows."""
    suffix = "" if shape is Shape.BALANCE else f"#{name}"
    return [f"{shape.prefix(namespace)}{shard}{suffix}" for shard in range(SHARDS)]


def entry(namespace: str, name: str, place: str) -> ItemKey:
    return _sharded(Shape.LISTING, namespace, name, place)


def posting(tenant: str, record: Posting) -> ItemKey:
    return _sharded(Shape.POSTING, tenant, record.account_id, record.place)


def balance_row(tenant: str, account_id: str, lane: int) -> ItemKey:
    # Counting from HOME puts the home row first.
    return _sharded(Shape.BALANCE, tenant, "", f"{account_id}{SEPARATOR}{lane - HOME:03}")


def account_and_lane_of(key: ItemKey) -> tuple[str, int]:
    account_id, _, lane = place_of(key).rpartition(SEPARATOR)
    return account_id, int(lane) + HOME


def balance_rows(accounts: Span) -> Span:
    """Sort keys that take in every row of these accounts, and perhaps of the one before them."""
    return Shape.BALANCE.within(Span(accounts.low, f"{accounts.high}{SEPARATOR}999"))


def _sharded(shape: Shape, namespace: str, name: str, place: str) -> ItemKey:
    shard = zlib.crc32(place.encode()) % SHARDS
    return ItemKey(partitions(shape, namespace, name)[shard], shape.sort_key(place))
