"""SWIFT MT940.

The `mt-940` package reads single fields. Its whole-file parser is not used: it merges entries that
have no type code, names no line, and logs the text of a field that it cannot read.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

import mt940
from mt940 import processors

from counterfoil.domain.money import Money
from counterfoil.statements import amounts, building
from counterfoil.statements.findings import Warnings, at_line, quoted, within
from counterfoil.statements.limits import MAX_ENTRIES, MAX_LINE_LENGTH
from counterfoil.statements.model import Category, Entry, Options, Statement
from counterfoil.statements.text import Text, clean

_TAG = re.compile(
    r"(?:[\s\x01\x03]|-?\}|\{[1-5S]:(?:[^{}]|\{[^{}]*\})*\})*+(?:\{4:\s*)?"
    r":(13|20|21|25|28|34|6[0-5]|86|90|NS)[A-Z]?:",
    re.IGNORECASE,
)
_REST_OF_TIME = re.compile(r":[0-5]\d:[0-5]\d(?!\d)")
_END = re.compile(r"\s*-(\}.*|XXX)?[\s\x03]*")
_BALANCE = re.compile(r"([CD]) ?\d{6} ?([A-Z]{3})? ?(\d+[,.]?\d*)-?", re.ASCII | re.IGNORECASE)
_FIRST_POINT = re.compile(r"^([\d ]{6,10}[A-Za-z]{1,3} ?\d+)\.")
_SLASH_REFERENCE = re.compile(
    r"/(?:EREF|KREF|PREF|ROC|CDTRREF)/([^/]+(?:/(?![A-Z]{3,8}/|/)[^/]+)*)"
)
_WRAP_WIDTH = 65
# Dutch banks write these in place of a reference, to say that it is in the :86: field.
_POINTERS = {"EREF", "KREF", "MARF", "PREF", "KREF+"}
_WORD_KEYS = (
    "applicant_name",
    "deviate_applicant",
    "deviate_recipient",
    "posting_text",
    "purpose",
    "additional_purpose",
)
_REFERENCE_KEYS = ("end_to_end_reference", "customer_reference")
_CATEGORIES = {"CHG": Category.FEE, "COM": Category.FEE, "INT": Category.INTEREST}
_SETTINGS = mt940.models.Transactions(options=mt940.Options.all())
_STATEMENT_LINE = mt940.tags.Statement()
_DETAILS = mt940.tags.TransactionDetails()


@dataclass(slots=True)
class _Field:
    line: int
    tag: str
    lines: list[str]


@dataclass(slots=True)
class _Page:
    """A statement's fields, from its :20: to its closing balance."""

    line: int
    account: str | None = None
    opening: _Field | None = None
    closing: _Field | None = None
    movements: list[tuple[_Field, list[str]]] = field(default_factory=list)


def read(text: Text, options: Options, warnings: Warnings) -> list[Statement]:
    shelf = building.Shelf()
    for page in _pages(_fields(text)):
        opening = _balance(page.opening, options.currency)
        closing = _balance(
            page.closing, opening.currency if opening is not None else options.currency
        )
        known = opening if opening is not None else closing
        with at_line(page.line):
            currency = amounts.currency_code(
                known.currency if known is not None else None, options.currency
            )
        for movement, details in page.movements:
            with at_line(movement.line):
                shelf.add(_entry(movement.lines, details, currency))
        if closing is None:
            warnings.add("the statement has no closing balance, so it may be cut short", page.line)
        with at_line(page.line):
            shelf.close(currency, page.account, opening, closing)
    return shelf.statements


def _fields(text: Text) -> Iterator[_Field]:
    current, length = None, 0
    for number, line in enumerate(text.lines(), 1):
        tag = None if current and _continues_a_time(current, line) else _TAG.match(line)
        if current and (tag or _END.fullmatch(line)):
            yield current
            current = None
        if tag:
            current, length = _Field(number, tag[1].upper(), [_unpadded(line)[tag.end() :]]), 0
        elif current and line.strip():
            length += len(line)
            within(length, MAX_LINE_LENGTH, "characters in one field")
            current.lines.append(_unpadded(line))
    if current:
        yield current


def _unpadded(line: str) -> str:
    """One space at the end may stand between two words of a wrapped text. More are padding."""
    line = line.rstrip("\n")
    return line.rstrip() if line.endswith(("  ", "\t")) else line


