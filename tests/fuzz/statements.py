"""Damages statement files at random. Each must be read or cleanly refused, and quickly.

python -m tests.fuzz.statements --seconds 90 --seed 1 [MORE_FILES...]
"""

import argparse
import gzip
import itertools
import json
import random
import re
import sys
import time
import traceback
from collections import Counter
from datetime import date
from pathlib import Path

from counterfoil.domain.errors import Invalid, TooLarge
from counterfoil.statements.identity import identify
from tests.statements.test_bank_layouts import LAYOUTS
from tests.support.statements import FILES, read, workbook_parts, zipped

SLOW_SECONDS = 2
PIECES = [
    *(bytes([byte]) for byte in b"\0\n\r\t \"',;./-+()<>&:{}?\xff\x81"),
    *(
        text.encode()
        for text in [
            "٣",
            "²",
            "½",
            "ß",
            "İ",
            "€",
            "\ufeff",
            "\u2028",
            "😀",
            "&#0;",
            "&#xD800;",
            "&#9999999;",
        ]
    ),
    *b"NaN 1e999 1e-999 -0 0 000000 991332 0001-01-01 9999-12-31 24:60 +99:99 JPY ETH XXX".split(),
    *b":20: :60F: :61: :62F: :86: ?20 16, 88, 49, D,9 Total Pending Saldo Fee Net Debit".split(),
    *b"<![CDATA[ <!-- <Ntry> </Stmt> <STMTTRN> </STMTRS> <row> <c> <v> </v> <si>".split(),
    *(b' r="B9"', b' r="A0"', b' t="s"', b' t="d"', b' t="b"', b' s="1"', b"Opening balance"),
    *(b"9" * 40, b"-" + b"9" * 20, b"46"),
]
OPTIONS = {
    "currency": ["EUR", "EUR", "JPY", "KWD", "ETH"],
    "date_order": ["dmy", "mdy", "ymd"],
    "decimal": ["point", "comma"],
    "encoding": ["cp1250", "utf-16", "utf-32", "shift_jis"],
    "columns": ["date=1,amount=5", "debit=Amount,credit=", "direction=2", "gross=4", "date="],
}
_TOKEN = re.compile(rb"[\w.]+|\W")


def originals(more=()):
    """Files as bytes, and a workbook as its parts, so that damage gets past the zip's checksums."""
    parts = workbook_parts(
        [["Date", "Memo", "Amount (EUR)"], [date(2025, 3, 3), "Rent", -9.5], ["Total", "", -9.5]]
    )
    parts["xl/sharedStrings.xml"] = '<sst uniqueCount="1"><si><t>Rent</t></si></sst>'
    files = [path.read_bytes() for path in (*sorted(FILES.iterdir()), *more)]
    book = {name: xml.encode() for name, xml in parts.items()}
    return [*files * 2, *(text.encode() for text in LAYOUTS.values()), *[book] * 10]


def damage(content, chance):
    for _ in range(chance.choice([1, 1, 2, 3, 8])):
        units = content.splitlines(True) if chance.random() < 0.2 else _TOKEN.findall(content)
        units = units or [b""]
        at = chance.randrange(len(units))
        piece = chance.choice(chance.choice([PIECES, units]))
        if chance.random() < 0.03:
            piece = (piece * chance.choice([50, 5_000, 50_000]))[:60_000]
        cut = chance.randint(0, len(units[at]))
        units[at] = chance.choice(
            [b"", piece, piece, units[at][:cut] + piece + units[at][cut:], units[at][:cut]]
        )
        content = b"".join(units[: at + 1] if chance.random() < 0.02 else units)
    return content


def case(name, sources):
    """The file and options that this name always gives."""
    chance = random.Random(name)
    source = chance.choice(sources)
    if isinstance(source, dict) and chance.random() < 0.8:
        part = chance.choice([*source, *["xl/worksheets/sheet1.xml"] * 6])
        content = zipped({**source, part: damage(source[part], chance)})
    elif isinstance(source, dict):
        content = damage(zipped(source), chance)
    elif chance.random() < 0.02:
        content = damage(gzip.compress(source, mtime=0), chance)
    else:
        content = damage(source, chance)
    chosen = {
        option: chance.choice(values)
        for option, values in OPTIONS.items()
        if chance.random() < (0.7 if option == "currency" else 0.05)
    }
    return content, chosen


def outcome(content, chosen):
    """`refused`, or the format that was read. Anything else is raised."""
    try:
        reading = read(content, **chosen)
    except (Invalid, TooLarge) as error:
        json.dumps([error.message, error.details], ensure_ascii=False).encode()
        return "refused"
    assert len(dict(identify(reading))) == len(reading.entries)
    for statement in reading.statements:
        assert all(entry.amount.currency == statement.currency for entry in statement.entries)
    texts = [text for entry in reading.entries for text in (entry.description, *entry.references)]
    assert not re.search(r"[\x00-\x1f\ud800-\udfff]", "".join([*texts, *reading.warnings]))
    return str(reading.format)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seconds", type=float, default=90)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("more", nargs="*", type=Path, help="further files to start from")
    arguments = parser.parse_args()
    sources, counts = originals(arguments.more), Counter()
    deadline = time.monotonic() + arguments.seconds
    for number in itertools.takewhile(lambda _: time.monotonic() < deadline, itertools.count()):
        name = f"{arguments.seed}-{number}"
        content, chosen = case(name, sources)
        started = time.process_time()
        try:
            counts[outcome(content, chosen)] += 1
            assert time.process_time() - started < SLOW_SECONDS, "too slow"
        except KeyboardInterrupt:
            raise
        except BaseException:  # noqa: BLE001  A panic in native code is no Exception.
            counts["findings"] += 1
            print(f"case {name}, with {chosen}: {content[:2000]!r}\n{traceback.format_exc(-3)}")
    print(f"{counts.total():,} cases: {dict(counts)}")
    return bool(counts["findings"])


if __name__ == "__main__":
    sys.exit(main())
