"""From bytes to text: which encoding a file is in, its lines, and text fit to show."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from counterfoil.domain.errors import Invalid
from counterfoil.statements.findings import Warnings, option_name, quoted, within
from counterfoil.statements.limits import MAX_LINE_LENGTH, MAX_LINES

CHUNK = 2**16

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Python also has codecs that are not character sets, such as zlib and unicode_escape.
_CHARACTER_SET = re.compile(
    r"ascii|utf-(8|16|32).*|cp\d+|iso8859-\d+|mac-\w+|koi8-\w|gb\w+|big5\w*|shift_jis|euc_(jp|kr)"
)
_DECLARATION = re.compile(
    rb"""<\?xml[^>]*encoding=["']([\w-]+)|^\s*CHARSET:\s*([\w-]+)""", re.MULTILINE
)
# Exporters write these names whatever the bytes are, so they count for less than valid UTF-8.
_DEFAULT_DECLARATIONS = {"ascii", "utf-8", "cp1252", "iso8859-1", "utf-16", "utf-32"}
_NOT_WESTERN = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[\x80-\xff]{4}")
_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp850", "cp852", "gbk", "cp932", "cp949"]
_UTF8_LETTER = re.compile(rb"\xc2[\xa0-\xbf]|[\xc3-\xc5][\x80-\xbf]|\xe2[\x80\x82][\x80-\xbf]")
_HIGH_BYTE = re.compile(rb"[\x80-\xff]")
_UNSEEN = re.compile(r"\x1b\[[\d;]*m|[\u00ad\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_STRAY_AS_WESTERN = "counterfoil-stray-as-western"


def _stray_as_western(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error(_STRAY_AS_WESTERN, _stray_as_western)


@dataclass(frozen=True, slots=True)
class Text:
    """A file's text, decoded piece by piece so that a large file is never held twice."""

    content: bytes
    encoding: str
    errors: str = "strict"

    def head(self) -> str:
        return self._open().read(CHUNK)

    def chunks(self) -> Iterator[str]:
        stream = self._open()
        while chunk := stream.read(CHUNK):
            yield chunk

    def lines(self) -> Iterator[str]:
        """Each without invisible marks, and ending in `\\n` whichever line end the file has."""
        within(max(self.content.count(b"\n"), self.content.count(b"\r")), MAX_LINES, "lines")
        stream = self._open()
        while line := stream.readline(MAX_LINE_LENGTH + 1):
            within(len(line), MAX_LINE_LENGTH, "characters in one line")
            yield _UNSEEN.sub("", line)

    def _open(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(self.content), self.encoding, self.errors)


def character_set(name: str) -> str | None:
    """Python's name for the encoding, if there is one."""
    try:
        known = codecs.lookup(name).name
    except (LookupError, ValueError):
        return None
    return known if _CHARACTER_SET.fullmatch(known) else None


def decode(content: bytes, chosen: str | None, warnings: Warnings) -> Text:
    """By byte-order mark, the caller's choice, a declaration, UTF-8, and at last a code page."""
    if content.startswith(codecs.BOM_UTF8):
        content, chosen = content.removeprefix(codecs.BOM_UTF8), None
    if named := _wide_encoding(content) or chosen or _declared(content):
        if not _is_in(named, content):
            raise Invalid(
                f"the file is not valid {named} text; export it again, "
                f"or set {option_name('encoding')} to the one it is in",
                option="encoding",
            )
        return Text(content, named)
    if _is_in("utf-8", content):
        return Text(content, "utf-8")
    text = _legacy(content)
    if text.encoding != "cp1252":
        warnings.add(
            f"the file is not plain UTF-8, and was read as {text.encoding}; "
            f"if its letters look wrong, set {option_name('encoding')}"
        )
    return text


def clean(text: str) -> str:
    """On one line, without control characters, and with one spelling for each accent."""
    if not text.isprintable():
        text = _CONTROL.sub(" ", _UNSEEN.sub("", text))
    return unicodedata.normalize("NFC", " ".join(text.split()))


def folded(text: str) -> str:
    """Lower-case words without accents or punctuation, for looking up a label."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    bare = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return " ".join(re.findall(r"[^\W_]+", bare))


def _wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    if re.match(rb"(?:[^\0]\0){4}", content):
        return "utf-16-le"
    return "utf-16-be" if re.match(rb"(?:\0[^\0]){4}", content) else None


def _declared(content: bytes) -> str | None:
    match = _DECLARATION.search(content[:1024])
    if not match:
        return None
    name = (match[1] or match[2]).decode()
    known = character_set(f"cp{name}" if name.isdigit() else name)
    if known is None and match[1]:
        raise Invalid(
            f"the file declares the unknown encoding {quoted(name)}; set {option_name('encoding')}",
            option="encoding",
        )
    return None if known in _DEFAULT_DECLARATIONS else known


def _is_in(encoding: str, content: bytes) -> bool:
    try:
        for _ in Text(content, encoding).chunks():
            pass
    except UnicodeError:
        return False
    return True


def _legacy(content: bytes) -> Text:
    first = _HIGH_BYTE.search(content)
    start = content.rfind(b"\n", 0, first.start() if first else 0) + 1
    lines = content[start : start + CHUNK].splitlines()
    sample = b"\n".join(line for line in lines if not line.isascii())
    if 4 * len(_UTF8_LETTER.findall(sample)) > len(_HIGH_BYTE.findall(sample)):
        return Text(content, "utf-8", _STRAY_AS_WESTERN)
    if not _NOT_WESTERN.search(sample):
        return Text(content, "cp1252", "replace")
    # The detector errs on short Western files, so it is asked only when this cannot be one.
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_CODE_PAGES).best()
    return Text(content, best.encoding if best else "latin-1", "replace")
