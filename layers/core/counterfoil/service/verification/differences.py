"""How a stored record differs from the replay, in words."""

from collections import Counter
from collections.abc import Iterator, Sequence

from counterfoil.audit.findings import MALFORMED
from counterfoil.domain.accounts import Guard
from counterfoil.service.records import HOME, BalanceRow, Document, Posting
from counterfoil.service.replay import Tally


def of_document(expected: Document | None, stored: Document | None) -> Iterator[str]:
    if expected is None:
        if stored and stored.version == 0:
            yield "it is in a listing, but there is no such record and no event wrote one"
        elif stored:
            claim = f" (it names {stored.origin.position})" if stored.origin else ""
            yield f"it is stored, but no event wrote it{claim}"
        return

    source = expected.origin.position if expected.origin else "the log"
    if stored is None or stored.version == 0:
        yield f"it is not stored, but {source} wrote it"
        return
    if stored.version != expected.version:
        yield f"version {stored.version} is stored, but {source} wrote version {expected.version}"
    elif stored.origin != expected.origin:
        yield f"it points to another event than {source}, which wrote it"
    if stored.body != expected.body:
        yield f"it differs from what {source} wrote{_fields(expected, stored)}"
    if stored.listings != expected.listings:
        yield f"it is not listed where {source} listed it"


def of_posting(expected: Posting | None, stored: Posting | None) -> Iterator[str]:
    if expected is None:
        if stored:
            yield f"a posting is stored that no event made (it names {stored.position})"
    elif stored is None:
        yield f"the posting is not stored, but {expected.position} made it"
    elif stored.lines != expected.lines:
        yield f"the posting is {_lines(stored)}, but {expected.position} says {_lines(expected)}"
    elif stored.position != expected.position:
        yield f"the posting points to {stored.position}, but {expected.position} made it"


def of_account(expected: Tally | None, rows: Sequence[BalanceRow]) -> list[str]:
    if expected is None:
        return ["a balance is stored, but no event touched the account"] if rows else []
    try:
        return list(_of_rows(expected, rows))
    except MALFORMED:
        return ["its stored balance cannot be read"]


def _of_rows(expected: Tally, rows: Sequence[BalanceRow]) -> Iterator[str]:
    home = next((row for row in rows if row.lane == HOME), None)
    if home is None:
        yield "the account is not stored, but the log opened it"
        return
    if home.guard != expected.guard:
        yield f"its stored guard is {home.guard}, but the log says {expected.guard}"
    if expected.guard is not Guard.NONE and len(rows) > 1:
        yield "a part of its balance is stored where its guard does not look"

    stored: Counter[str] = Counter()
    for row in rows:
        for name, cents in row.counters.items():
            stored[name] += cents
    wanted = Counter(expected.row.counters)
    for name in sorted({*stored, *wanted}):
        if stored[name] != wanted[name]:
            yield (
                f"its stored balance has {name.replace('.', ' ')} {stored[name]}, "
                f"but the events add up to {wanted[name]}"
            )


def _fields(expected: Document, stored: Document) -> str:
    if not isinstance(stored.body, dict) or not isinstance(expected.body, dict):
        return ""
    names = sorted({*expected.body, *stored.body})
    differing = [name for name in names if expected.body.get(name) != stored.body.get(name)]
    return f", in {', '.join(differing)}" if differing else ""


def _lines(posting: Posting) -> str:
    return ", ".join(f"{side} {cents} {currency}" for side, cents, currency in posting.lines)
