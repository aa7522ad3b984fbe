"""What a webhook is sent for an event of the log, and the record of a message that failed."""

from collections.abc import Iterator
from dataclasses import dataclass

from counterfoil.audit.canonical import dumps
from counterfoil.audit.events import Event, Position
from counterfoil.domain import webhooks
from counterfoil.domain.instants import Instant
from counterfoil.domain.webhooks import Setback, Webhook
from counterfoil.service import journals, resending, sealed
from counterfoil.service.books import EVERYTHING, Books
from counterfoil.service.kinds import Kind
from counterfoil.service.records import Span
from counterfoil.service.webhooks import registry


@dataclass(frozen=True, slots=True)
class Message:
    message_id: str
    """The same at each attempt, so that a receiver can drop a repeat."""
    event: Event

    @property
    def body(self) -> bytes:
        event = self.event
        data = event.to_json(with_private=False)
        return dumps({"type": event.event_type, "timestamp": event.created_at, "data": data})


@dataclass(frozen=True, slots=True)
class Failure:
    """A message that waits for another attempt. The record goes when it is delivered."""

    webhook_id: str
    message_id: str
    event_type: str
    event_hash: str
    position: Position
    first_failed_at: Instant
    attempts: int
    last: Setback

    @classmethod
    def first(cls, webhook: Webhook, message: Message, setback: Setback) -> "Failure":
        event = message.event
        about = (message.message_id, event.event_type, event.hash, event.position)
        return cls(webhook.webhook_id, *about, setback.at, 1, setback)

    @property
    def id(self) -> str:
        return f"{self.webhook_id}/{self.message_id}"

    @property
    def next_attempt_at(self) -> Instant:
        return webhooks.next_attempt(self.last.at, self.attempts)

    def message(self, books: Books) -> Message:
        return Message(self.message_id, sealed.event_at(books, self.position))


FAILURES = Kind(
    "webhook_failure",
    Failure,
    id=lambda failure: failure.id,
    listings=lambda failure: {
        f"{failure.webhook_id}.failed": failure.first_failed_at,
        f"{failure.webhook_id}.due": failure.next_attempt_at,
    },
    logged=False,
)


def of(books: Books, webhook: Webhook, event: Event) -> list[Message]:
    """None or one, but for a resend: that is an event itself, and brings the journal's along."""
    facts, own = event.data.get("facts", {}), Message(f"msg_{event.hash[:32]}", event)
    taken = webhook.takes(event.event_type)
    if event.event_type == registry.CREATED and facts["webhook_id"] == webhook.webhook_id:
        return []
    if event.event_type != resending.EVENT_TYPE:
        return [own] if taken else []
    if facts["posted"]:
        return [own] if taken or webhook.takes("ledger.post") else []

    again = Message(f"{own.message_id}_again", journals.get(books, facts["journal_id"]).event)
    if taken:
        return [own, again]
    return [again] if webhook.takes(again.event.event_type) else []


def failures(
    books: Books, webhook_id: str, span: Span = EVERYTHING
) -> Iterator[tuple[str, Failure]]:
    """Oldest first, with their places."""
    return books.listed(FAILURES, f"{webhook_id}.failed", span)


def due(books: Books, webhook: Webhook) -> Iterator[Failure]:
    """Those whose next attempt is due, the longest due first."""
    if webhook.retrying:
        span = Span.between(None, books.now)
        yield from (found for _, found in books.listed(FAILURES, f"{webhook.webhook_id}.due", span))
