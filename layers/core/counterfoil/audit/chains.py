"""Checking events: each by itself, and a lane's as a chain."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import TypeAlias

from counterfoil.audit.canonical import digest
from counterfoil.audit.events import EVENT_VERSION, MAX_LANES, Event, Position, chain_hash
from counterfoil.audit.findings import MALFORMED, Findings
from counterfoil.audit.signers import PublicKey
from counterfoil.domain.values import JsonObject

MAX_NAMED_JOURNALS = 3

FindSigner: TypeAlias = Callable[[str], PublicKey | None]

_HASH = re.compile(r"[0-9a-f]{64}")
_REPEATED = ("actor_id", "event_type", "created_at")
_SIGNS = {"debit": 1, "credit": -1}


def is_hash(value: object) -> bool:
    return isinstance(value, str) and bool(_HASH.fullmatch(value))


def is_well_formed(event: Event) -> bool:
    """Whether it has the fields of an event, so that its properties can be read."""
    payload = event.payload
    return (
        isinstance(payload, dict)
        and all(type(payload.get(name)) is int for name in ("v", "lane", "seq"))
        and 0 <= payload["lane"] < MAX_LANES
        and payload["seq"] >= 0
        and all(isinstance(payload.get(name), str) for name in ("tenant", *_REPEATED))
        and isinstance(payload.get("data"), dict)
        and isinstance(event.private, dict | None)
        and is_hash(event.hash)
        and (event.prev_hash is None or is_hash(event.prev_hash))
        and isinstance(event.signature, str)
        and isinstance(event.signer_kid, str)
    )


def parse_event(published: object) -> Event | None:
    """The event in its published form, or None if that is not what this is."""
    if not isinstance(published, dict):
        return None
    try:
        event = Event.from_json(published)
    except KeyError:
        return None
    return event if is_well_formed(event) else None


def outer_flaws(published: JsonObject, event: Event) -> Iterator[str]:
    for name in _REPEATED:
        if published.get(name) != event.payload[name]:
            yield f"its outer {name} differs from the one in its signed payload"


def is_intact(event: Event) -> bool:
    try:
        return chain_hash(event.payload, event.prev_hash).hex() == event.hash
    except MALFORMED:
        return False


class EventChecks:
    """The checks that one well-formed event of a tenant must pass, wherever it stands."""

    def __init__(
        self, findings: Findings, signer: FindSigner, tenant: str, *, private: bool
    ) -> None:
        """With `private`, an event that lacks its private part is damaged."""
        self._findings = findings
        self._signer = signer
        self._tenant = tenant
        self._private = private
        self._last_unknown: tuple[int, str] | None = None

    def check(self, place: Position, event: Event, *, intact: bool) -> None:
        for flaw in self._flaws(place, event, intact):
            self._findings.problem(place, flaw)

    def _flaws(self, place: Position, event: Event, intact: bool) -> Iterator[str]:
        if not intact:
            yield f"the event was edited: its payload does not give its hash{naming(event)}"
        elif event.payload["v"] != EVENT_VERSION:
            yield f"the event has format {event.payload['v']}; upgrade Counterfoil to check it"
        else:
            if event.tenant != self._tenant:
                yield f"the event belongs to tenant {event.tenant}, not to {self._tenant}"
            yield from _journal_flaws(event)
        yield from self._private_flaws(event)

        key = self._signer(event.signer_kid)
        unknown = None if key else (place.lane, event.signer_kid)
        if unknown and unknown != self._last_unknown:
            yield (
                f"its signer {event.signer_kid} is not in the registry "
                "(said once for a run of events)"
            )
        self._last_unknown = unknown
        if key and not key.signed_hash(event.hash, event.signature):
            yield f"its signature is not one that {event.signer_kid} made for its hash"

    def _private_flaws(self, event: Event) -> Iterator[str]:
        expected = event.payload.get("private_hash")
        if event.private is None:
            if self._private and expected is not None:
                yield f"its private part is missing{naming(event)}"
            return
        try:
            matches = digest(event.private).hex() == expected
        except MALFORMED:
            matches = False
        if not matches:
            yield f"its private part was edited: it does not give private_hash{naming(event)}"


@dataclass
class Chain:
    """How far one lane has been followed."""

    lane: int
    next_seq: int = 0
    last_hash: str | None = None
    """None at the lane's start, and after an event that is missing or unreadable."""

    @property
    def expected(self) -> Position:
        return Position(self.lane, self.next_seq)

    def follow(self, findings: Findings, event: Event) -> None:
        """Take `event` as the expected one."""
        if self.next_seq == 0 and event.prev_hash is not None:
            findings.problem(self.expected, "it starts the lane, yet names an event before it")
        elif self.last_hash is not None and event.prev_hash != self.last_hash:
            before = Position(self.lane, self.next_seq - 1)
            findings.problem(
                self.expected, f"the chain is broken: its prev_hash is not the hash of {before}"
            )
        self.next_seq, self.last_hash = self.next_seq + 1, event.hash

    def lose(self, findings: Findings, what: str, *, until: int | None = None) -> None:
        """Report the expected event, and any further ones before `until`, and go on after them."""
        until = self.next_seq + 1 if until is None else until
        last = Position(self.lane, until - 1)
        also = "" if last == self.expected else f"; so are those after it, through {last}"
        findings.problem(self.expected, what + also)
        self.next_seq, self.last_hash = until, None


def _journal_flaws(event: Event) -> Iterator[str]:
    try:
        for journal in event.data["journals"]:
            net: Counter[str] = Counter()
            for line in journal["entries"]:
                net[line["currency"]] += _SIGNS[line["side"]] * int(line["amount_cents"])
            if any(net.values()):
                yield f"journal {journal['journal_id']} does not balance"
    except MALFORMED:
        yield "its journals cannot be read"


def naming(event: Event) -> str:
    try:
        ids = [journal["journal_id"] for journal in event.data["journals"]]
    except MALFORMED:
        return ""
    named = ", ".join(f"journal {id_}" for id_ in ids[:MAX_NAMED_JOURNALS])
    more = f" and {len(ids) - MAX_NAMED_JOURNALS} more" if len(ids) > MAX_NAMED_JOURNALS else ""
    return f" (it holds {named}{more})" if ids else ""
