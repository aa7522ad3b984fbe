"""What goes into the write path: who asks (`Call`), and what was decided (`Change`)."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Generic, TypeVar

from counterfoil.audit.events import Event
from counterfoil.domain.accounts import Guard
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Journal, Line
from counterfoil.domain.values import JsonObject
from counterfoil.service.kinds import Draft
from counterfoil.service.records import Key

T = TypeVar("T")

SYSTEM_ACTOR = "system:counterfoil"
IDEMPOTENCY_KEY = "Idempotency-Key"


@dataclass
class Call:
    """One request for one commit. The write path fills in how it ended."""

    tenant: str
    actor: str = SYSTEM_ACTOR
    fingerprint: str = ""
    """Equal for two requests exactly if they are the same request."""
    claims: dict[str, str] = field(default_factory=dict)
    """The names under which a repeat is recognised: an idempotency key, the caller's own ids."""
    replayed: bool = False
    event: Event | None = None
    """The event that was written, by this call or by the one that it repeats."""

    def claim(self, name: str, value: str | None) -> "Call":
        """Have the caller's own id deduplicate as a key does: `claim("hold_id", hold_id)`."""
        if value is not None:
            self.claims[name] = value
        return self

    def follow_up(self) -> "Call":
        """A call for a further commit by the same actor. Claims are good for one commit only."""
        return Call(self.tenant, self.actor)


@dataclass(frozen=True)
class Change(Generic[T]):
    """Everything that one commit writes, under one event."""

    event_type: str
    _: KW_ONLY
    result: T
    """Stored, and given again to every repeat, so it holds no secret."""
    post: Sequence[Journal] = ()
    """Their ids must be new."""
    save: Sequence[Draft] = ()
    """Each replaces the version that the decision read. One that it did not read must be new."""
    unchanged: Sequence[Key] = ()
    """Documents that the decision read and relies on, but does not write."""
    facts: JsonObject = field(default_factory=dict)
    """A summary for the event's public payload: ids, states and amounts, never personal text."""
    notes: JsonObject = field(default_factory=dict)
    """Personal text that no document holds, such as a reason, for the event's private part."""
    files: Sequence[str] = ()
    """The hashes of stored files that belong to the change."""
    open: Mapping[str, Guard] = field(default_factory=dict)
    hold: Sequence[Line] = ()
    free: Sequence[Line] = ()
    """Lines that were held and no longer are."""
    close_through: Instant | None = None
    packed: bool = False
    """Sized to the store in use, so exempt from the limit that both back ends share."""


@dataclass(frozen=True)
class Unchanged(Generic[T]):
    """A decision that there is nothing to write."""

    result: T
    replayed: bool = True
    """Whether that is because an earlier request did the same."""
