"""Starting again after a conflict: with jitter, and not for ever."""

from collections.abc import Callable
from typing import TypeVar

from counterfoil.domain.errors import Unavailable
from counterfoil.service.clock import Clock
from counterfoil.service.ports import Conflict

T = TypeVar("T")

MAX_ATTEMPTS = 40
PATIENCE_SECONDS = 10.0
"""No attempt starts later than this, which leaves room within the gateway's 30 seconds."""
FIRST_PAUSE_SECONDS = 0.002
LONGEST_PAUSE_SECONDS = 0.4


def retrying(clock: Clock, attempt: Callable[[], T]) -> T:
    deadline = clock.elapsed() + PATIENCE_SECONDS
    for number in range(MAX_ATTEMPTS):
        try:
            return attempt()
        except Conflict:
            if clock.elapsed() > deadline:
                break
            # The first conflict is most often a remembered lane head, which waiting cannot mend.
            if number:
                ceiling = min(FIRST_PAUSE_SECONDS * 2**number, LONGEST_PAUSE_SECONDS)
                clock.sleep(clock.chance.uniform(0, ceiling))
    raise Unavailable("too many requests are changing the same records; send this one again")
