"""The books, added up naively from the events that the store saw land. It shares no ledger code."""

from collections import defaultdict

from counterfoil.service import sealed

FOREVER = "9999"


def journals(events, through=FOREVER):
    return [j for event in events for j in event.data["journals"] if j["ts"] <= through]


def sums(some_journals):
    """Debits and credits, by account and currency."""
    found = defaultdict(lambda: [0, 0])
    for journal in some_journals:
        for line in journal["entries"]:
            pair = found[line["account_id"], line["currency"]]
            pair[line["side"] == "credit"] += line["amount_cents"]
    return dict(found)


def by_currency(account_sums):
    found = defaultdict(lambda: [0, 0])
    for (_, currency), pair in account_sums.items():
        found[currency] = [a + b for a, b in zip(found[currency], pair, strict=True)]
    return dict(found)


def pair_of(figures):
    return [figures["debits_cents"], figures["credits_cents"]]


def stated_sums(accounts):
    """As `sums`, from accounts as the API gives them."""
    return {
        (account["account_id"], balance["currency"]): pair_of(balance)
        for account in accounts
        for balance in account["balances"]
        if any(pair_of(balance))
    }


def bodies(events, kind):
    """Each version of the documents of a kind."""
    for event in events:
        named, held = event.data.get("documents", ()), event.private.get("documents", ())
        for name, content in zip(named, held, strict=True):
            if name["kind"] == kind:
                yield content["body"]


class History:
    """All that one tenant asked, was told, and has in its log."""

    def __init__(self, world, tenant, listings):
        self.world = world
        self.tenant = tenant
        self.listings = listings
        self.books = world.ledger.read(tenant)
        self.log = world.logs[tenant]
        self.requests = [request for request in world.requests if request.tenant == tenant]
        by_position = {event.position: event for event in self.log}
        leaves = sealed.leaves(self.books, 0, sealed.latest(self.books).size)
        self.tree = [by_position[leaf.position] for leaf in leaves]
        """The same events in the order of their leaves."""

    def successes(self, *kinds):
        asked = (request for request in self.requests if request.kind in kinds)
        return [(request, answer) for request in asked for answer in request.successes]

    def covers(self, size, landed):
        """Whether the first `size` leaves hold the first `landed` events."""
        return {e.hash for e in self.log[:landed]} <= {e.hash for e in self.tree[:size]}
