"""A tenant's profile: how it appears as the seller on its invoices."""

from counterfoil.domain.printable import Party
from counterfoil.service import tenants
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger

_ONLY = "seller"
PROFILES = Kind("profile", Party, id=lambda _: _ONLY)


def get(books: Books) -> Party:
    """Until a profile is set, it holds the tenant's name and nothing else."""
    return books.find(PROFILES, _ONLY) or Party(tenants.get(books).name)


def put(ledger: Ledger, call: Call, profile: Party) -> Party:
    def decide(books: Books) -> Change[Party] | Unchanged[Party]:
        if books.find(PROFILES, _ONLY) == profile:
            return Unchanged(profile, replayed=False)
        return Change("profile.update", save=[PROFILES(profile)], result=profile)

    return ledger.commit(call, Party, decide)
