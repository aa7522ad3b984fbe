"""Reads a statement file of any format, which it tells from the content."""

import gzip
import io
import re
import zlib

from counterfoil.domain.errors import Invalid, TooLarge
from counterfoil.statements.findings import Warnings, within
from counterfoil.statements.limits import UPLOAD, Allowance
from counterfoil.statements.model import Format, Options, Reading, Statement
from counterfoil.statements.text import Text, decode

_GZIP, _ZIP = b"\x1f\x8b", b"PK\x03\x04"
_UNREAD = {
    _GZIP: "gzip inside gzip; compress it once",
    b"%PDF": "a PDF; download the statement as camt.053, MT940, BAI2, OFX, CSV or xlsx",
    b"\xd0\xcf\x11\xe0": "an old or password-protected workbook; save it as plain xlsx or CSV",
}
_OFX = re.compile(r"\s*(?:OFXHEADER\s*:|(?=<).*?<\??OFX[\s>])", re.IGNORECASE | re.DOTALL)
_BAI2 = re.compile(r"\s*01,[^,\n]*,[^,\n]*,\d{6,8},")
_MT940 = re.compile(r"^[ \t\x01]*:(?:6[02][FM]:[CD]|61:\d{6}|25:|28C?:)", re.MULTILINE)
_ENTRY = {
    Format.OFX: re.compile(r"<STMTTRN>", re.IGNORECASE),
    Format.CAMT053: re.compile(r"</(?:\w{1,40}:)?Ntry>"),
    Format.BAI2: re.compile(r"^\s*16,"),
    Format.MT940: re.compile(r"^\s*:61:"),
    Format.CSV: re.compile(r"\d.*"),
}
_NO_OPTIONS = Options()


def read(content: bytes, options: Options = _NO_OPTIONS, allowance: Allowance = UPLOAD) -> Reading:
    """Raises `Invalid` for what cannot be read for certain, and `TooLarge` beyond a limit."""
    if len(content) > (limit := allowance.file_bytes):
        compress = "compress it with gzip, or " if limit < allowance.unpacked_bytes else ""
        raise TooLarge(
            f"the file is larger than {limit // 2**20} MiB; {compress}export a shorter period",
            limit=limit,
        )
    warnings = Warnings()
    format, statements = _statements(_unpacked(content, allowance), options, allowance, warnings)
    if not any(statement.entries for statement in statements):
        warnings.add("the file has no entries")
    gaps = Warnings()
    for number, statement in enumerate(statements, 1):
        if statement.opening is not None and statement.closing is not None and statement.difference:
            gaps.add(
                f"statement {number} does not add up: the opening balance of {statement.opening} "
                f"and entries of {statement.net} make {statement.opening + statement.net}, but the "
                f"closing balance is {statement.closing}, a difference of {statement.difference}"
            )
    return Reading(format, tuple(statements), (*gaps.all(), *warnings.all()))


def _unpacked(content: bytes, allowance: Allowance) -> bytes:
    if content.startswith(_GZIP):
        unpacked = io.BytesIO()
        try:
            with gzip.GzipFile(fileobj=io.BytesIO(content)) as stream:
                while piece := stream.read(2**20):
                    unpacked.write(piece)
                    within(unpacked.tell(), allowance.unpacked_bytes, "bytes when unpacked")
        except (OSError, EOFError, zlib.error):
            raise Invalid("the file is gzip, but damaged or cut short") from None
        content = unpacked.getvalue()
    for start, what in _UNREAD.items():
        if content.startswith(start):
            raise Invalid(f"the file is {what}")
    return content


# Each reader is imported when a file needs it, so that no upload waits for the others' libraries.
def _statements(
    content: bytes, options: Options, allowance: Allowance, warnings: Warnings
) -> tuple[Format, list[Statement]]:
    if content.startswith(_ZIP):
        from counterfoil.statements.tables import workbook

        return Format.XLSX, workbook.read(content, options, allowance, warnings)
    text = decode(content, options.encoding, warnings)
    format = _format(text)
    _check_length(text, format, allowance.entries)
    match format:
        case Format.OFX:
            from counterfoil.statements.ofx import read
        case Format.CAMT053:
            from counterfoil.statements.camt import read
        case Format.BAI2:
            from counterfoil.statements.bai2 import read
        case Format.MT940:
            from counterfoil.statements.mt940 import read
        case _:
            from counterfoil.statements.tables.delimited import read
    return format, read(text, options, warnings)


def _check_length(text: Text, format: Format, limit: int) -> None:
    """Counting entries takes a hundredth of the time that reading them does."""
    pieces = text.chunks() if format in (Format.OFX, Format.CAMT053) else text.lines()
    things = "lines with a figure in them" if format is Format.CSV else "entries"
    count = 0
    for piece in pieces:
        count += len(_ENTRY[format].findall(piece))
        within(count, limit, things)


def _format(text: Text) -> Format:
    head = text.head().lstrip("\ufeff")
    if not head.strip():
        raise Invalid("the file is empty")
    if _OFX.match(head):
        return Format.OFX
    if re.match(r"\s*<[?!\w]", head):
        return Format.CAMT053
    if _BAI2.match(head):
        return Format.BAI2
    return Format.MT940 if _MT940.search(head) else Format.CSV
