"""A clock that a test can move."""

from datetime import timedelta

from counterfoil.domain import instants
from counterfoil.service.clock import Clock


class MovableClock(Clock):
    """Runs with real time, some way ahead of it or behind."""

    def __init__(self):
        self.ahead = timedelta()

    def advance(self, **span):
        self.ahead += timedelta(**span)

    def now(self):
        return instants.shifted(super().now(), self.ahead)

    def elapsed(self):
        return super().elapsed() + max(self.ahead.total_seconds(), 0)

    def later(self, **span):
        return instants.shifted(self.now(), timedelta(**span))
