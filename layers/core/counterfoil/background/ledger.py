"""Upkeep of the books: expired holds, running totals, period closes and old downloads."""

from counterfoil.service import downloads, periods, totals
from counterfoil.service.duties import Follower, Sweep
from counterfoil.service.ledger import Ledger

JOBS = [periods.JOB]
DUTIES = [
    Sweep("expire holds", Ledger.expire_holds),
    Sweep("clear downloads", downloads.clear),
    Follower("totals", totals.keep_up),
]
