"""Lambda handlers: the stack's back end, joined to some routes or to some background work."""

from collections.abc import Callable, Mapping
from typing import Any

from aws_lambda_powertools.logging.utils import copy_config_to_registered_loggers

from counterfoil.api import logs
from counterfoil.api.resolver import Api
from counterfoil.api.routes import Routes
from counterfoil.aws.backend import from_environment
from counterfoil.aws.clients import IN_A_REQUEST, IN_THE_BACKGROUND, Patience
from counterfoil.aws.metrics import CloudWatchMeter
from counterfoil.service.ledger import Ledger

LambdaEvent = Mapping[str, Any]


class HttpFunction:
    """Serves these routes behind the HTTP API."""

    def __init__(self, *groups: Routes) -> None:
        self._meter = CloudWatchMeter()
        self.api = Api(_ledger(IN_A_REQUEST, self._meter), groups)

    def __call__(self, event: LambdaEvent, context: object) -> dict[str, Any]:
        # The gateway decodes every escape in a path except that of "%" itself.
        decoded = {**event, "rawPath": event["rawPath"].replace("%25", "%")}
        with self._meter.invocation():
            return self.api(decoded, context)


class BackgroundFunction:
    """Runs `work` on each event from the stream, a schedule or the state machine."""

    def __init__(self, work: Callable[[Ledger, LambdaEvent], object]) -> None:
        self._work = work
        self._meter = CloudWatchMeter()
        self._ledger = _ledger(IN_THE_BACKGROUND, self._meter)

    def __call__(self, event: LambdaEvent, context: object) -> object:
        with self._meter.invocation():
            try:
                return self._work(self._ledger, event)
            except Exception as error:  # noqa: BLE001  # Lambda would log its text
                logs.fault("background work failed", error)
                raise RuntimeError(f"{type(error).__name__}; the log says where") from None


def _ledger(patience: Patience, meter: CloudWatchMeter) -> Ledger:
    copy_config_to_registered_loggers(logs.logger, include={"counterfoil.aws.clients"})
    return Ledger(from_environment(patience), meter=meter)
