"""A reader's options, from the text that a command line or a query string gives."""

import re

from counterfoil.domain import currencies
from counterfoil.domain.errors import Invalid
from counterfoil.statements.findings import option_name, quoted
from counterfoil.statements.model import DateOrder, Options
from counterfoil.statements.tables.headers import Role
from counterfoil.statements.text import character_set

_MARKS = {"point": ".", ".": ".", "comma": ",", ",": ","}
# A header may itself contain a comma, so only one that comes before "role=" separates.
_NEXT_PAIR = re.compile(r",(?=\s*\w+\s*=)")


def parse(
    *,
    currency: str | None = None,
    date_order: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    columns: str | None = None,
) -> Options:
    try:
        code = currencies.parse(currency) if currency else None
    except ValueError:
        raise _wrong("currency", currency, "a code such as USD") from None
    if date_order and date_order.lower() not in list(DateOrder):
        raise _wrong("date_order", date_order, "dmy, mdy or ymd")
    if decimal and decimal.lower() not in _MARKS:
        raise _wrong("decimal", decimal, "point or comma")
    if encoding and not character_set(encoding):
        raise _wrong("encoding", encoding, "a character set such as cp1250")
    return Options(
        currency=code,
        date_order=DateOrder(date_order.lower()) if date_order else None,
        decimal=_MARKS[decimal.lower()] if decimal else None,
        encoding=character_set(encoding) if encoding else None,
        columns=_columns(columns) if columns else {},
    )


def _columns(text: str) -> dict[str, str]:
    mapping = {}
    for pair in _NEXT_PAIR.split(text):
        role, equals, header = pair.partition("=")
        role = role.strip().lower()
        if not equals or role not in list(Role) or role in mapping:
            wanted = (
                f"pairs like date=Posted,amount=Sum, with each of {', '.join(Role)} at most once"
            )
            raise _wrong("columns", pair, wanted)
        mapping[role] = header.strip()
    return mapping


def _wrong(option: str, value: str | None, wanted: str) -> Invalid:
    return Invalid(f"{option_name(option)} has {quoted(value)}; give {wanted}", option=option)
