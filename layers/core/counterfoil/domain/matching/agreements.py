"""The rules by which items that share a reference agree."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import chain, product
from operator import attrgetter

from counterfoil.domain.matching.findings import Finding, Pool, Rule, gross, net
from counterfoil.domain.matching.items import Item, Terms
from counterfoil.domain.matching.links import Group, Link

_AMOUNTS = (attrgetter("currency", "gross"), attrgetter("currency", "net"))


def pairs(pool: Pool, groups: list[Group], terms: Terms) -> None:
    """One item with one. The rarer a reference, the more it says, so the sooner it is used."""
    for group in sorted(groups, key=lambda group: len(group.ledger) + len(group.provider)):
        for of_ledger, of_provider in product(_AMOUNTS, repeat=2):
            ledger, provider = pool.open(group.ledger), pool.open(group.provider)
            if not (ledger and provider):
                break
            alike: dict[tuple[str, int], tuple[list[Item], list[Item]]] = {}
            for item in ledger:
                alike.setdefault(of_ledger(item), ([], []))[0].append(item)
            for item in provider:
                alike.setdefault(of_provider(item), ([], []))[1].append(item)
            for candidates in alike.values():
                for ours, theirs in _paired(*candidates, terms):
                    pool.add(Finding(Rule.REFERENCE, (ours,), (theirs,), None, group.reference))


def without_guesses(groups: list[Group]) -> list[Group]:
    """Less each record that names two different items, either of which it would pay in full."""
    first_fit: dict[Item, Item] = {}
    torn: set[Item] = set()
    for group in groups:
        payable = {(item.currency, cents): item for item in group.ledger for cents in item.amounts}
        for record in group.provider:
            fits = (payable.get((record.currency, cents)) for cents in record.amounts)
            fit = next(filter(None, fits), None)
            if fit and first_fit.setdefault(record, fit) is not fit:
                torn.add(record)
    return [g._replace(provider=[p for p in g.provider if p not in torn]) for g in groups]


def totals(pool: Pool, cluster: Group, terms: Terms) -> None:
    """Several items with one or several. Money in is never set off against a refund."""
    for lane in lanes(cluster):
        fees = [p for p in cluster.provider if p.category == "fee" and not p.incoming]
        less_fees = [p for p in fees if p.currency == lane.ledger[0].currency]
        for ledger, provider in (
            (lane.ledger, lane.provider),
            (lane.ledger, list(dict.fromkeys([*lane.provider, *less_fees]))),
            (list(filter(terms.covers, lane.ledger)), list(filter(terms.covers, lane.provider))),
        ):
            ledger, provider = pool.open(ledger), pool.open(provider)
            if ledger and provider and (gap := _gap(ledger, provider)) <= terms.small_delta:
                rule = Rule.SMALL_DELTA if gap else Rule.REFERENCE_TOTAL
                pool.add(Finding(rule, ledger, provider, None, cluster.reference))
                break


def fees(pool: Pool, link: Link, ledger: Sequence[Item]) -> None:
    """A posting of just the provider's fee joins the match that has the gross amount."""
    charged = {net(found.provider) - gross(found.provider) for found in pool.findings}
    waiting: dict[tuple[str, str, int], list[Item]] = {}
    for item in (item for item in reversed(ledger) if item.net in charged):
        for key in link.keys(link.of_ledger(item)):
            waiting.setdefault((key, item.currency, item.net), []).append(item)
    for index, found in enumerate(pool.findings if waiting else ()):
        fee = gross(found.provider) - net(found.provider)
        if found.reason or not fee or net(found.ledger) != gross(found.provider):
            continue
        names = link.keys(chain(*map(link.of_ledger, found.ledger)))
        names |= link.keys(chain(*map(link.of_provider, found.provider)))
        queues = (waiting.get((key, found.provider[0].currency, -fee), []) for key in names)
        if booked := next((item for queue in queues for item in _draw(pool, queue)), None):
            rule = Rule.REFERENCE_AND_FEE if found.reference else found.rule
            pool.enlarge(index, replace(found, rule=rule, ledger=(*found.ledger, booked)))


def lanes(cluster: Group) -> list[Group]:
    """The cluster's parts of one currency and direction that have items on both sides."""
    parts: dict[tuple[str, bool], Group] = {}
    for item in (*cluster.ledger, *cluster.provider):
        parts.setdefault((item.currency, item.incoming), Group(cluster.reference, [], []))
    for item in cluster.ledger:
        parts[item.currency, item.incoming].ledger.append(item)
    for item in cluster.provider:
        parts[item.currency, item.incoming].provider.append(item)
    return [part for part in parts.values() if part.ledger and part.provider]


def _gap(ledger: Sequence[Item], provider: Sequence[Item]) -> int:
    ours, theirs = (gross(ledger), net(ledger)), (gross(provider), net(provider))
    return min(abs(a - b) for a, b in product(ours, theirs))


def _draw(pool: Pool, queue: list[Item]) -> Iterator[Item]:
    while queue:
        yield from pool.open([queue.pop()])


def _paired(ledger: list[Item], provider: list[Item], terms: Terms) -> Iterator[tuple[Item, Item]]:
    """Pairs among items of one reference and amount, which only their times tell apart."""
    if not (ledger and provider):
        return
    if 1 in (len(ledger), len(provider)) and all(map(terms.covers, (*ledger, *provider))):
        # The earliest that is near in time is the original, and the others repeat it.
        near = (pair for pair in product(ledger, provider) if terms.are_near(*pair))
        yield next(near, (ledger[0], provider[0]))
    else:
        yield from _nearest_first(ledger, provider)


def _nearest_first(ledger: list[Item], provider: list[Item]) -> Iterator[tuple[Item, Item]]:
    """The nearest two of opposite sides are always neighbours in time, so only those are tried."""
    ours = set(ledger)
    row = sorted([*ledger, *provider], key=_middle)
    before = {index: index - 1 for index in range(len(row))}
    after = {index: index + 1 for index in range(len(row))}
    gaps: list[tuple[int, int, int]] = []

    def consider(left: int, right: int) -> None:
        if left in after and right in after and (row[left] in ours) != (row[right] in ours):
            heapq.heappush(gaps, (_middle(row[right]) - _middle(row[left]), left, right))

    for index in range(len(row)):
        consider(index, index + 1)
    while gaps:
        _, left, right = heapq.heappop(gaps)
        if left not in after or right not in after:
            continue
        yield (row[left], row[right]) if row[left] in ours else (row[right], row[left])
        outer_left, outer_right = before[left], after[right]
        del after[left], after[right]
        if outer_left in after:
            after[outer_left] = outer_right
        before[outer_right] = outer_left
        consider(outer_left, outer_right)


def _middle(item: Item) -> int:
    return (item.at + item.until) // 2
