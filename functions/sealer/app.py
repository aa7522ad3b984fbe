"""Seals the log of each tenant that has new events in the table's stream."""

from counterfoil.aws import layout
from counterfoil.aws.functions import BackgroundFunction, LambdaEvent
from counterfoil.aws.table import ItemKey
from counterfoil.background import runner
from counterfoil.service.ledger import Ledger


@BackgroundFunction
def handler(ledger: Ledger, event: LambdaEvent) -> None:
    keys = (ItemKey.of(record["dynamodb"]["Keys"]) for record in event["Records"])
    for tenant in set(map(layout.namespace_of, keys)):
        runner.seal(ledger, tenant)
