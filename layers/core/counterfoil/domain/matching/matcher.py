"""The order in which the rules are tried: the surest first, each on what the others left."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from counterfoil.domain.matching import agreements, coincidences, disagreements
from counterfoil.domain.matching.findings import Finding, Pool, Reason, Rule
from counterfoil.domain.matching.items import Item, Terms
from counterfoil.domain.matching.links import BY_ORDER, BY_PAYMENT
from counterfoil.domain.matching.mentions import Mentions


def reconcile(ledger: Iterable[Item], provider: Iterable[Item], terms: Terms) -> list[Finding]:
    """Findings, oldest first, that hold each item of the range exactly once.

    Items just outside the range take part as partners, and are not reported by themselves.
    """
    pool = Pool()
    ours, theirs = _within_reach(ledger, terms), _within_reach(provider, terms)
    _settle(pool, ours, theirs, terms)
    found = [_timed(f, terms) for f in pool.findings if any(map(terms.covers, f.items))]
    return sorted(found, key=lambda finding: min(item.at for item in finding.items))


def _settle(pool: Pool, ledger: list[Item], provider: list[Item], terms: Terms) -> None:
    for item in ledger:
        if not any(item.amounts):
            pool.add(Finding(Rule.NO_AMOUNT, ledger=(item,)))
    for item in provider:
        if not any(item.amounts):
            pool.add(Finding(Rule.NO_AMOUNT, provider=(item,)))

    # A journal that was reversed waits its turn, so that its correction gets the partner.
    reversals = _reversals(pool.open(ledger))
    undone = _in_order(item for pair in reversals for item in pair)
    standing = _without(ledger, undone)
    _by_reference(pool, standing, undone, provider, terms)
    fitting = _by_amount_and_date(pool, standing, undone, provider, terms)
    for pair in reversals:
        if len(pool.open(pair)) == len(pair):
            pool.add(Finding(Rule.REVERSED, ledger=pair))

    unsure = (Rule.AMBIGUOUS, Reason.OTHER)
    for item in pool.open(ledger):
        rule, why = unsure if item in fitting else (Rule.NO_COUNTERPART, Reason.PROVIDER_MISSING)
        pool.add(Finding(rule, ledger=(item,), reason=why))
    for item in pool.open(provider):
        rule, why = unsure if item in fitting else (Rule.NO_COUNTERPART, Reason.LEDGER_MISSING)
        pool.add(Finding(rule, provider=(item,), reason=why))


def _by_reference(
    pool: Pool, ledger: list[Item], undone: list[Item], provider: list[Item], terms: Terms
) -> None:
    """Each round has a link that can make a match, and one that is sure enough to accuse."""
    mentions = Mentions([*ledger, *undone])
    rounds = ((BY_PAYMENT, BY_PAYMENT), (BY_ORDER, BY_ORDER), (mentions.possible, mentions.certain))
    for link, sure in rounds:
        ledger, provider = pool.open(ledger), pool.open(provider)
        since = len(pool.findings)
        groups = link.groups(ledger, provider)
        agreements.pairs(
            pool, groups if link is sure else agreements.without_guesses(groups), terms
        )
        for cluster in link.clusters(pool.open(ledger), pool.open(provider)):
            agreements.totals(pool, cluster, terms)
        unequal = {p for g in groups if pool.open(g.ledger) for p in pool.open(g.provider)}
        if unequal and link is sure:
            # A payment that seems too large may name its other invoices only in its text.
            for cluster in mentions.possible.clusters(pool.open(ledger), pool.open(provider)):
                if len(cluster.provider) == 1 and cluster.provider[0] in unequal:
                    agreements.totals(pool, cluster, terms)
        agreements.fees(pool, link, pool.open(ledger))

        for cluster in sure.clusters(pool.open(ledger), pool.open(provider)):
            disagreements.mismatches(pool, cluster)
        agreements.pairs(pool, link.groups(pool.open(undone), pool.open(provider)), terms)
        disagreements.duplicates(pool, sure, pool.open(ledger), pool.open(provider), since)
        for cluster in sure.clusters(pool.open(ledger), pool.open(provider)):
            disagreements.wrong_sign(pool, cluster)


def _by_amount_and_date(
    pool: Pool, standing: list[Item], undone: list[Item], provider: list[Item], terms: Terms
) -> set[Item]:
    """Returns all items that had any fit. Those that are still open had several."""
    fitting = coincidences.unique_fits(pool, pool.open(standing), pool.open(provider), terms)
    coincidences.unique_fits(pool, pool.open(undone), _without(pool.open(provider), fitting), terms)
    for link in (BY_PAYMENT, BY_ORDER):
        agreements.fees(pool, link, _without(pool.open(standing), fitting))
    if terms.small_delta:
        ours, theirs = (_without(pool.open(side), fitting) for side in (standing, provider))
        fitting |= coincidences.unique_fits(pool, ours, theirs, terms, terms.small_delta)
    return fitting


def _reversals(ledger: Sequence[Item]) -> list[tuple[Item, Item]]:
    """Each movement with the mirror that undoes it. A mirror that is undone leaves it standing."""
    reversed_ids = {item.reverses for item in ledger}
    waiting: dict[tuple[str | None, str, int], list[Item]] = {}
    for item in ledger:
        if item.id in reversed_ids:
            waiting.setdefault((item.id, item.currency, item.net), []).append(item)
    pairs: list[tuple[Item, Item]] = []
    paired: set[Item] = set()
    for mirror in reversed(ledger):
        originals = waiting.get((mirror.reverses, mirror.currency, -mirror.net))
        if originals and mirror not in paired and (original := originals.pop()) not in paired:
            pairs.append((original, mirror))
            paired.update(pairs[-1])
    return pairs


def _timed(finding: Finding, terms: Terms) -> Finding:
    if finding.reason or all(map(terms.covers, finding.items)):
        return finding
    return replace(finding, reason=Reason.TIMING_WINDOW)


def _within_reach(items: Iterable[Item], terms: Terms) -> list[Item]:
    return _in_order(filter(terms.reaches, items))


def _in_order(items: Iterable[Item]) -> list[Item]:
    return sorted(items, key=lambda item: (item.at, item.id))


def _without(items: Iterable[Item], others: Iterable[Item]) -> list[Item]:
    left_out = set(others)
    return [item for item in items if item not in left_out]
