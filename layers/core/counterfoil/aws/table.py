"""One DynamoDB table: paged and batched consistent reads, and transactions. It knows no record."""

import heapq
import random
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeAlias, TypeVar

from botocore.exceptions import ClientError
from pynamodb.connection.base import Connection, MetaTable
from pynamodb.constants import ITEM
from pynamodb.exceptions import PynamoDBException, TransactWriteError
from pynamodb.expressions.condition import Condition
from pynamodb.expressions.operand import Path
from pynamodb.expressions.update import Action

from counterfoil.aws.clients import MAX_CONNECTIONS, code_of, failure
from counterfoil.service.ports import Conflict
from counterfoil.service.records import Span

KEY_SCHEMA = {
    "KeySchema": [
        {"AttributeName": "pk", "KeyType": "HASH"},
        {"AttributeName": "sk", "KeyType": "RANGE"},
    ],
    "AttributeDefinitions": [
        {"AttributeName": "pk", "AttributeType": "S"},
        {"AttributeName": "sk", "AttributeType": "S"},
    ],
}
MAX_PARTITION_KEY_BYTES = 2048
MAX_SORT_KEY_BYTES = 1024
MAX_BATCH_KEYS = 100
MAX_IDLE_BATCH_ROUNDS = 5

_CONFLICTS = {"ConditionalCheckFailed", "TransactionConflict"}

Item: TypeAlias = dict[str, dict[str, str]]
"""Attributes in DynamoDB's own form, such as `{"pk": {"S": "…"}}`."""

T = TypeVar("T")
R = TypeVar("R")

_readers = ThreadPoolExecutor(MAX_CONNECTIONS, thread_name_prefix="dynamodb")


class ItemKey(NamedTuple):
    pk: str
    sk: str

    @classmethod
    def of(cls, item: Item) -> "ItemKey":
        return cls(item["pk"]["S"], item["sk"]["S"])


class Put(NamedTuple):
    attributes: Item
    condition: Condition | None = None


class Update(NamedTuple):
    actions: Sequence[Action]
    condition: Condition | None = None


@dataclass
class Actions:
    """One transaction, in the order in which PynamoDB sends it and DynamoDB gives its reasons."""

    checks: dict[ItemKey, Condition] = field(default_factory=dict)
    deletes: dict[ItemKey, Condition | None] = field(default_factory=dict)
    puts: dict[ItemKey, Put] = field(default_factory=dict)
    updates: dict[ItemKey, Update] = field(default_factory=dict)

    @property
    def keys(self) -> list[ItemKey]:
        return [*self.checks, *self.deletes, *self.puts, *self.updates]


