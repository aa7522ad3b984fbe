"""The policies that judge an agent's proof."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import Any, Protocol

from counterfoil.domain.errors import Invalid
from counterfoil.domain.values import JsonObject

PROOF_PREFIX = "json:sha256:"

_SHA256 = re.compile(rf"(?:{PROOF_PREFIX})?[0-9a-fA-F]{{64}}")


class Review(StrEnum):
    AUTO_RELEASE_ELIGIBLE = "AUTO_RELEASE_ELIGIBLE"
    REJECTED = "REJECTED"
    HITL_REQUIRED = "HITL_REQUIRED"
    HITL_APPROVED = "HITL_APPROVED"
    HITL_REJECTED = "HITL_REJECTED"

    @property
    def approved(self) -> bool:
        return self in (Review.AUTO_RELEASE_ELIGIBLE, Review.HITL_APPROVED)


@dataclass(frozen=True, slots=True)
class Verdict:
    review: Review
    reason: str


@dataclass(frozen=True, slots=True)
class Proof:
    payload: Any
    sha256: str
    """Of the payload's canonical JSON."""
    proof_string: str
    """As submitted. Its hash may be of the payload in the sender's key order."""


@dataclass(frozen=True, slots=True)
class Policy:
    policy_id: str
    params: JsonObject


class Schemas(Protocol):
    """JSON Schema. Each method gives the first fault in words, or None if there is none."""

    def fault_in_schema(self, schema: JsonObject | bool) -> str | None: ...

    def fault_in_payload(self, schema: JsonObject | bool, payload: Any) -> str | None: ...


def check(policy: Policy, schemas: Schemas) -> None:
    """Refuse a policy that could not judge a proof."""
    if policy.policy_id not in _RULES:
        raise Invalid(f"policyId is not known; send one of {', '.join(_RULES)}", field="policyId")
    rule = _RULES[policy.policy_id]
    if set(policy.params) - {rule.parameter}:
        takes = f"only {rule.parameter}" if rule.parameter else "none"
        raise Invalid(
            f"policyParams has an unknown parameter; {policy.policy_id} takes {takes}",
            field="policyParams",
        )
    if rule.parameter is None:
        return
    field = f"policyParams.{rule.parameter}"
    if rule.parameter not in policy.params:
        raise Invalid(f"{field} is required by {policy.policy_id}", field=field)
    if fault := rule.fault(policy.params[rule.parameter], schemas):
        raise Invalid(f"{field} is not valid: {fault}", field=field)


def judge(policy: Policy, proof: Proof, schemas: Schemas) -> Verdict:
    rule = _RULES[policy.policy_id]
    return rule.judge(policy.params.get(rule.parameter or ""), proof, schemas)


def _rows_fault(minimum: object, _: Schemas) -> str | None:
    return None if type(minimum) is int and minimum >= 0 else "send a whole number from 0 up"


def _minimum_rows(minimum: int, proof: Proof, _: Schemas) -> Verdict:
    rows = proof.payload.get("rows") if isinstance(proof.payload, dict) else None
    if not isinstance(rows, list):
        return Verdict(Review.HITL_REQUIRED, "the payload has no rows array")
    review = Review.AUTO_RELEASE_ELIGIBLE if len(rows) >= minimum else Review.REJECTED
    return Verdict(review, f"the number of rows is {len(rows)}, and the minimum is {minimum}")


def _schema_fault(schema: object, schemas: Schemas) -> str | None:
    if not isinstance(schema, dict | bool):
        return "send a JSON Schema as an object"
    return schemas.fault_in_schema(schema)


def _json_schema(schema: JsonObject | bool, proof: Proof, schemas: Schemas) -> Verdict:
    if fault := schemas.fault_in_payload(schema, proof.payload):
        return Verdict(Review.REJECTED, fault)
    return Verdict(Review.AUTO_RELEASE_ELIGIBLE, "the payload fits the schema")


def _hash_fault(sha256: object, _: Schemas) -> str | None:
    fits = isinstance(sha256, str) and _SHA256.fullmatch(sha256)
    return None if fits else "send a SHA-256 as 64 hex digits"


def _exact_hash(sha256: str, proof: Proof, _: Schemas) -> Verdict:
    wanted = sha256.removeprefix(PROOF_PREFIX).lower()
    if wanted in (proof.sha256, proof.proof_string.removeprefix(PROOF_PREFIX)):
        return Verdict(Review.AUTO_RELEASE_ELIGIBLE, "the payload has the expected hash")
    return Verdict(Review.REJECTED, "the payload does not have the expected hash")


def _manual_review(_: None, proof: Proof, schemas: Schemas) -> Verdict:
    return Verdict(Review.HITL_REQUIRED, "this policy leaves every proof to a person")


@dataclass(frozen=True)
class _Rule:
    judge: Callable[[Any, Proof, Schemas], Verdict]
    parameter: str | None = None
    fault: Callable[[object, Schemas], str | None] = lambda value, schemas: None


_RULES: Mapping[str, _Rule] = {
    "minimum_rows_v1": _Rule(_minimum_rows, "minRows", _rows_fault),
    "json_schema_v1": _Rule(_json_schema, "schema", _schema_fault),
    "exact_hash_v1": _Rule(_exact_hash, "sha256", _hash_fault),
    "manual_review_v1": _Rule(_manual_review),
}

POLICY_IDS = tuple(_RULES)
