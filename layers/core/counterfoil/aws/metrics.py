"""The ledger's metrics as log lines in CloudWatch's embedded format, which costs no call."""

import os
from collections.abc import Iterator
from contextlib import contextmanager

from aws_lambda_powertools.metrics import EphemeralMetrics, MetricUnit

NAMESPACE = "Counterfoil"

_UNITS = {"SealingLag": MetricUnit.Seconds}


class CloudWatchMeter:
    def __init__(self) -> None:
        self._metrics = EphemeralMetrics(namespace=NAMESPACE)
        self._metrics.set_default_dimensions(Stack=os.environ["COUNTERFOIL_STACK"])

    def __call__(self, name: str, value: float) -> None:
        self._metrics.add_metric(name, _UNITS.get(name, MetricUnit.Count), value)

    @contextmanager
    def invocation(self) -> Iterator[None]:
        """Write what was measured when the block ends, since nothing runs after the answer."""
        try:
            yield
        finally:
            if self._metrics.metric_set:
                self._metrics.flush_metrics()
