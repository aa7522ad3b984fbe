"""Which items of the two sides share a reference."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from counterfoil.domain.matching.items import Item


class Group(NamedTuple):
    reference: str
    ledger: list[Item]
    provider: list[Item]


@dataclass(frozen=True)
class Link:
    """One way of comparing references. Letter case is ignored, since banks change it."""

    of_ledger: Callable[[Item], Sequence[str]]
    of_provider: Callable[[Item], Sequence[str]]
    key: Callable[[str], str] = str.casefold

    def keys(self, references: Iterable[str]) -> dict[str, str]:
        """Each as it is compared, with a spelling of it."""
        return {self.key(reference): reference for reference in references}

    def groups(self, ledger: Sequence[Item], provider: Sequence[Item]) -> list[Group]:
        """The items under each reference that both sides have. An item may be in several."""
        if not (ledger and any(map(self.of_provider, provider))):
            return []
        named: dict[str, list[Item]] = {}
        for item in ledger:
            for key in self.keys(self.of_ledger(item)):
                named.setdefault(key, []).append(item)
        shared: dict[str, Group] = {}
        for item in provider:
            for key, spelling in self.keys(self.of_provider(item)).items():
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


def every_name(item: Item) -> tuple[str, ...]:
    return (*item.references, item.order_id) if item.order_id else item.references


def _order(item: Item) -> tuple[str, ...]:
    return (item.order_id,) if item.order_id else ()


BY_PAYMENT = Link(lambda item: item.references, every_name)
BY_ORDER = Link(_order, every_name)
