"""Duties: work that recurs for each tenant. Any run may be repeated, or overlap another."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from functools import partial
from typing import TypeAlias

from counterfoil.domain import instants
from counterfoil.service import tenants
from counterfoil.service.books import Books
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger

MAX_MISSED_DAYS = 7
"""How many days a daily duty catches up on, as after a laptop was switched off."""

_DAY = timedelta(days=1)


@dataclass(frozen=True)
class Sweep:
    """Runs every minute on AWS, and every few seconds locally."""

    name: str
    run: Callable[[Ledger, str], object]


@dataclass(frozen=True)
class Follower:
    """Runs when a tenant's sealed log has grown, and with each sweep. It keeps its own cursor."""

    name: str
    run: Callable[[Ledger, str], bool]
    """Does a bounded page of work, and says whether there is more."""


@dataclass(frozen=True)
class Daily:
    """Runs once for each day that has ended in UTC, and is given that day."""

    name: str
    run: Callable[[Ledger, str, date], object]


Duty: TypeAlias = Sweep | Follower | Daily


@dataclass(frozen=True, slots=True)
class _Done:
    duty: str
    through: date


_DONE = Kind("daily_duty", _Done, id=lambda done: done.duty, logged=False)


def catch_up(ledger: Ledger, tenant: str, duty: Daily) -> None:
    """Run a daily duty for each day that it has not finished, oldest first."""
    books = ledger.read(tenant)
    today = instants.to_datetime(books.now).date()
    if done := books.find(_DONE, duty.name):
        day = done.through + _DAY
    else:
        day = min(instants.to_datetime(tenants.get(books).created_at).date(), today - _DAY)
    day = max(day, today - MAX_MISSED_DAYS * _DAY)
    while day < today:
        duty.run(ledger, tenant, day)
        ledger.tidy(tenant, partial(_record, _Done(duty.name, day)))
        day += _DAY


def _record(done: _Done, books: Books) -> None:
    before = books.find(_DONE, done.duty)
    if before is None or before.through < done.through:
        books.keep(_DONE(done))
