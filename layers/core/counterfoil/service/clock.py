"""Time and chance, behind one object so that a test or a simulation can supply its own."""

import random
import time
from datetime import UTC, datetime

from counterfoil.domain import instants
from counterfoil.domain.instants import Instant


class Clock:
    chance: random.Random = random.SystemRandom()

    def now(self) -> Instant:
        return instants.of(datetime.now(UTC))

    def elapsed(self) -> float:
        """Seconds since some fixed moment. Unlike `now`, it never steps back."""
        return time.monotonic()

    def sleep(self, seconds: float) -> None:
        time.sleep(seconds)

    def new_id(self, prefix: str) -> str:
        """A random id such as `jrn_3f9c…`, with 20 hex digits."""
        return f"{prefix}_{self.chance.getrandbits(80):020x}"
