"""ISO 20022 camt.053, in any of its versions."""

import re
from collections import defaultdict
from dataclasses import dataclass, field
from decimal import Decimal
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl, Locator

from counterfoil.domain.errors import Invalid
from counterfoil.domain.money import Money
from counterfoil.statements import amounts, building, dates, markup
from counterfoil.statements.findings import Warnings, at_line, quoted, refusal, within
from counterfoil.statements.limits import MAX_DEPTH, MAX_LINE_LENGTH, MAX_TAGS
from counterfoil.statements.model import Category, Entry, Options, Statement
from counterfoil.statements.text import Text

_DECIMAL = re.compile(r"\+?(?:\d{1,30}\.?\d{0,30}|\.\d{1,30})", re.ASCII)
_DATE = re.compile(r"(\d{4})-(\d\d)-(\d\d)(?:T(.*)|Z|[+-][\d:]+)?", re.ASCII)
_LONGEST_NAME = 100
_DETAIL = "NtryDtls/TxDtls/"
_REFERENCES = (
    f"{_DETAIL}Refs/EndToEndId",
    f"{_DETAIL}RmtInf/Strd/CdtrRefInf/Ref",
    f"{_DETAIL}RmtInf/Strd/RfrdDocInf/Nb",
    "AcctSvcrRef",
    "NtryRef",
    "NtryDtls/Btch/PmtInfId",
    *(f"{_DETAIL}Refs/{name}" for name in ("AcctSvcrRef", "TxId", "InstrId", "UETR", "ChqNb")),
)
_WORDS = (
    f"{_DETAIL}RmtInf/Ustrd",
    f"{_DETAIL}RmtInf/Strd/AddtlRmtInf",
    f"{_DETAIL}AddtlTxInf",
    "AddtlNtryInf",
)
_CATEGORIES = {
    **dict.fromkeys(("CHRG", "FEES", "COMM"), Category.FEE),
    "INTR": Category.INTEREST,
}


@dataclass(slots=True)
class _Block:
    """An account, balance or entry: its texts, by their path within it."""

    line: int
    depth: int
    texts: defaultdict[str, list[str]] = field(default_factory=lambda: defaultdict(list))

    def every(self, *paths: str) -> list[str]:
        return [text for path in paths for text in self.texts.get(path, ())]

    def first(self, *paths: str) -> str | None:
        return next(iter(self.every(*paths)), None)


def read(text: Text, options: Options, warnings: Warnings) -> list[Statement]:
    within(text.content.count(b"<"), MAX_TAGS, "tags")
    handler = _Handler(options, warnings)
    markup.parse(text.chunks(), handler)
    if not handler.shelf.statements:
        raise Invalid("the file is XML, but holds no camt.053 statement (BkToCstmrStmt/Stmt)")
    return handler.shelf.statements


