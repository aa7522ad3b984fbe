"""Reversals: a journal is undone by its mirror, once, unless something depends on it."""

from dataclasses import dataclass, replace

from counterfoil.domain.errors import Refused
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Journal, mirrored


@dataclass(frozen=True, slots=True)
class Standing:
    """What has happened to a journal since it was posted."""

    journal_id: str
    reversed_by: str | None = None
    needed_by: str | None = None
    """The first thing that came to depend on it, such as `invoice INV-1`."""


def reverse(
    journal: Journal, standing: Standing, mirror_id: str, reason: str, now: Instant
) -> tuple[Standing, Journal]:
    _check_standing(standing)
    if dependant := journal.owner or standing.needed_by:
        raise Refused(
            f"journal {journal.journal_id} cannot be reversed: {dependant} depends on it",
            code="NOT_REVERSIBLE",
        )
    # Dated before its journal, a mirror would show in reports as a movement that nobody made.
    ts = max(now, journal.ts)
    mirror = Journal(
        mirror_id, mirrored(journal.entries), ts, {"reason": reason}, reverses=journal.journal_id
    )
    return replace(standing, reversed_by=mirror_id), mirror


def depend_on(standing: Standing, dependant: str) -> Standing:
    _check_standing(standing)
    return replace(standing, needed_by=standing.needed_by or dependant)


def _check_standing(standing: Standing) -> None:
    if standing.reversed_by:
        raise Refused(
            f"journal {standing.journal_id} was already reversed by {standing.reversed_by}",
            code="ALREADY_REVERSED",
            reversed_by=standing.reversed_by,
        )
