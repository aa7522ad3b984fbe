"""A tenant's connection to Stripe. The log records it, and only `Secrets` holds its keys."""

import json
from dataclasses import asdict, dataclass, field, replace

from counterfoil.domain.errors import LedgerError, NotFound, Unavailable
from counterfoil.domain.instants import Instant
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger

STRIPE = "stripe"

_SECRET_VERSION = 1


class ProviderFailure(LedgerError):
    """The provider refused us, stayed out of reach, or answered with what cannot be read."""

    code = "RECONCILE_ERROR"


@dataclass(frozen=True, slots=True)
class Credentials:
    api_key: str = field(repr=False)
    webhook_secret: str | None = field(default=None, repr=False)


@dataclass(frozen=True, slots=True)
class Connection:
    provider: str
    secret_name: str | None
    """None once disconnected. New keys get a new name, so they count only from their commit."""
    webhook: bool
    updated_at: Instant


CONNECTIONS = Kind("provider", Connection, id=lambda connection: connection.provider)


def connect(ledger: Ledger, call: Call, given: Credentials) -> Connection:
    """Store the keys, in place of any earlier ones."""
    secrets, name = ledger.backend.secrets, ledger.clock.new_id(STRIPE)
    earlier: Connection | None = None

    def decide(books: Books) -> Change[Connection]:
        nonlocal earlier
        if (found := books.find(CONNECTIONS, STRIPE)) and found.secret_name != name:
            earlier = found
        after = Connection(STRIPE, name, given.webhook_secret is not None, books.now)
        return _change("provider.connect", after)

    secrets.put(call.tenant, name, json.dumps({"version": _SECRET_VERSION, **asdict(given)}))
    try:
        connection = ledger.commit(call, Connection, decide)
    except LedgerError as error:
        # After `Unavailable` the commit may yet land, and would then need the secret.
        if not isinstance(error, Unavailable):
            secrets.delete(call.tenant, name)
        raise
    if connection.secret_name != name:
        secrets.delete(call.tenant, name)
    elif earlier and earlier.secret_name:
        secrets.delete(call.tenant, earlier.secret_name)
    return connection


def disconnect(ledger: Ledger, call: Call) -> Connection:
    earlier: Connection | None = None

    def decide(books: Books) -> Change[Connection] | Unchanged[Connection]:
        nonlocal earlier
        found = books.find(CONNECTIONS, STRIPE)
        if found is None:
            raise NotFound("Stripe was never connected")
        if found.secret_name is None:
            return Unchanged(found)
        earlier = found
        after = replace(found, secret_name=None, webhook=False, updated_at=books.now)
        return _change("provider.disconnect", after)

    connection = ledger.commit(call, Connection, decide)
    if earlier and earlier.secret_name and not call.replayed:
        ledger.backend.secrets.delete(call.tenant, earlier.secret_name)
    return connection


def credentials(ledger: Ledger, tenant: str) -> Credentials | None:
    """None unless Stripe is connected. A restored tenant has the record but not the keys."""
    connection = ledger.read(tenant).find(CONNECTIONS, STRIPE)
    if connection is None or connection.secret_name is None:
        return None
    text = ledger.backend.secrets.get(tenant, connection.secret_name)
    if text is None:
        return None
    stored = json.loads(text)
    return Credentials(stored["api_key"], stored["webhook_secret"])


def _change(event_type: str, after: Connection) -> Change[Connection]:
    return Change(event_type, save=[CONNECTIONS(after)], facts={"provider": STRIPE}, result=after)
