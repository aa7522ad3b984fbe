"""Matching by amount and date, for items that share no reference. It never picks one of two."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from itertools import product
from operator import attrgetter

from counterfoil.domain.matching.findings import Finding, Pool, Rule
from counterfoil.domain.matching.items import DAY, Item, Terms, stripe_ids

MAX_DELTA = 100
"""In minor units. Without a reference, amounts that differ by more are never one payment."""

_TIME = attrgetter("at")


def unique_fits(
    pool: Pool, ledger: Sequence[Item], provider: Sequence[Item], terms: Terms, delta: int = 0
) -> set[Item]:
    """Match each two items that fit only each other. Returns all items that had any fit."""
    if not (ledger and provider):
        return set()
    ours, theirs = _Timetable(ledger, terms, delta), _Timetable(provider, terms, delta)
    fitting = {item for item in provider if ours.fits(item)}
    for item in ledger:
        if fits := theirs.fits(item):
            fitting.add(item)
        if len(fits) == 1 and len(ours.fits(fits[0])) == 1:
            pool.add(Finding(Rule.SMALL_DELTA if delta else Rule.AMOUNT_AND_DATE, (item,), fits))
    return fitting


class _Timetable:
    """One side's items by amount and then time, so that a search is a bisection."""

    def __init__(self, items: Sequence[Item], terms: Terms, delta: int) -> None:
        self._tolerance = terms.tolerance
        self._delta = min(delta, MAX_DELTA)
        self._rows: dict[tuple[str, int], dict[tuple[bool, str], list[Item]]] = {}
        for item in sorted(items, key=_TIME):
            kind = (item.whole_day, " ".join(sorted(_id_kinds(item))))
            for amount in item.amounts:
                self._rows.setdefault((item.currency, amount), {}).setdefault(kind, []).append(item)

    def fits(self, item: Item) -> list[Item]:
        """No item, the only one that fits, or two of the several that do."""
        found = self._search(item)
        first = next(found, None)
        second = next((other for other in found if other is not first), None)
        return [fit for fit in (first, second) if fit]

    def _search(self, item: Item) -> Iterator[Item]:
        for own, gap in product(item.amounts, range(-self._delta, self._delta + 1)):
            for (whole_day, kinds), row in self._rows.get((item.currency, own + gap), {}).items():
                # Two payment intents that differ are two payments, however alike they look.
                if kinds and _id_kinds(item).intersection(kinds.split()):
                    continue
                earliest = item.at - self._tolerance - (DAY - 1 if whole_day else 0)
                first = bisect_left(row, earliest, key=_TIME)
                end = bisect_right(row, item.until + self._tolerance, key=_TIME)
                yield from row[first : min(end, first + 2)]


def _id_kinds(item: Item) -> set[str]:
    return set() if item.reverses else stripe_ids(item)
