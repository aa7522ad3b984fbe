"""Times. An `Instant` is UTC text of one fixed width, so it sorts, stores and hashes as it is."""

import re
from datetime import UTC, datetime, timedelta
from typing import NewType

Instant = NewType("Instant", str)

EARLIEST = Instant("0001-01-01T00:00:00.000Z")
LATEST = Instant("9999-12-31T23:59:59.999Z")
TICK = timedelta(milliseconds=1)

_DATE = re.compile(r"\d{4}-\d\d-\d\d", re.ASCII)
_TIME = re.compile(
    r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d(?::\d\d(?:\.\d{1,12})?)?(?P<offset>Z|[+-]\d\d(?::?\d\d)?)?",
    re.ASCII,
)


def of(moment: datetime) -> Instant:
    """An aware datetime as an instant. Anything finer than a millisecond is dropped."""
    return Instant(moment.astimezone(UTC).isoformat(timespec="milliseconds")[:-6] + "Z")


def to_datetime(instant: Instant) -> datetime:
    return datetime.fromisoformat(instant)


def shifted(instant: Instant, by: timedelta) -> Instant:
    """`instant + by`, held within the calendar's two ends."""
    try:
        return of(to_datetime(instant) + by)
    except OverflowError:
        return LATEST if by > timedelta() else EARLIEST


def parse(text: str, *, closing: bool = False) -> Instant:
    """Read a time with any offset. A bare date is its midnight in UTC, or its end if `closing`."""
    text = text.upper()
    if _DATE.fullmatch(text):
        text += "T23:59:59.999Z" if closing else "T00:00:00Z"
    match = _TIME.fullmatch(text)
    if not match:
        raise ValueError("send a time such as 2025-11-17T12:00:00Z, or a date such as 2025-11-17")
    if not match["offset"]:
        raise ValueError("it has no offset; end it with Z or an offset such as +02:00")
    try:
        return of(datetime.fromisoformat(text))
    except (ValueError, OverflowError):
        raise ValueError("there is no such time in the calendar") from None
