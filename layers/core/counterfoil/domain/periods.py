"""Closed periods: no journal takes effect in one, and a close only moves forward."""

from counterfoil.domain.errors import Invalid, Refused
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Journal


def check_open(journal: Journal, closed_through: Instant | None) -> None:
    if closed_through is not None and journal.ts <= closed_through:
        raise Refused(
            f"ts is {journal.ts}, but the books are closed through {closed_through}; "
            "date the journal after that",
            code="PERIOD_CLOSED",
            closed_through=closed_through,
        )


def check_close(through: Instant, closed_through: Instant | None, now: Instant) -> None:
    # A close cannot be undone, so one dated ahead would stop every posting until that day.
    if through >= now:
        raise Invalid(
            f"through_ts is {through}, which has not passed yet; close a period that has ended",
            field="through_ts",
        )
    if closed_through is not None and through < closed_through:
        raise Refused(
            f"the books are already closed through {closed_through}; a close only moves forward",
            code="PERIOD_CLOSED",
            closed_through=closed_through,
        )
