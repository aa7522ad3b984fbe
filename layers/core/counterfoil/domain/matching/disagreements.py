"""The rules by which items that share a reference are reported."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from counterfoil.domain.matching.agreements import lanes
from counterfoil.domain.matching.findings import Finding, Pool, Reason, Rule
from counterfoil.domain.matching.items import Item
from counterfoil.domain.matching.links import Group, Link


def mismatches(pool: Pool, cluster: Group) -> None:
    for lane in lanes(cluster):
        _report(pool, lane, Rule.AMOUNTS_DIFFER, Reason.AMOUNT_MISMATCH)
    for incoming in (True, False):
        ledger = [item for item in pool.open(cluster.ledger) if item.incoming == incoming]
        provider = [item for item in pool.open(cluster.provider) if item.incoming == incoming]
        if len({item.currency for item in ledger}) == len({p.currency for p in provider}) == 1:
            rest = Group(cluster.reference, ledger, provider)
            _report(pool, rest, Rule.CURRENCIES_DIFFER, Reason.CURRENCY_MISMATCH)


def wrong_sign(pool: Pool, cluster: Group) -> None:
    """A journal with its debit and credit the wrong way round."""
    if len(cluster.ledger) == len(cluster.provider) == 1:
        ours, theirs = cluster.ledger[0], cluster.provider[0]
        if ours.currency == theirs.currency and -ours.gross in theirs.amounts:
            _report(pool, cluster, Rule.SIGNS_DIFFER, Reason.AMOUNT_MISMATCH)


def duplicates(
    pool: Pool, link: Link, ledger: Sequence[Item], provider: Sequence[Item], since: int
) -> None:
    """Items that would have fitted one of the link's matches, had another not done so."""
    matches = [found for found in pool.findings[since:] if found.reason is None]
    if not matches:
        return
    theirs = (item for match in matches for item in match.provider)
    for item, name, rival in _repeats(link, ledger, link.of_ledger, theirs, link.of_provider):
        pool.add(Finding(Rule.REPEATED, (item,), (), Reason.DUPLICATE_LEDGER, name, rival))
    ours = (item for match in matches for item in match.ledger)
    for item, name, rival in _repeats(link, provider, link.of_provider, ours, link.of_ledger):
        pool.add(Finding(Rule.REPEATED, (), (item,), Reason.DUPLICATE_PROVIDER, name, rival))


def _repeats(
    link: Link,
    items: Sequence[Item],
    names_of: Callable[[Item], Iterable[str]],
    partners: Iterable[Item],
    names_of_partner: Callable[[Item], Iterable[str]],
) -> Iterator[tuple[Item, str, Item]]:
    wanted = {key for item in items for key in link.keys(names_of(item))}
    if not wanted:
        return
    used = {
        (key, partner.currency, amount): partner
        for partner in partners
        for key in link.keys(names_of_partner(partner))
        if key in wanted
        for amount in partner.amounts
    }
    for item in items:
        for key, name in link.keys(names_of(item)).items():
            rivals = (used.get((key, item.currency, amount)) for amount in item.amounts)
            if rival := next(filter(None, rivals), None):
                yield item, name, rival
                break


def _report(pool: Pool, group: Group, rule: Rule, reason: Reason) -> None:
    pool.add(Finding(rule, group.ledger, group.provider, reason, group.reference))
