"""Making and deleting webhooks. The log records both; an address and a secret stay outside it."""

import secrets
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from counterfoil.domain import webhooks
from counterfoil.domain.addresses import Url
from counterfoil.domain.errors import Invalid, LedgerError, NotFound, Refused, Unavailable
from counterfoil.domain.instants import Instant
from counterfoil.domain.webhooks import MAX_WEBHOOKS, Webhook
from counterfoil.service import sealing, tenants
from counterfoil.service.books import EVERYTHING, Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import Span

CREATED = "webhook.create"

_LISTING = "webhooks"
WEBHOOKS = Kind(
    "webhook",
    Webhook,
    id=lambda webhook: webhook.webhook_id,
    listings=lambda webhook: {_LISTING: webhook.created_at},
    logged=False,
)


@dataclass(frozen=True, slots=True)
class Made:
    """Holds no URL, since a result goes in the event, and a URL's path may be a secret."""

    webhook_id: str
    created_at: Instant


def create(
    ledger: Ledger, call: Call, url: str, event_types: Sequence[str] | None
) -> tuple[Webhook, str | None]:
    """Returns the webhook as it was made, and its secret unless the call is a repeat."""
    address, types = Url.parse(url), tuple(dict.fromkeys(event_types)) if event_types else None
    if objection := ledger.settings.webhook_reach.objection(address):
        raise Invalid(f"url cannot be called: {objection}", field="url")
    id_, secret = ledger.clock.new_id("whk"), webhooks.secret_of(secrets.token_bytes(32))
    # Whatever is acknowledged from now on gets a later leaf, however the writers' clocks differ.
    cursor = sealing.seal(ledger, call.tenant).size

    def decide(books: Books) -> Change[Made]:
        # A count locks nothing. Saving the tenant as it is makes creations that race take turns.
        turn = tenants.TENANTS(tenants.get(books))
        if len(list(listed(books))) >= MAX_WEBHOOKS:
            raise Refused(
                f"a tenant has at most {MAX_WEBHOOKS} webhooks; delete one",
                code="TOO_MANY_WEBHOOKS",
            )
        return Change(
            CREATED,
            save=[WEBHOOKS(Webhook(id_, url, types, books.now, cursor)), turn],
            facts={"webhook_id": id_, "event_types": list(types) if types else None},
            notes={"host": address.host},
            result=Made(id_, books.now),
        )

    vault = ledger.backend.secrets
    vault.put(call.tenant, id_, secret)
    try:
        made = ledger.commit(call, Made, decide)
    except LedgerError as error:
        # After `Unavailable` the commit may yet land, and would then need the secret.
        if not isinstance(error, Unavailable):
            vault.delete(call.tenant, id_)
        raise
    webhook = Webhook(made.webhook_id, url, types, made.created_at, cursor)
    if made.webhook_id == id_:
        return webhook, secret
    vault.delete(call.tenant, id_)
    return webhook, None


def delete(ledger: Ledger, call: Call, webhook_id: str) -> None:
    """Stop the deliveries. The background then clears the webhook's records away."""

    def decide(books: Books) -> Change[str]:
        deleted = WEBHOOKS(replace(get(books, webhook_id), deleted=True))
        facts = {"webhook_id": webhook_id}
        return Change("webhook.delete", save=[deleted], facts=facts, result=webhook_id)

    ledger.backend.secrets.delete(call.tenant, ledger.commit(call, str, decide))


def get(books: Books, webhook_id: str) -> Webhook:
    webhook = books.find(WEBHOOKS, webhook_id)
    if webhook is None or webhook.deleted:
        raise NotFound(f"there is no webhook {webhook_id}", id=webhook_id)
    return webhook


def listed(
    books: Books, span: Span = EVERYTHING, *, deleted_too: bool = False
) -> Iterator[tuple[str, Webhook]]:
    """Oldest first, with their places."""
    found = books.listed(WEBHOOKS, _LISTING, span)
    return ((place, webhook) for place, webhook in found if deleted_too or not webhook.deleted)
