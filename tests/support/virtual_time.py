"""Actors that take turns in virtual time. One runs until it sleeps, so a run can be repeated."""

import heapq
from datetime import timedelta
from itertools import count

from greenlet import getcurrent, greenlet

from counterfoil.domain import instants
from counterfoil.service.clock import Clock


class Timeline:
    def __init__(self):
        self.seconds = 0.0
        self._due = []
        self._ties = count()
        self._hub = getcurrent()

    def spawn(self, act, after=0.0):
        self._wake(greenlet(lambda *_: act(), self._hub), self.seconds + after)

    def sleep(self, seconds):
        until = self.seconds + seconds
        if self._due and self._due[0][0] <= until:
            self._wake(getcurrent(), until)
            self._hub.switch()
        self.seconds = until

    def run(self):
        """Until every actor has ended. An actor's exception ends the run and is raised here."""
        try:
            while self._due:
                self.seconds, _, actor = heapq.heappop(self._due)
                actor.switch()
        finally:
            # A suspended greenlet is never collected, and would keep its whole world alive.
            while self._due:
                self._due.pop()[2].throw()

    def _wake(self, actor, at):
        heapq.heappush(self._due, (at, next(self._ties), actor))


class VirtualClock(Clock):
    """One machine's clock. `ahead` is how many seconds it is wrong by."""

    def __init__(self, timeline, chance, start):
        self.chance = chance
        self.ahead = 0.0
        self._timeline = timeline
        self._start = start

    def now(self):
        return instants.of(self._start + timedelta(seconds=self._timeline.seconds + self.ahead))

    def elapsed(self):
        return self._timeline.seconds

    def sleep(self, seconds):
        self._timeline.sleep(seconds)