def _continues_a_time(current: _Field, line: str) -> bool:
    """Whether text was wrapped inside a time such as 14:20:05, which then looks like a tag."""
    if current.tag != "86" or not _REST_OF_TIME.match(line):
        return False
    return bool(re.fullmatch(r"\D[0-2]\d", current.lines[-1][-3:].rjust(3)))


def _pages(fields: Iterator[_Field]) -> Iterator[_Page]:
    page = None
    for found in fields:
        if page is None:
            page = _Page(found.line)
        elif _starts_another(page, found.tag):
            yield page
            page = _Page(found.line, page.account)
        if found.tag == "25":
            page.account = found.lines[0]
        elif found.tag == "60":
            page.opening = found
        elif found.tag == "62":
            page.closing = found
        elif found.tag == "61":
            page.movements.append((found, []))
            within(len(page.movements), MAX_ENTRIES, "entries")
        elif found.tag in ("86", "NS") and page.movements and not page.closing:
            page.movements[-1][1].extend(found.lines)
    if page and (page.opening or page.closing or page.movements):
        yield page


def _starts_another(page: _Page, tag: str) -> bool:
    if tag in ("20", "25", "60"):
        return bool(page.opening or page.closing or page.movements)
    return tag in ("61", "62") and page.closing is not None


def _balance(found: _Field | None, fallback: str | None) -> Money | None:
    if found is None:
        return None
    with at_line(found.line):
        match = _BALANCE.fullmatch(clean(found.lines[0]).removesuffix("-}"))
        if not match:
            raise ValueError(f"{quoted(found.lines[0])} is not a balance like C250310EUR1234,56")
        currency = amounts.currency_code(match[2], fallback)
        balance = amounts.exactly(Decimal(match[3].replace(",", ".")), currency)
    return -balance if match[1] in "Dd" else balance


def _entry(lines: list[str], details: list[str], currency: str) -> Entry:
    head = _FIRST_POINT.sub(r"\1,", lines[0].strip())
    match = _STATEMENT_LINE.re.match(head)
    # Without a type code after it, nothing shows that the amount was read to its end.
    if not match or (not match["id"] and re.match(r"[ ']*[\d.,]", head[match.end("amount") :])):
        raise _not_an_entry(head)
    try:
        parts = processors.date_fixup_pre_processor(_SETTINGS, _STATEMENT_LINE, match.groupdict())
        values: dict[str, Any] = _STATEMENT_LINE(_SETTINGS, parts)
    except (ValueError, ArithmeticError):
        raise _not_an_entry(head) from None
    booked = values.get("entry_date") or values["date"]
    # The package cuts a reference at 16 characters, and many banks write longer ones.
    own, _, banks = head[match.start("customer_reference") :].partition("//")
    words, found = _details(details)
    reference, others = building.references(
        *found, None if own.strip() in _POINTERS else own, banks
    )
    reversal = match["status"][0] in "Rr"
    return Entry(
        booked=date(booked.year, booked.month, booked.day),
        amount=amounts.exactly(values["amount"].amount, currency),
        description=building.description(*words, *lines[1:]),
        reference=reference,
        other_references=others,
        category=Category.REVERSAL if reversal else _CATEGORIES.get((match["id"] or "")[1:]),
    )


def _details(lines: list[str]) -> tuple[list[str | None], list[str | None]]:
    """The words and the references of a :86: field."""
    joined = "".join(lines)
    within(len(joined), MAX_LINE_LENGTH, "characters in one field")
    if re.match(r"\d{3}\?\d\d", joined):
        raw = {"transaction_details": joined}
        parts = processors.transaction_details_post_processor(_SETTINGS, _DETAILS, raw, dict(raw))
        return [parts.get(key) for key in _WORD_KEYS], [parts.get(key) for key in _REFERENCE_KEYS]
    if not joined.startswith("/"):
        joined = "".join(line if len(line) == _WRAP_WIDTH else f"{line} " for line in lines)
    return [joined], _SLASH_REFERENCE.findall(joined)


def _not_an_entry(head: str) -> ValueError:
    return ValueError(f"{quoted(head)} is not an entry like 250310C77,10NTRFNONREF")
