"""The audit event: its shape, and how its hash is formed."""

import hashlib
from dataclasses import dataclass
from typing import NamedTuple

from counterfoil.audit.canonical import canonical
from counterfoil.domain.instants import Instant
from counterfoil.domain.values import JsonObject

EVENT_VERSION = 1
MAX_LANES = 256


class Position(NamedTuple):
    """Where an event stands in its tenant's log."""

    lane: int
    seq: int

    def __str__(self) -> str:
        return f"lane {self.lane} seq {self.seq}"


@dataclass(frozen=True, slots=True)
class Event:
    payload: JsonObject
    private: JsonObject | None
    prev_hash: str | None
    hash: str
    signature: str
    signer_kid: str

    @classmethod
    def from_json(cls, value: JsonObject) -> "Event":
        return cls(
            value["payload"],
            value.get("private"),
            value["prev_hash"],
            value["hash"],
            value["signature"],
            value["signer_kid"],
        )

    def to_json(self, *, with_private: bool = True) -> JsonObject:
        """The published form. It repeats actor, type and time outside the hashed payload."""
        private = {"private": self.private} if with_private and self.private is not None else {}
        return {
            "actor_id": self.actor_id,
            "event_type": self.event_type,
            "created_at": self.created_at,
            "payload": self.payload,
            **private,
            "prev_hash": self.prev_hash,
            "hash": self.hash,
            "signature": self.signature,
            "signer_kid": self.signer_kid,
        }

    @property
    def tenant(self) -> str:
        return str(self.payload["tenant"])

    @property
    def position(self) -> Position:
        return Position(self.payload["lane"], self.payload["seq"])

    @property
    def actor_id(self) -> str:
        return str(self.payload["actor_id"])

    @property
    def event_type(self) -> str:
        return str(self.payload["event_type"])

    @property
    def created_at(self) -> Instant:
        return Instant(self.payload["created_at"])

    @property
    def data(self) -> JsonObject:
        data: JsonObject = self.payload["data"]
        return data


def chain_hash(payload: JsonObject, prev_hash: str | None) -> bytes:
    """SHA-256 over the canonical payload and then the raw bytes of the hash before it."""
    return hashlib.sha256(canonical(payload) + bytes.fromhex(prev_hash or "")).digest()
