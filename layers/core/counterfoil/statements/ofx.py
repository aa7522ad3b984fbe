"""OFX and QFX. Banks mix its SGML and XML forms, so one tolerant scanner reads both."""

import html
import itertools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from counterfoil.domain.errors import Invalid
from counterfoil.domain.money import Money
from counterfoil.statements import amounts, building, dates
from counterfoil.statements.findings import Warnings, at_line, quoted, refusal, within
from counterfoil.statements.limits import MAX_LINE_LENGTH, MAX_TAGS
from counterfoil.statements.markup import NO_DOCUMENT_TYPE
from counterfoil.statements.model import Category, Entry, Options, Statement
from counterfoil.statements.text import Text

# A tag or comment, and the text up to the next. A "<" that starts neither is text, as in "a < b".
_TOKEN = re.compile(
    r"<(?:!--.*?(?:-->|\Z)|(/?[A-Za-z][\w.]*+)\s*/?>|(!DOCTYPE|!ENTITY))"
    r"((?:[^<]++|<!\[CDATA\[.*?(?:\]\]>|\Z)|<(?!/?[A-Za-z][\w.]*+\s*/?>|!--|!DOCTYPE|!ENTITY))*+)",
    re.DOTALL | re.IGNORECASE,
)
_ESCAPE = re.compile(r"<!\[CDATA\[(.*?)(?:\]\]>|\Z)|&#?\w{1,8};", re.DOTALL)
_DATE = re.compile(
    r"(\d{4})-?(\d\d)-?(\d\d)(?:(\d\d)(\d\d)(\d\d)?(?:[.:]\d*)?)?\s*"
    r"(?:\[(?:([+-]?\d\d?)(\.\d+)?)?[^\]]*\])?",
    re.ASCII,
)
_STATEMENTS = {"STMTRS", "CCSTMTRS"}
_ENDS_ENTRY = {"STMTTRN", "/STMTTRN", "/BANKTRANLIST", "LEDGERBAL", "/STMTRS", "/CCSTMTRS"}
# Aggregates whose children have the same names as others' children.
_SCOPES = {"LEDGERBAL", "AVAILBAL", "CURRENCY", "ORIGCURRENCY", "STMTTRNP"}
_CATEGORIES = {"FEE": Category.FEE, "SRVCHG": Category.FEE, "INT": Category.INTEREST}


@dataclass(slots=True)
class _Aggregate:
    line: int
    values: dict[str, str] = field(default_factory=dict)

    def put(self, name: str, value: str, line: int) -> None:
        if name in ("TRNAMT", "DTPOSTED") and name in self.values:
            raise refusal(line, f"this entry has a second {name}; a <STMTTRN> may be missing")
        if value:
            self.values.setdefault(name, value)


def read(text: Text, options: Options, warnings: Warnings) -> list[Statement]:
    within(text.content.count(b"<"), MAX_TAGS, "tags")
    shelf = building.Shelf()
    for statement, entry in _aggregates(_scoped(_tokens(text), warnings)):
        with at_line((entry or statement).line):
            currency = amounts.currency_code(statement.values.get("CURDEF"), options.currency)
            if entry:
                shelf.add(_entry(entry, currency, options, warnings))
                continue
            written = statement.values.get("LEDGERBAL/BALAMT")
            closing = _amount(written, currency, options) if written else None
            shelf.close(currency, statement.values.get("ACCTID"), closing=closing)
    if not shelf.statements:
        raise Invalid("the file is OFX, but holds no bank or card statement (STMTRS or CCSTMTRS)")
    return shelf.statements


def _tokens(text: Text) -> Iterator[tuple[int, str, str]]:
    """Each tag with its line and the text that follows it."""
    line, rest = 1, ""
    for chunk in itertools.chain(text.chunks(), [""]):
        rest += chunk
        matches = list(_TOKEN.finditer(rest))
        position = 0
        # The last token may go on in the next chunk.
        for match in matches[:-1] if chunk else matches:
            line += rest.count("\n", position, match.start())
            position = match.start()
            if match[2]:
                raise refusal(line, NO_DOCUMENT_TYPE)
            if match[1]:
                yield line, match[1].upper(), _ESCAPE.sub(_unescaped, match[3]).strip()
        kept = matches[-1].start() if matches else 0
        line += rest.count("\n", position, kept)
        rest = rest[kept:]
        within(len(rest), MAX_LINE_LENGTH, "characters in one element")


