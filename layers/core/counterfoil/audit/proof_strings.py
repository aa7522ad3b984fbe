"""The hash that an agent sends with a proof's payload."""

import hashlib
from typing import Any

import orjson
import rfc8785

from counterfoil.audit.canonical import canonical, dumps
from counterfoil.domain.errors import Invalid, TooLarge
from counterfoil.domain.policies import PROOF_PREFIX, Proof

MAX_PAYLOAD_BYTES = 1024 * 1024
"""Measured on the canonical JSON, so white space does not count."""


def proof_of(payload: Any, proof_string: str) -> Proof:
    """Refused unless the string hashes the payload: canonically, or as `JSON.stringify` writes."""
    content = canonical(payload)
    if len(content) > MAX_PAYLOAD_BYTES:
        raise TooLarge(
            f"payload is {len(content):,} bytes as compact JSON, "
            f"and the limit is {MAX_PAYLOAD_BYTES:,}",
            limit=MAX_PAYLOAD_BYTES,
        )
    sha256 = hashlib.sha256(content).hexdigest()
    claimed = proof_string.removeprefix(PROOF_PREFIX)
    if claimed != sha256 and claimed != hashlib.sha256(dumps(_as_javascript(payload))).hexdigest():
        raise Invalid(
            f"proofString does not match payload, whose canonical hash is {PROOF_PREFIX}{sha256}",
            code="PROOF_MISMATCH",
            field="proofString",
        )
    return Proof(payload, sha256, proof_string)


def _as_javascript(value: Any) -> Any:
    """Keys stay in their order. RFC 8785 spells a fraction as JavaScript does."""
    if isinstance(value, dict):
        return {key: _as_javascript(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_as_javascript(item) for item in value]
    return orjson.Fragment(rfc8785.dumps(value)) if isinstance(value, float) else value
