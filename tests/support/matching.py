"""Short ways to write items, and what the matcher makes of them."""

from counterfoil.domain.matching import matcher
from counterfoil.domain.matching.items import DAY, Item, Terms

MONTH = Terms(start=0, end=30 * DAY - 1)


def item(id_, cents, *references, day=10, fee=0, currency="USD", **more):
    return Item(id_, int(day * DAY), cents, cents - fee, currency, references, **more)


def outcome(ledger, provider, terms=MONTH):
    """Each finding as `ledger ids/provider ids`, with its reason or else its rule."""
    return {
        "/".join("".join(sorted(i.id for i in side)) for side in (f.ledger, f.provider)): str(
            f.reason or f.rule
        )
        for f in matcher.reconcile(ledger, provider, terms)
    }