class Table:
    def __init__(self, connection: Connection, name: str) -> None:
        self._connection = connection
        self._name = name
        # Saying what the keys are spares a DescribeTable call, and the right to make one.
        # PynamoDB raises if the connection was told before.
        with suppress(ValueError):
            connection.add_meta_table(MetaTable({"TableName": name, **KEY_SCHEMA}))

    def get(self, keys: Iterable[ItemKey]) -> dict[ItemKey, Item]:
        """Those of the items that exist."""
        wanted = [key for key in dict.fromkeys(keys) if _fits(key)]
        batches = [wanted[i : i + MAX_BATCH_KEYS] for i in range(0, len(wanted), MAX_BATCH_KEYS)]
        found = _at_once(self._get_batch, batches)
        return {ItemKey.of(item): item for batch in found for item in batch}

    def query(self, partitions: Sequence[str], span: Span, page_size: int) -> Iterator[Item]:
        """The items of several partitions, merged in the order of their sort keys."""
        within = Path("sk").between(_clipped(span.low), _clipped(span.high))

        def page(partition: str, start: Item | None = None) -> dict[str, Any]:
            with _reading():
                return self._connection.query(
                    self._name,
                    partition,
                    range_key_condition=within,
                    consistent_read=True,
                    exclusive_start_key=start,
                    limit=page_size,
                    scan_index_forward=not span.descending,
                )

        def items(partition: str, answer: dict[str, Any]) -> Iterator[Item]:
            yield from answer["Items"]
            while start := answer.get("LastEvaluatedKey"):
                answer = page(partition, start)
                yield from answer["Items"]

        if span.high < span.low or not all(_fits(ItemKey(pk, "")) for pk in partitions):
            return iter(())
        streams = map(items, partitions, _at_once(page, partitions))
        return heapq.merge(*streams, key=lambda item: item["sk"]["S"], reverse=span.descending)

    def scan(self, prefix: str) -> Iterator[list[Item]]:
        """Page by page, the items whose partition key starts so. It reads the whole table."""
        start = None
        while True:
            with _reading():
                answer = self._connection.scan(
                    self._name,
                    filter_condition=Path("pk").startswith(prefix),
                    consistent_read=True,
                    exclusive_start_key=start,
                )
            yield answer["Items"]
            if not (start := answer.get("LastEvaluatedKey")):
                return

    def transact(self, actions: Actions, lanes: Sequence[ItemKey]) -> None:
        """Write all or nothing. A conflict on one of `lanes` is reported as a taken lane."""

        def request(key: ItemKey, /, **arguments: Any) -> dict[str, Any]:
            return self._connection.get_operation_kwargs(self._name, *key, **arguments)

        try:
            # botocore gives the call a ClientRequestToken, so its own retry cannot write twice.
            self._connection.transact_write_items(
                [request(key, condition=check) for key, check in actions.checks.items()],
                [request(key, condition=check) for key, check in actions.deletes.items()],
                [request(key, key=ITEM, **put._asdict()) for key, put in actions.puts.items()],
                [request(key, **update._asdict()) for key, update in actions.updates.items()],
            )
        except TransactWriteError as error:
            raise _outcome(error, actions.keys, lanes) from error

    def _get_batch(self, keys: Sequence[ItemKey]) -> list[Item]:
        left: list[Any] = [{"pk": {"S": key.pk}, "sk": {"S": key.sk}} for key in keys]
        found: list[Item] = []
        idle_rounds = 0
        while True:
            with _reading():
                answer = self._connection.batch_get_item(self._name, left, consistent_read=True)
            found += answer["Responses"].get(self._name, [])
            unread = answer.get("UnprocessedKeys", {}).get(self._name, {}).get("Keys", [])
            if not unread:
                return found
            idle_rounds += len(unread) == len(left)
            if idle_rounds == MAX_IDLE_BATCH_ROUNDS:
                raise failure("DynamoDB", "UnprocessedKeys")
            time.sleep(random.uniform(0, 0.025 * 2**idle_rounds))
            left = unread


def _outcome(
    error: TransactWriteError, keys: Sequence[ItemKey], lanes: Sequence[ItemKey]
) -> Exception:
    reasons = zip(keys, error.cancellation_reasons, strict=False)
    causes = {key: reason.code for key, reason in reasons if reason}
    conflicts = {key for key, code in causes.items() if code in _CONFLICTS}
    if conflicts and _was_sent_again(error):
        # The first sending may be the very thing that the second ran into.
        return failure("DynamoDB", "AnswerLost")
    if conflicts:
        return Conflict(lane_taken=not conflicts.isdisjoint(lanes))
    return failure("DynamoDB", next(iter(causes.values()), code_of(error.cause or error)))


def _was_sent_again(error: TransactWriteError) -> bool:
    original = error.cause.__cause__ if error.cause else None
    if not isinstance(original, ClientError):
        return False
    return original.response["ResponseMetadata"].get("RetryAttempts", 0) > 0


@contextmanager
def _reading() -> Iterator[None]:
    try:
        yield
    except PynamoDBException as error:
        raise failure("DynamoDB", code_of(error.cause or error)) from error


def _at_once(read: Callable[[T], R], arguments: Sequence[T]) -> list[R]:
    if len(arguments) == 1:
        return [read(arguments[0])]
    return list(_readers.map(read, arguments))


def _fits(key: ItemKey) -> bool:
    """DynamoDB refuses even to look for a key that is too long to exist."""
    return (
        len(key.pk.encode()) <= MAX_PARTITION_KEY_BYTES
        and len(key.sk.encode()) <= MAX_SORT_KEY_BYTES
    )


def _clipped(bound: str) -> str:
    """Every stored key is shorter than the limit, so it compares with this as with the whole."""
    return bound.encode()[:MAX_SORT_KEY_BYTES].decode(errors="ignore")
