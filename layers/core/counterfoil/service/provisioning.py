"""What a licensed operator does across tenants: making one, and writing in its books."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress

from counterfoil.domain.errors import Unavailable
from counterfoil.domain.roles import Role
from counterfoil.service import keys, repeats, tenants
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.ledger import Ledger
from counterfoil.service.ports import Conflict


def provision(ledger: Ledger, call: Call, name: str) -> tuple[str, str | None]:
    """Make `call.tenant` with a service key. Gives the key's id, and its secret unless replayed."""
    secret = keys.new_secret()

    def decide(books: Books) -> Change[str]:
        tenant, reservation = tenants.new(books, name)
        key = keys.new(books, secret, Role.SERVICE, None)
        return Change(
            "tenant.create",
            save=[tenants.TENANTS(tenant), keys.KEYS(key)],
            unchanged=[reservation],
            facts=key.facts,
            result=key.key_id,
        )

    key_id = ledger.commit(call, str, decide)
    return key_id, None if call.replayed else secret


@contextmanager
def one_request_per_key(ledger: Ledger, own: Call) -> Iterator[None]:
    """Refuse a key that the operator has used for another request, in whichever tenant.

    The record that makes a request happen once is in the books that it changes. This one, in the
    operator's own books, only catches a key that is used again with another `tenantId`.
    """
    known = ledger.is_repeat(own)
    yield
    if not known:
        with suppress(Conflict, Unavailable):
            repeats.remember(ledger.backend.store, own, None)
