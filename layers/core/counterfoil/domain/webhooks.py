"""Webhooks: which events one takes, how a delivery is signed, and when to try again."""

import base64
import hmac
import re
from dataclasses import dataclass, replace
from datetime import timedelta

from counterfoil.domain import instants
from counterfoil.domain.instants import Instant

MAX_WEBHOOKS = 20
MAX_EVENT_TYPES = 50
MAX_EVENT_TYPE_LENGTH = 100
EVENT_TYPE_PATTERN = r"^[a-z][a-z0-9_]*(\.[a-z][a-z0-9_]*)*\.([a-z][a-z0-9_]*|\*)$"

RETRY_SECONDS = (2, 4, 8, 15, 30, 60, 120, 300, 900, 1800, 3600)
"""The waits after a message's failed attempts. The last repeats: no message is given up."""
FAILURES_BEFORE_PAUSE = 25
"""After so many in a row the receiver counts as down, and gets one attempt after each pause."""
PAUSE_SECONDS = (2, 4, 8, 15, 30, 60, 120)

SECRET_PREFIX = "whsec_"


@dataclass(frozen=True, slots=True)
class Setback:
    at: Instant
    error: str


@dataclass(frozen=True, slots=True)
class Webhook:
    webhook_id: str
    url: str
    event_types: tuple[str, ...] | None
    """None takes every type."""
    created_at: Instant
    cursor: int
    """The index of the first leaf of the log that has not been tried."""
    retrying: int = 0
    """How many messages wait for another attempt."""
    failed_attempts: int = 0
    failures_in_a_row: int = 0
    last_failure: Setback | None = None
    last_delivered_at: Instant | None = None
    runs: int = 0
    """How many jobs have been started to send its messages."""
    deleted: bool = False

    def takes(self, event_type: str) -> bool:
        return self.event_types is None or any(
            event_type.startswith(wanted[:-1]) if wanted.endswith("*") else event_type == wanted
            for wanted in self.event_types
        )

    def is_paused(self, now: Instant) -> bool:
        beyond = self.failures_in_a_row - FAILURES_BEFORE_PAUSE
        if beyond < 0 or self.last_failure is None:
            return False
        return now < _after(self.last_failure.at, PAUSE_SECONDS, beyond)

    def delivered(self, now: Instant) -> "Webhook":
        return replace(self, failures_in_a_row=0, last_delivered_at=now)

    def failed(self, setback: Setback) -> "Webhook":
        return replace(
            self,
            failed_attempts=self.failed_attempts + 1,
            failures_in_a_row=self.failures_in_a_row + 1,
            last_failure=setback,
        )


def parse_event_type(text: str) -> str:
    if len(text) > MAX_EVENT_TYPE_LENGTH or not re.fullmatch(EVENT_TYPE_PATTERN, text):
        raise ValueError("send a type such as ledger.post, or a family such as billing.*")
    return text


def next_attempt(last: Instant, attempts: int) -> Instant:
    return _after(last, RETRY_SECONDS, attempts - 1)


def secret_of(key: bytes) -> str:
    return SECRET_PREFIX + base64.b64encode(key).decode()


def headers(secret: str, message_id: str, now: Instant, body: bytes) -> dict[str, str]:
    """Those that Standard Webhooks asks for, with a symmetric signature."""
    timestamp = int(instants.to_datetime(now).timestamp())
    key = base64.b64decode(secret.removeprefix(SECRET_PREFIX))
    signature = hmac.digest(key, f"{message_id}.{timestamp}.".encode() + body, "sha256")
    return {
        "Content-Type": "application/json",
        "webhook-id": message_id,
        "webhook-timestamp": str(timestamp),
        "webhook-signature": f"v1,{base64.b64encode(signature).decode()}",
    }


def _after(start: Instant, waits: tuple[int, ...], step: int) -> Instant:
    return instants.shifted(start, timedelta(seconds=waits[min(step, len(waits) - 1)]))
