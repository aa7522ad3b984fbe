"""Seals the log of each tenant that has new events in the table's stream."""

from functools import partial

from counterfoil.aws import layout
from counterfoil.aws.functions import BackgroundFunction, LambdaEvent
from counterfoil.aws.table import ItemKey
from counterfoil.background import runner
from counterfoil.domain.errors import Unavailable
from counterfoil.service.ledger import Ledger


@BackgroundFunction
def handler(ledger: Ledger, event: LambdaEvent) -> None:
    keys = (ItemKey.of(record["dynamodb"]["Keys"]) for record in event["Records"])
    tenants = set(map(layout.namespace_of, keys))
    outcomes = [runner.attempt("seal", t, partial(runner.seal, ledger, t)) for t in tenants]
    if not all(outcomes):
        raise Unavailable("a tenant's log was not sealed")
