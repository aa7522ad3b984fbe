"""Which items of the two sides share a reference."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from counterfoil.domain.matching.items import Item

# A word without a digit, or a very short one, turns up in a bank's text by chance.
_WORD = re.compile(r"\w[^\s,;()]{2,}\w")
_DIGIT = re.compile(r"\d")


class Group(NamedTuple):
    reference: str
    ledger: list[Item]
    provider: list[Item]


@dataclass(frozen=True)
class Link:
    """One way of comparing references. Letter case is ignored, since banks change it."""

    of_ledger: Callable[[Item], Iterable[str]]
    of_provider: Callable[[Item], Iterable[str]]

    def groups(self, ledger: Sequence[Item], provider: Sequence[Item]) -> list[Group]:
        """The items under each reference that both sides have. An item may be in several."""
        if not (ledger and provider):
            return []
        named: dict[str, list[Item]] = {}
        for item in ledger:
            for key in keys(self.of_ledger(item)):
                named.setdefault(key, []).append(item)
        shared: dict[str, Group] = {}
        for item in provider:
            for key, spelling in keys(self.of_provider(item)).items():
                if key in shared:
                    shared[key].provider.append(item)
                elif key in named:
                    shared[key] = Group(spelling, named[key], [item])
        return list(shared.values())

    def clusters(self, ledger: Sequence[Item], provider: Sequence[Item]) -> Iterator[Group]:
        """Groups that overlap, merged: a payment that names two invoices joins both of theirs."""
        groups = self.groups(ledger, provider)
        member_of: dict[Item, list[int]] = {}
        for index, group in enumerate(groups):
            for item in (*group.ledger, *group.provider):
                member_of.setdefault(item, []).append(index)
        seen: set[int] = set()
        for first in range(len(groups)):
            cluster, waiting = Group(groups[first].reference, [], []), [first]
            while waiting:
                if (index := waiting.pop()) in seen:
                    continue
                seen.add(index)
                for merged, items in zip(cluster[1:], groups[index][1:], strict=True):
                    for item in items:
                        if others := member_of.pop(item, None):
                            merged.append(item)
                            waiting += others
            if cluster.ledger:
                yield cluster


def keys(references: Iterable[str]) -> dict[str, str]:
    return {reference.casefold(): reference for reference in references}


def _order(item: Item) -> tuple[str, ...]:
    return (item.order_id,) if item.order_id else ()


def _every_name(item: Item) -> tuple[str, ...]:
    return (*item.references, item.order_id) if item.order_id else item.references


def _mentions(item: Item) -> list[str]:
    return [word for word in _WORD.findall(item.description) if _DIGIT.search(word)]


BY_PAYMENT = Link(lambda item: item.references, _every_name)
BY_ORDER = Link(_order, _every_name)
BY_MENTION = Link(_every_name, _mentions)
