"""Runs the sweep each minute, and the daily duties."""

from counterfoil.aws.functions import BackgroundFunction, LambdaEvent
from counterfoil.background import runner
from counterfoil.service.ledger import Ledger

DUTIES = {"sweep": runner.sweep, "daily": runner.daily}


@BackgroundFunction
def handler(ledger: Ledger, event: LambdaEvent) -> None:
    DUTIES[event["duties"]](ledger)
