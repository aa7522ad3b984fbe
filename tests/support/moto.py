"""The DynamoDB store on moto, in this process.

moto answers one client only, through an event hook. Nothing is patched for other clients, and no
request leaves the process.
"""

import copy
import threading
import uuid
from collections import defaultdict
from contextlib import contextmanager
from functools import cache

from moto.core.botocore_stubber import BotocoreStubber
from moto.dynamodb.models.table import Table as MotoTable
from pynamodb.connection import Connection

from counterfoil.aws.layout import Shape
from counterfoil.aws.store import DynamoStore
from counterfoil.aws.table import KEY_SCHEMA, Table

# moto corrupts its data under threads.
_one_call_at_a_time = threading.Lock()


class MemoryBlobs(dict):
    """Takes the bodies that are too large for an item."""

    put = dict.__setitem__


@contextmanager
def moto_store(blobs=None):
    """A fresh, empty store."""
    with moto_table() as name:
        yield DynamoStore(Table(moto_connection(), name), MemoryBlobs() if blobs is None else blobs)


@contextmanager
def moto_table():
    """The name of a fresh table, on `moto_connection()`."""
    name = f"books-{uuid.uuid4().hex}"
    client = moto_connection().client
    client.create_table(TableName=name, BillingMode="PAY_PER_REQUEST", **KEY_SCHEMA)
    try:
        yield name
    finally:
        client.delete_table(TableName=name)


@cache
def moto_connection():
    connection = new_connection()
    connection.client.meta.events.register("before-send", answer_from_moto)
    return connection


def new_connection(attempts=1):
    """A connection that still needs a `before-send` hook to answer it."""
    return Connection(
        region="us-east-1",
        host="http://127.0.0.1:9",
        max_retry_attempts=attempts - 1,
        aws_access_key_id="testing",
        aws_secret_access_key="testing",
    )


def answer_from_moto(request, event_name, **_):
    stubber = BotocoreStubber()
    stubber.enabled = True
    # moto picks the service by the host's name.
    as_if_to_aws = copy.copy(request)
    as_if_to_aws.url = "https://dynamodb.us-east-1.amazonaws.com/"
    with _one_call_at_a_time:
        return stubber(event_name, as_if_to_aws)


def _snapshot(table, _memo):
    """moto copies a table before each transaction. Only balance rows ever change in place."""
    balance_row = Shape.BALANCE.sort_key("")
    snapshot = copy.copy(table)
    snapshot.items = defaultdict(dict)
    for partition, items in table.items.items():
        snapshot.items[partition] = {
            key: _copy_item(item) if key.value.startswith(balance_row) else item
            for key, item in items.items()
        }
    return snapshot


def _copy_item(item):
    return type(item)(item.hash_key, item.range_key, item.to_json()["Attributes"])


MotoTable.__deepcopy__ = _snapshot
