"""BAI2.

The `bai2` package gives the table of type codes. Its parser is not used: it never returns from a
file that ends inside an account, and refuses the codes that banks define for themselves.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date

from bai2.constants import TypeCodes  # type: ignore[import-untyped]

from counterfoil.domain.money import AMOUNT_DIGITS, Money
from counterfoil.statements import amounts, building, dates
from counterfoil.statements.findings import Warnings, at_line, quoted, refusal, within
from counterfoil.statements.limits import MAX_LINE_LENGTH
from counterfoil.statements.model import Category, Entry, Options, Statement
from counterfoil.statements.text import Text

_MAY_FOLLOW = {
    "": {"01"},
    "01": {"02", "99"},
    "02": {"03", "98"},
    "03": {"16", "49"},
    "16": {"16", "49"},
    "49": {"03", "98"},
    "98": {"02", "99"},
    "99": {"01"},
}
_RECORD = re.compile(r"(01|02|03|16|49|88|98|99),")
# Some banks put all records on one line.
_NEXT_RECORD = re.compile(r"(?<=/)\s*(?=(?:02|03|49|88|98|99),|16,\d{3},)")
_INTEGER = re.compile(rf"[+-]?\d{{1,{AMOUNT_DIGITS}}}", re.ASCII)
_OPENING, _CLOSING, _NOT_MONEY = "010", "015", "890"
_NOT_FOR_BOOKING = {"2": "a deletion", "4": "a test"}
_CATEGORIES = {
    **dict.fromkeys(("661", "698"), Category.FEE),
    **dict.fromkeys(("354", "654"), Category.INTEREST),
    **dict.fromkeys(("252", "552"), Category.REVERSAL),
}


@dataclass(slots=True)
class _Record:
    line: int
    code: str
    pieces: list[str]
    """The record and its continuations."""

    def fields(self) -> Iterator[str]:
        # A slash ends a field. Free text has none, and goes on in the next line.
        ended = (p[:-1] + "," if p.endswith("/") else p + "\n" for p in self.pieces)
        return iter("".join(ended)[:-1].split(","))


@dataclass(slots=True)
class _Account:
    number: str
    currency: str
    balances: dict[str, Money]
    control_total: int


@dataclass(frozen=True, slots=True)
class _Group:
    day: date
    currency: str
    status: str


def read(text: Text, options: Options, warnings: Warnings) -> list[Statement]:
    shelf = building.Shelf()
    for record in _in_order(_records(text)):
        fields = record.fields()
        with at_line(record.line):
            if record.code == "02":
                group = _group(fields, options)
                if kind := _NOT_FOR_BOOKING.get(group.status):
                    warnings.add(f"the group is marked as {kind}, and is left out", record.line)
            elif record.code in ("01", "98", "99") or group.status in _NOT_FOR_BOOKING:
                continue
            elif record.code == "03":
                account = _account(fields, group)
            elif record.code == "49":
                _check_total(account, _take(fields), record.line, warnings)
                opening, closing = map(account.balances.get, (_OPENING, _CLOSING))
                shelf.close(account.currency, account.number, opening, closing)
            elif (code := _take(fields)) == _NOT_MONEY:
                warnings.add("a notice without an amount is left out", record.line)
            else:
                entry = _entry(code, fields, group.day, account.currency)
                account.control_total += abs(entry.amount.cents)
                shelf.add(entry)
    return shelf.statements


def _records(text: Text) -> Iterator[_Record]:
    current, length = None, 0
    for number, line in enumerate(text.lines(), 1):
        line = line.strip(" \t\n\x00\x1a\xa0")
        for piece in _NEXT_RECORD.split(line) if line.startswith("01,") else filter(None, [line]):
            start = _RECORD.match(piece)
            if start and start[1] != "88":
                if current:
                    yield current
                current, length = _Record(number, start[1], [piece[3:]]), 0
            elif start and current:
                length += len(piece)
                within(length, MAX_LINE_LENGTH, "characters in one record")
                current.pieces.append(piece[3:])
            else:
                raise refusal(number, f"{quoted(piece)} is not a BAI2 record")
    if current:
        yield current


def _in_order(records: Iterator[_Record]) -> Iterator[_Record]:
    last = _Record(1, "", [])
    for record in records:
        if record.code not in _MAY_FOLLOW[last.code]:
            wanted = " or ".join(sorted(_MAY_FOLLOW[last.code]))
            raise refusal(record.line, f"record {record.code} stands where {wanted} belongs")
        last = record
        yield record
    if last.code != "99":
        raise refusal(last.line, "the file is cut short: it does not end with record 99")


def _group(fields: Iterator[str], options: Options) -> _Group:
    _, _, status, day, _, currency = (_take(fields) for _ in range(6))
    parts = re.fullmatch(r"(\d\d|\d{4})(\d\d)(\d\d)", day, re.ASCII)
    as_of = dates.calendar_day(*parts.groups()) if parts else None
    if as_of is None:
        raise ValueError(f"{quoted(day)} is not a date like 250310")
    # The standard makes dollars the default.
    return _Group(as_of, amounts.currency_code(currency, options.currency or "USD"), status)


def _account(fields: Iterator[str], group: _Group) -> _Account:
    number = _take(fields)
    account = _Account(number, amounts.currency_code(_take(fields), group.currency), {}, 0)
    for code in map(str.strip, fields):
        if not code:  # Some banks put a comma after a line's last summary.
            continue
        if not re.fullmatch(r"\d{3}", code):
            raise ValueError(f"{quoted(code)} is not a type code")
        amount, _ = _take(fields), _take(fields)
        _skip_funds(fields)
        if amount:
            account.balances[code] = Money(_integer(amount), account.currency)
            account.control_total += _integer(amount)
    return account


def _entry(code: str, fields: Iterator[str], day: date, currency: str) -> Entry:
    cents = _integer(_take(fields))
    if cents < 0:
        raise ValueError("a BAI2 entry takes its sign from its type code, but this one has a minus")
    _skip_funds(fields)
    banks, own = _take(fields), next(fields, "")
    # Text in a continuation is joined to whichever field the record stopped in.
    own, _, words = own.partition("\n")
    known = TypeCodes.get(code)
    reference, others = building.references(own, banks)
    words = ",".join([words, *fields]).strip(", \n")
    return Entry(
        booked=day,
        amount=Money(cents if _is_credit(code) else -cents, currency),
        description=building.description(words or (known.description if known else None)),
        reference=reference,
        other_references=others,
        category=_CATEGORIES.get(code),
    )


def _is_credit(code: str) -> bool:
    number = int(code) if re.fullmatch(r"\d{3}", code, re.ASCII) else 0
    if 100 <= number < 400 or 920 <= number < 960:
        return True
    if 400 <= number < 700 or number >= 960:
        return False
    known = TypeCodes.get(code)
    side = known.transaction.value if known and known.transaction else None
    if side not in ("credit", "debit"):
        raise ValueError(f"the type code {quoted(code)} is neither a credit nor a debit")
    return bool(side == "credit")


def _skip_funds(fields: Iterator[str]) -> None:
    """Pass over when the money becomes available, which takes a varying number of fields."""
    kind = _take(fields).upper()
    if kind not in ("", "Z", "0", "1", "2", "S", "V", "D"):
        raise ValueError(f"{quoted(kind)} is not a funds type")
    count = 2 * _integer(_take(fields)) if kind == "D" else {"S": 3, "V": 2}.get(kind, 0)
    for _ in zip(range(count), fields, strict=False):
        pass


def _check_total(account: _Account, stated: str, line: int, warnings: Warnings) -> None:
    if stated and _integer(stated) != account.control_total:
        warnings.add(
            f"the control total is {int(stated)}, but the account's amounts add up to "
            f"{account.control_total}",
            line,
        )


def _take(fields: Iterator[str]) -> str:
    return next(fields, "").strip()


def _integer(text: str) -> int:
    if not _INTEGER.fullmatch(text):
        raise ValueError(f"{quoted(text)} is not a whole number of minor units")
    return int(text)
