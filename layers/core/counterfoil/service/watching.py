"""The scheduled check of what is new in a log. It keeps its place between runs."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import timedelta

from counterfoil.audit.findings import Report
from counterfoil.domain import instants
from counterfoil.domain.instants import Instant
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.ports import Conflict
from counterfoil.service.verification.recent import Place, verify_new

TURN_SECONDS = 15.0
"""How long one run goes on starting pages. The next run takes up the rest."""
REPORT_AGAIN = timedelta(seconds=50)
"""A log that failed is checked again after this, which keeps its alarm raised."""


@dataclass(frozen=True, slots=True)
class Watch:
    place: Place = field(default_factory=Place)
    failed_at: Instant | None = None


_ONLY = "log"
WATCHES = Kind("verified_place", Watch, id=lambda _: _ONLY, logged=False)


def check(ledger: Ledger, tenant: str) -> Report | None:
    """Verify what was sealed since the last run. Returns the report if it has problems."""
    books, until = ledger.read(tenant), ledger.clock.elapsed() + TURN_SECONDS
    watch = books.find(WATCHES, _ONLY) or Watch()
    if watch.failed_at and books.now < instants.shifted(watch.failed_at, REPORT_AGAIN):
        return None

    step = verify_new(ledger, tenant, watch.place)
    while step.more and ledger.clock.elapsed() < until:
        step = verify_new(ledger, tenant, step.place)
    if not step.report.ok:
        ledger.meter("VerificationFailures", step.report.problem_count)

    after = replace(watch, place=step.place, failed_at=None if step.report.ok else books.now)
    if after != watch:
        # A run that overlapped this one has saved a place that is as good.
        with suppress(Conflict):
            books.keep(WATCHES(after))
    return None if step.report.ok else step.report