def _unescaped(match: re.Match[str]) -> str:
    return html.unescape(match[0]) if match[1] is None else match[1]


def _scoped(
    tokens: Iterator[tuple[int, str, str]], warnings: Warnings
) -> Iterator[tuple[int, str, str]]:
    scope = ""
    for line, tag, value in tokens:
        if tag == "STMTTRNP":
            warnings.add("a pending entry is left out", line)
        if tag in _SCOPES:
            scope = tag
        elif tag == f"/{scope}" or tag in _ENDS_ENTRY:
            scope = ""
        yield line, f"{scope}/{tag}" if scope and tag != scope else tag, value


def _aggregates(
    tokens: Iterator[tuple[int, str, str]],
) -> Iterator[tuple[_Aggregate, _Aggregate | None]]:
    """Each entry with its statement, and then the statement alone."""
    statement = entry = None
    line, tag = 1, ""
    for line, tag, value in tokens:
        if statement and entry and tag in _ENDS_ENTRY:
            yield statement, entry
            entry = None
        if tag in _STATEMENTS:
            if statement:
                raise refusal(line, "a statement begins before the one above it has ended")
            statement = _Aggregate(line)
        elif statement and tag == "STMTTRN":
            entry = _Aggregate(line)
        elif statement and tag[0] == "/" and tag[1:] in _STATEMENTS:
            yield statement, None
            statement = None
        elif tag == "TRNAMT" and not entry:
            raise refusal(line, "this amount is not in an entry of a bank or card statement")
        elif target := entry or statement:
            target.put(tag, value, line)
    if statement or tag != "/OFX":
        raise refusal(line, "the file is cut short: it does not end with </STMTRS> and </OFX>")


def _amount(written: str, currency: str, options: Options) -> Money:
    figure = amounts.figure(written)
    # The standard allows either decimal mark and no thousands separator, yet some write 1,000.
    return figure.money(
        options.decimal or figure.mark or ("." if "." in written else None), currency
    )


def _entry(entry: _Aggregate, currency: str, options: Options, warnings: Warnings) -> Entry:
    get = entry.values.get
    parts = _DATE.fullmatch(get("DTPOSTED", ""))
    booked = dates.calendar_day(parts[1], parts[2], parts[3]) if parts else None
    if parts is None or booked is None:
        raise ValueError(f"DTPOSTED is {quoted(get('DTPOSTED', ''))}, not a date like 20250310")
    currency = amounts.currency_code(get("CURRENCY/CURSYM"), currency)
    amount = _amount(get("TRNAMT", ""), currency, options)
    kind = get("TRNTYPE", "").upper()
    if kind == "DEBIT" and amount.cents > 0:
        warnings.add(f"a DEBIT of {amount} has no minus, and is read as money in", entry.line)
    if corrected := get("CORRECTFITID"):
        warnings.add(f"this entry corrects {quoted(corrected)}, which is not undone", entry.line)
    at = None
    # Banks disagree on whether [+5.30] or [+5.5] is India, so only whole hours count.
    if parts[4] and parts[7] and not float(parts[8] or 0):
        at = dates.instant(
            booked, f"{parts[4]}:{parts[5]}:{parts[6] or '00'}", f"{int(parts[7]):+03}"
        )
    reference, others = building.references(get("FITID"), get("REFNUM"), get("CHECKNUM"))
    return Entry(
        booked=booked,
        amount=amount,
        description=building.description(get("NAME"), get("EXTDNAME"), get("MEMO")),
        reference=reference,
        other_references=others,
        entry_id=building.reference(get("FITID")),
        at=at,
        category=_CATEGORIES.get(kind),
    )