class _Handler(ContentHandler):
    """Keeps one entry at a time, since a tree of a large file would take gigabytes."""

    def __init__(self, options: Options, warnings: Warnings) -> None:
        self.shelf = building.Shelf()
        self._options = options
        self._warnings = warnings
        self._paths = [""]
        self._text = ""
        self._block: _Block | None = None
        self._account = _Block(0, 0)
        self._balances: dict[str | None, Money] = {}

    def setDocumentLocator(self, locator: Locator) -> None:
        self._position = locator

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        name, parent = markup.local_name(name), self._paths[-1]
        self._text = ""
        if len(self._paths) > MAX_DEPTH:
            raise refusal(self._line, f"elements are nested more than {MAX_DEPTH} deep")
        if len(name) > _LONGEST_NAME:
            raise refusal(self._line, f"{quoted(name)} is not an element of camt.053")
        if self._block is None:
            if parent == "Stmt" and name in ("Acct", "Bal", "Ntry"):
                self._block = _Block(self._line, len(self._paths))
            elif name == "Ntry":
                raise refusal(self._line, "this entry is not in a camt.053 statement (Stmt)")
            self._paths.append(name)
            return
        path = name if len(self._paths) == self._block.depth + 1 else f"{parent}/{name}"
        if name == "Ntry":
            raise refusal(self._line, "this entry is inside another element of the statement")
        if path == "Amt" and "Ccy" in attrs:
            self._block.texts["Ccy"].append(attrs["Ccy"])
        self._paths.append(path)

    def characters(self, content: str) -> None:
        self._text += content
        within(len(self._text), MAX_LINE_LENGTH, "characters in one element")

    def endElement(self, name: str) -> None:
        path, text, block = self._paths.pop(), self._text.strip(), self._block
        self._text = ""
        if block is None:
            if path == "Stmt":
                with at_line(self._line):
                    self._close_statement()
        elif len(self._paths) == block.depth:
            self._block = None
            with at_line(block.line):
                self._close_block(path, block)
        elif text:
            block.texts[path].append(text)

    @property
    def _line(self) -> int:
        return self._position.getLineNumber() or 1

    def _close_block(self, kind: str, block: _Block) -> None:
        currency = self._account.first("Ccy") or self._options.currency
        status = (block.first("Sts", "Sts/Cd") or "BOOK").upper()
        if kind == "Acct":
            self._account = block
        elif kind == "Bal":
            code = block.first("Tp/CdOrPrtry/Cd")
            if code in ("OPBD", "PRCD", "CLBD"):
                balance = _amount(block, currency)
                # Of several days' balances, the first opening and the last closing frame the rest.
                if code == "CLBD" or code not in self._balances:
                    self._balances[code] = balance
        elif status == "BOOK":
            self.shelf.add(_entry(block, currency))
        else:
            sentence = f"an entry of {_amount(block, currency)} is {quoted(status)}, not booked"
            self._warnings.add(f"{sentence}, and is left out", block.line)

    def _close_statement(self) -> None:
        opening = self._balances.get("OPBD", self._balances.get("PRCD"))
        closing = self._balances.get("CLBD")
        seen = [*self._balances.values(), *(entry.amount for entry in self.shelf.pending[:1])]
        named = seen[0].currency if seen else self._account.first("Ccy")
        currency = amounts.currency_code(named, self._options.currency)
        self.shelf.close(currency, self._account.first("Id/IBAN", "Id/Othr/Id"), opening, closing)
        self._account, self._balances = _Block(0, 0), {}


def _amount(block: _Block, currency: str | None) -> Money:
    written, sides = block.every("Amt"), block.every("CdtDbtInd")
    if len(written) != 1 or not _DECIMAL.fullmatch(written[0]):
        raise ValueError(f"Amt is {quoted(' '.join(written))}, not an amount like 1234.56")
    if sides not in (["CRDT"], ["DBIT"]):
        raise ValueError(f"CdtDbtInd is {quoted(' '.join(sides))}, not CRDT or DBIT")
    amount = amounts.exactly(
        Decimal(written[0]), amounts.currency_code(block.first("Ccy") or currency)
    )
    # A reversal carries its own side, so RvslInd must not flip this again.
    return amount if sides == ["CRDT"] else -amount


def _entry(block: _Block, currency: str | None) -> Entry:
    amount = _amount(block, currency)
    written = block.first("BookgDt/Dt", "BookgDt/DtTm", "ValDt/Dt", "ValDt/DtTm") or ""
    parts = _DATE.fullmatch(written)
    booked = dates.calendar_day(parts[1], parts[2], parts[3]) if parts else None
    if parts is None or booked is None:
        raise ValueError(f"the booking date is {quoted(written)}, not a date like 2025-03-10")
    reversal = block.first("RvslInd") in ("true", "1")
    other, own = ("Dbtr", "Cdtr") if (amount.cents > 0) != reversal else ("Cdtr", "Dbtr")
    parties = _names(block, other) or _names(block, own)
    # A batch is shown under the bank's reference, since none of its payments' stands for all.
    batch = block.every("AcctSvcrRef") if len(block.every(_REFERENCES[0])) > 1 else []
    reference, others = building.references(*batch, *block.every(*_REFERENCES))
    code = block.first("BkTxCd/Domn/Fmly/SubFmlyCd") or ""
    return Entry(
        booked=booked,
        amount=amount,
        description=building.description(*dict.fromkeys([*parties, *block.every(*_WORDS)])),
        reference=reference,
        other_references=others,
        entry_id=building.reference(block.first("AcctSvcrRef")),
        at=dates.instant(booked, parts[4] or ""),
        category=Category.REVERSAL if reversal else _CATEGORIES.get(code),
    )


def _names(block: _Block, party: str) -> list[str]:
    return block.every(f"{_DETAIL}RltdPties/{party}/Nm", f"{_DETAIL}RltdPties/{party}/Pty/Nm")
