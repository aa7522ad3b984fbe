"""Files that banks' customers have published, against the answers kept with them."""

import json

from tests.support.statements import read


def summary(reading):
    statements = reading.statements
    checkable = any(s.opening is not None and s.closing is not None for s in statements)
    return {
        "format": reading.format,
        "statements": [
            {
                "currency": s.currency,
                "opening_minor": None if s.opening is None else s.opening.cents,
                "closing_minor": None if s.closing is None else s.closing.cents,
                "entries": len(s.entries),
                "net_minor": s.net.cents,
            }
            for s in statements
        ],
        "balances_check": "fails"
        if any("does not add up" in warning for warning in reading.warnings)
        else ("holds" if checkable else "none"),
    }


def test_every_published_file_gives_its_expected_values(shared_data):
    folder = shared_data / "statements"
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    for answer in expected.values():
        del answer["quirk"]

    found = {
        path.relative_to(folder).as_posix(): summary(read(path.read_bytes()))
        for path in folder.glob("*/*")
    }

    assert found == expected
