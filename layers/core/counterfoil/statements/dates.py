"""Dates and times as banks and spreadsheets spell them."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta, timezone

from counterfoil.domain import instants
from counterfoil.domain.instants import Instant
from counterfoil.statements.findings import Unclear, quoted, refusal
from counterfoil.statements.model import DateOrder
from counterfoil.statements.text import folded

_YEARS = range(1900, 2200)
_LONGEST = 60
_MONTH_NAMES = (
    "january januar janner janvier enero gennaio januari janeiro",
    "february februar fevrier febrero febbraio februari fevereiro",
    "march marz maerz mrz mars marzo maart mrt marco",
    "april avril abril aprile",
    "may mai mayo maggio mei maio maj",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august aout agosto augustus augusti",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember decembre diciembre dicembre dezembro",
)
_MONTHS = {
    name[:length]: month
    for month, names in enumerate(_MONTH_NAMES, 1)
    for name in names.split()
    for length in range(3, len(name) + 1)
    if name[:length] != "jui"
}
# Only abbreviations with one meaning: CST and IST, for two, have several.
_ZONE_HOURS = {
    "Z": 0, "UTC": 0, "GMT": 0, "WET": 0, "WEST": 1, "BST": 1, "CET": 1, "MEZ": 1, "CEST": 2,
    "MESZ": 2, "EET": 2, "EEST": 3, "SGT": 8, "HKT": 8, "JST": 9, "AEST": 10, "AEDT": 11,
    "BRT": -3, "EDT": -4, "EST": -5, "CDT": -5, "MDT": -6, "MST": -7, "PDT": -7, "PST": -8,
}  # fmt: skip
_OFFSET = re.compile(r"(?:UTC|GMT)? ?([+-])(1[0-4]|0?\d):?([0-5]\d)?", re.ASCII)
_CLOCK = re.compile(
    r"(?:^|[T ,]+)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d+))?)? ?(?:([AP])\.?M\b\.?)? ?([\w +:/-]*)$",
    re.ASCII | re.IGNORECASE,
)
_NUMERIC = re.compile(r"(\d{1,4}) ?[-/. 年] ?(\d\d?) ?[-/. 月] ?(\d{1,4})[.日]?", re.ASCII)
_COMPACT = re.compile(r"((?:19|20)\d\d)(\d\d)(\d\d)(?:\d{6})?(?:\.0)?", re.ASCII)
_SERIAL = re.compile(r"([2-6]\d{4})(?:[.,]\d+)?", re.ASCII)
_SERIAL_ZERO = date(1899, 12, 30)
_FILLER = re.compile(
    r"(?<=\d)(?:st|nd|rd|th|er)\b|\b(?:de|of)\b|^(?:mon|tue|wed|thu|fri|sat|sun)\w*"
)


@dataclass(frozen=True, slots=True)
class Stamp:
    """A date as written, with the day that it means in each order that could be meant."""

    written: str
    days: dict[DateOrder | None, date]
    """Under `None` alone if the spelling fixes the order."""
    dotted: bool = False

    def day(self, orders: Iterable[DateOrder]) -> date:
        if None in self.days:
            return self.days[None]
        readings = {order: self.days[order] for order in orders if order in self.days}
        if not readings:
            raise Unclear(f"{quoted(self.written)} is not in that order", "date_order", "anew")
        # No country that writes dates with dots puts the month first.
        if self.dotted and DateOrder.DMY in readings:
            return readings[DateOrder.DMY]
        days = sorted(set(readings.values()))
        if len(days) > 1:
            cause = f"{quoted(self.written)} may be {' or '.join(map(str, days))}"
            raise Unclear(cause, "date_order", f"to {' or '.join(readings)}")
        return days[0]


def split_clock(written: str) -> tuple[str, str]:
    """The date and the time of day, which may be empty."""
    clock = _CLOCK.search(written) if ":" in written and len(written) <= _LONGEST else None
    return (written[: clock.start()], clock[0].lstrip("Tt ,")) if clock else (written, "")


def stamp(written: str) -> Stamp | None:
    """`None` for what is not a date, or not one in the calendar."""
    if len(written) > _LONGEST:
        return None
    text = unicodedata.normalize("NFKC", written).strip("' ")
    readings: dict[DateOrder | None, date | None]
    if match := _NUMERIC.fullmatch(text):
        first, second, third = match.groups()
        if len(first) == 4:
            readings = {None: calendar_day(first, second, third)}
        else:
            readings = {
                DateOrder.DMY: calendar_day(third, second, first),
                DateOrder.MDY: calendar_day(third, first, second),
                DateOrder.YMD: calendar_day(first, second, third),
            }
    elif compact := _COMPACT.fullmatch(text):
        readings = {None: calendar_day(*compact.groups())}
    elif serial := _SERIAL.fullmatch(text):
        readings = {None: _SERIAL_ZERO + timedelta(days=int(serial[1]))}
    else:
        readings = {None: _with_month_name(text)}
    days = {order: day for order, day in readings.items() if day}
    return Stamp(written, days, dotted="." in text) if days else None


def possible_orders(
    stamps: Iterable[tuple[int, Stamp]], chosen: DateOrder | None
) -> list[DateOrder]:
    """The orders in which every date of a file is a day of the calendar."""
    orders = [chosen] if chosen else list(DateOrder)
    for line, found in stamps:
        if None in found.days:
            continue
        # With two digits the year comes first only between dashes, as in 25-03-14.
        allowed = [
            o for o in found.days if o is not DateOrder.YMD or chosen or "-" in found.written
        ]
        left = [order for order in orders if order in allowed]
        if not left:
            cause = f"{quoted(found.written)} is not a date in the order {' or '.join(orders)}"
            raise refusal(line, Unclear(cause, "date_order", "to one that fits all the dates"))
        orders = left
    return orders


def calendar_day(year: str, month: str, day: str) -> date | None:
    """A year of two digits is from 1970 to 2069."""
    number = int(year)
    if len(year) == 2:
        number += 1900 if number >= 70 else 2000
    try:
        return date(number, int(month), int(day)) if number in _YEARS and len(day) <= 2 else None
    except ValueError:
        return None


def instant(day: date, clock: str, zone: str = "") -> Instant | None:
    """The exact time, if `clock` is a time of day and it or `zone` gives the offset."""
    match = _CLOCK.match(clock) if len(clock) <= _LONGEST else None
    offset = _offset((match[6] or zone).strip().upper()) if match else None
    if match is None or offset is None:
        return None
    hour = int(match[1]) % 12 + 12 * (match[5] in "Pp") if match[5] else int(match[1])
    micros = int((match[4] or "")[:6].ljust(6, "0"))
    try:
        of_day = time(hour, int(match[2]), int(match[3] or 0), micros)
    except ValueError:
        return None
    return instants.of(datetime.combine(day, of_day, timezone(offset)))


def _offset(zone: str) -> timedelta | None:
    if zone in _ZONE_HOURS:
        return timedelta(hours=_ZONE_HOURS[zone])
    match = _OFFSET.fullmatch(zone)
    if not match:
        return None
    offset = timedelta(hours=int(match[2]), minutes=int(match[3] or 0))
    return -offset if match[1] == "-" else offset


def _with_month_name(text: str) -> date | None:
    words = re.findall(r"[0-9]+|[^\W0-9]+", _FILLER.sub(" ", folded(text)))
    months = [_MONTHS[word] for word in words if word in _MONTHS]
    numbers = [word for word in words if word.isascii() and word.isdigit()]
    if (len(words), len(months), len(numbers)) != (3, 1, 2):
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return calendar_day(year, str(months[0]), day)
