"""Holds: lines that count against guards until they are captured, voided or expire."""

from dataclasses import dataclass, field, replace
from enum import StrEnum

from counterfoil.domain.errors import Invalid, Refused
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Journal, Line, check_lines
from counterfoil.domain.values import JsonObject


class Status(StrEnum):
    PENDING = "pending"
    CAPTURED = "captured"
    VOIDED = "voided"
    EXPIRED = "expired"


@dataclass(frozen=True, slots=True)
class Hold:
    hold_id: str
    entries: tuple[Line, ...]
    created_at: Instant
    expires_at: Instant
    context: JsonObject = field(default_factory=dict)
    status: Status = Status.PENDING
    journal_id: str | None = None

    def lapsed(self, now: Instant) -> bool:
        """Whether it has run out without that being recorded yet."""
        return self.status is Status.PENDING and self.expires_at <= now

    def at(self, now: Instant) -> "Hold":
        return replace(self, status=Status.EXPIRED) if self.lapsed(now) else self


def place(
    hold_id: str, entries: tuple[Line, ...], expires_at: Instant, context: JsonObject, now: Instant
) -> Hold:
    check_lines(entries)
    if expires_at <= now:
        raise Invalid(f"expires_at is {expires_at}; send a time to come", field="expires_at")
    return Hold(hold_id, entries, now, expires_at, context)


def capture(
    hold: Hold, amount_cents: int | None, journal_id: str, now: Instant
) -> tuple[Hold, Journal]:
    _check_pending(hold, now)
    entries = hold.entries
    if amount_cents is not None:
        if len(entries) != 2:
            raise Invalid(
                f"amount_cents applies to a hold of two lines, and this has {len(entries)}; "
                "leave it out to capture the whole",
                field="amount_cents",
            )
        if amount_cents > entries[0].amount_cents:
            raise Invalid(
                f"amount_cents is {amount_cents}, but only {entries[0].amount_cents} is held",
                field="amount_cents",
            )
        entries = tuple(replace(line, amount_cents=amount_cents) for line in entries)
    captured = replace(hold, status=Status.CAPTURED, journal_id=journal_id)
    return captured, Journal(journal_id, entries, now, {"hold_id": hold.hold_id} | hold.context)


def void(hold: Hold, now: Instant) -> Hold:
    _check_pending(hold, now)
    return replace(hold, status=Status.VOIDED)


def _check_pending(hold: Hold, now: Instant) -> None:
    status = hold.at(now).status
    if status is not Status.PENDING:
        raise Refused(
            f"hold {hold.hold_id} is {status}, not pending", code="HOLD_NOT_PENDING", status=status
        )
