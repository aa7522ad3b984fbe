"""Checkpoints, and the proofs that tie an event or an earlier checkpoint to one."""

from typing import Annotated

from pydantic import Field

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.finance.audit import EventView
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Query, View
from counterfoil.domain.roles import Role
from counterfoil.service import journals, receipts, sealed, sealing

routes = Routes(FINANCE)


class CheckpointView(View):
    size: int
    root: str
    note: str


class OneCheckpoint(Ok):
    checkpoint: CheckpointView


class Sizes(Query):
    from_: Annotated[int, Field(alias="from", ge=1)]
    to: Annotated[int, Field(ge=1)]


class Consistency(Ok):
    path: list[str]


class ReceiptView(View):
    event: EventView
    index: int
    path: list[str]
    checkpoint: CheckpointView


class OneReceipt(Ok):
    receipt: ReceiptView


@routes.get("/audit/checkpoint", role=Role.AUDITOR)
def get_checkpoint(request: Request) -> OneCheckpoint:
    """Read the latest signed checkpoint."""
    cut = sealed.latest(request.books) or sealing.seal(request.ledger, request.who.tenant)
    return OneCheckpoint.model_validate(cut)


@routes.post("/audit/checkpoint", role=Role.AUDITOR)
def seal_log(request: Request) -> OneCheckpoint:
    """Seal all that has been acknowledged, and read the checkpoint that covers it."""
    return OneCheckpoint.model_validate(sealing.seal(request.ledger, request.who.tenant))


@routes.get("/audit/consistency", role=Role.AUDITOR)
def prove_consistency(request: Request, query: Sizes) -> Consistency:
    """Get the RFC 6962 proof that the log of one size extends the log of another."""
    return Consistency(path=receipts.consistency_path(request.books, query.from_, query.to))


@routes.get("/ledger/<journal_id>/receipt", role=Role.AUDITOR)
def get_receipt(request: Request, journal_id: str) -> OneReceipt:
    """Get the proof that a journal's event is in the log."""
    receipt = receipts.of(request.ledger, journals.get(request.books, journal_id).event)
    return OneReceipt(receipt=ReceiptView.model_validate(receipt.to_json()))
