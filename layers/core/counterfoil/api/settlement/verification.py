"""Public verification, which needs no key and shows no amount, party, tenant or payload."""

import re
from typing import Annotated

from pydantic import Field

from counterfoil.api.dialects import SETTLEMENT
from counterfoil.api.requests import Request
from counterfoil.api.routes import PUBLIC, Routes
from counterfoil.api.settlement.wire import Success
from counterfoil.api.wire import Id, Query, View, text_as
from counterfoil.domain.contract_states import State
from counterfoil.domain.errors import Invalid
from counterfoil.service import public_checks

routes = Routes(SETTLEMENT)

_HASH = "^[0-9a-fA-F]{64}$"


def _hash(text: str) -> str:
    if not re.fullmatch(_HASH, text):
        raise ValueError("send the 64 hex digits of an invoice's audit hash")
    return text.lower()


class Subject(Query, extra="ignore"):
    """Other parameters are passed over, since a link that is shared tends to gather some."""

    contract_id: Id | None = Field(None, alias="contractId")
    hash: Annotated[str, *text_as(_hash, pattern=_HASH)] | None = None


class PublicCheckpoint(View):
    size: int
    root: str
    note: str


class PublicEvent(View):
    event_type: str
    created_at: str
    hash: str
    signature: str
    signer_kid: str
    index: int | None
    path: list[str]
    problems: list[str]


class PublicReport(View):
    verified: bool
    contract_id: str | None = Field(alias="contractId")
    state: State | None
    checkpoint: PublicCheckpoint | None
    events: list[PublicEvent]
    files: list[str]
    problems: list[str]


@routes.get("/pipeline/verify", role=PUBLIC)
def verify_publicly(request: Request, query: Subject) -> Success[PublicReport]:
    """Check a contract's history, or the event behind an invoice's audit hash."""
    contract_id, hash_ = query.contract_id, query.hash
    if contract_id and not hash_:
        found = public_checks.of_contract(request.ledger, contract_id)
    elif hash_ and not contract_id:
        found = public_checks.of_audit_hash(request.ledger, hash_)
    else:
        raise Invalid("send either contractId or hash", field="contractId")
    checkpoint = PublicCheckpoint.model_validate(found.checkpoint) if found.checkpoint else None
    view = PublicReport(
        verified=found.verified,
        contract_id=contract_id,
        state=found.state,
        checkpoint=checkpoint,
        events=[PublicEvent.model_validate(event) for event in found.events],
        files=list(found.files),
        problems=list(found.problems),
    )
    return Success[PublicReport](data=view)
