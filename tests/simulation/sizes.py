"""Pages, tiles and steps of a few records, so that a short run crosses their edges."""

from contextlib import ExitStack, contextmanager
from unittest import mock

from counterfoil.service import (
    accounts,
    books,
    lanes,
    leaf_indexes,
    periods,
    proving,
    reports,
    sealed,
    sealing,
    tiles,
    totals,
)
from counterfoil.service.exports import packing
from counterfoil.service.verification import recent

SMALL = (
    [(module, "READ_AHEAD", 4) for module in (accounts, books, lanes, reports, sealing)],
    [(tiles, "HEIGHT", 2), (tiles, "WIDTH", 4), (leaf_indexes, "PAGE", 3)],
    [(sealing, "MAX_RUN", 5), (sealed, "EVENTS_AT_A_TIME", 5), (recent, "EVENTS_PER_CALL", 5)],
    [(totals, "MAX_PASS_LINES", 12), (totals, "PAGES_PER_COMMIT", 15)],
    [(proving, "PAGE", 60), (periods, "ACCOUNTS_PER_STEP", 3)],
    [(packing, "PAGE_BYTES", 8000), (packing, "PAGE_LEAVES", 8)],
)
SHRINKING = 0.35


@contextmanager
def some_small(chance):
    with ExitStack() as stack:
        for group in SMALL:
            if chance.random() < SHRINKING:
                for setting in group:
                    stack.enter_context(mock.patch.object(*setting))
        yield
