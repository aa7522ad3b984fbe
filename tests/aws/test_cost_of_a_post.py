"""What one warm request asks of AWS, counted at botocore."""

import json
import math
import uuid

from counterfoil.service.ledger import Ledger
from tests.support.client import Client, in_process, journal

UNITS_PER_KB_IN_A_TRANSACTION = 2


def test_a_warm_two_line_post_costs_one_signature_two_round_trips_and_twenty_units(
    ministack, ministack_resources
):
    clients = ministack.new_clients()
    ledger = Ledger(ministack_resources.backend(clients))
    api = Client(in_process(ledger), ledger)
    api.transfer()
    sent = []

    def record(request, event_name, **_):
        sent.append((event_name.partition(".")[2], request.body))

    for client in (clients.dynamodb.client, clients.kms, clients.s3, clients.stepfunctions):
        client.meta.events.register("before-send", record)
    request = journal(journal_id=str(uuid.uuid4()), context={"order_id": "order-1001"})

    assert api.post("/ledger/post", request, key=str(uuid.uuid4())).ok

    calls, bodies = zip(*sent, strict=True)
    assert calls == ("dynamodb.BatchGetItem", "kms.Sign", "dynamodb.TransactWriteItems")
    items = [written(clients, action) for action in json.loads(bodies[-1])["TransactItems"]]
    units = sum(UNITS_PER_KB_IN_A_TRANSACTION * math.ceil(size(item) / 1024) for item in items)
    print(f"{len(items)} items of {sorted(map(size, items))} bytes: {units} write units")
    assert units <= 20


def written(clients, action):
    """The item as it is after a put or an update, which is what DynamoDB bills for."""
    if "Put" in action:
        return action["Put"]["Item"]
    where = {name: action["Update"][name] for name in ("TableName", "Key")}
    return clients.dynamodb.client.get_item(**where)["Item"]


def size(item):
    """A number is counted by its digits, which is more than DynamoDB counts."""
    values = (value for attribute in item.values() for value in attribute.values())
    return sum(len(text.encode()) for text in [*item, *values])
