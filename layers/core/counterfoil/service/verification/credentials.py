"""Comparing the stored API keys and certificates with what the log says of them.

A key's record is outside the log, but its making and its revocation are events. A record that is
missing is no fault: it admits nobody, and a restored tenant has none.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from counterfoil.audit.events import Event, Position
from counterfoil.audit.findings import MALFORMED, Findings
from counterfoil.domain.instants import Instant
from counterfoil.domain.values import JsonObject
from counterfoil.service import keys
from counterfoil.service.keys import KEYS, ApiKey
from counterfoil.service.records import SYSTEM, Document
from counterfoil.service.scratch import Scratch, Shelf, key_of
from counterfoil.service.verification.stock import Stock

_KIND = KEYS.key(SYSTEM, "").kind
_EVENT_TYPES = (keys.CREATED, keys.REVOKED, "tenant.create")


@dataclass(frozen=True, slots=True)
class _Logged:
    """The last event about a key. A restored tenant may register a certificate a second time."""

    at: Instant
    place: Position
    facts: JsonObject
    revoked: bool


class Credentials:
    def __init__(self, room: Scratch) -> None:
        self._logged: Shelf[_Logged] = room.shelf()
        self._moving: Shelf[bool] = room.shelf()

    def see(self, tenant: str, place: Position, event: Event, *, moving: bool) -> None:
        """Takes events in any order. A key that a `moving` one names is left to the next run."""
        if event.event_type not in _EVENT_TYPES or not (facts := event.data.get("facts")):
            return
        name = key_of(tenant, facts["key_id"])
        if moving:
            self._moving.put(name, True)
        other = self._logged.get(name)
        if other is None or other.at < event.created_at:
            revoked = event.event_type == keys.REVOKED
            self._logged.put(name, _Logged(event.created_at, place, facts, revoked))

    def compare(self, findings: Findings, system: Stock, tenant: str | None) -> int:
        """Check the keys of one tenant or of all, and say how many there were."""
        count = 0
        for document in (d for d in system.housekeeping.values() if d.key.kind == _KIND):
            place = f"key {document.key.id}"
            try:
                key = KEYS.load(document)
            except MALFORMED:
                if tenant is None:
                    findings.within("system").problem(place, "the stored record cannot be read")
                continue
            if tenant in (None, key.tenant):
                count += 1
                for flaw in self._flaws(document, key):
                    findings.within(f"tenant {key.tenant}").problem(place, flaw)
        return count

    def _flaws(self, document: Document, key: ApiKey) -> Iterator[str]:
        name = key_of(key.tenant, document.key.id)
        if name in self._moving:
            return
        logged = self._logged.get(name)
        if logged is None:
            yield "it is stored, but no event of this tenant made it"
            return
        for field, stored in key.facts.items():
            if stored != (said := logged.facts.get(field)):
                yield f"its stored {field} is {stored}, but {logged.place} says {said}"
        if not key.id_fits_hash:
            yield "its stored hash is not the one that its id was made from"
        if logged.revoked and not key.revoked_at:
            yield f"it is stored as valid, but {logged.place} revoked it"
        if key.revoked_at and not logged.revoked:
            yield "it is stored as revoked, but no event revoked it"
        if document.listings != KEYS(key).document(document.key, 1, None).listings:
            yield "it is not listed with its tenant's keys"
