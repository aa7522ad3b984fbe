"""Signed proofs of what was posted in a range of time, or for a journal or an invoice."""

from collections import Counter
from typing import Literal

from pydantic import model_validator

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.paging import RangeQuery
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, FreeJson, Id, RangeEnd, Time, View
from counterfoil.domain.roles import Role
from counterfoil.domain.values import JsonObject
from counterfoil.service import invoices, proofs
from counterfoil.service.books import Books
from counterfoil.service.proofs import Standing
from counterfoil.service.proving import REPEATED, Range, Subject

routes = Routes(FINANCE)


class NewRange(Body):
    from_ts: Time
    to_ts: RangeEnd


class NewProof(Body):
    range: NewRange | None = None
    journal_id: Id | None = None
    invoice_id: Id | None = None
    request_id: Id | None = None
    caller: FreeJson

    @model_validator(mode="after")
    def _one_scope(self) -> "NewProof":
        if [self.range, self.journal_id, self.invoice_id].count(None) != 2:
            raise ValueError("send exactly one of range, journal_id and invoice_id")
        return self

    def scope(self, books: Books) -> Range | Subject:
        if self.range:
            return Range(self.range.from_ts, self.range.to_ts)
        if self.invoice_id:
            return Subject(tuple(invoices.journal_ids(books, self.invoice_id)), self.invoice_id)
        return Subject((str(self.journal_id),))


class RangeView(View):
    from_ts: str
    to_ts: str


class ProofView(View):
    proof_id: str
    range: RangeView
    ts: str
    hash: str
    signer_kid: str
    signature: str
    canonical_payload: JsonObject


class FailureView(View):
    code: str
    message: str


class ProofStanding(View):
    proof_id: str
    status: Literal["generating", "completed", "failed"]
    requested_at: str
    request_id: str | None
    proof: ProofView | None
    error: FailureView | None


class OneProof(ProofStanding, Ok):
    pass


class ProofPage(Ok):
    proofs: list[ProofStanding]
    next_cursor: str | None


class ProofHealth(Ok):
    pending: int
    oldest_pending_ts: str | None
    failed: int
    errors: dict[str, int]
    last_proof_id: str | None
    last_proof_ts: str | None


@routes.post("/proofs/generate", role=Role.AUDITOR)
def generate_proof(request: Request, body: NewProof) -> OneProof:
    """Ask for a signed proof of a range, a journal or an invoice. A small one comes at once."""
    scope = body.scope(request.books)
    standing = proofs.generate(request.ledger, request.call, scope, body.request_id, body.caller)
    return OneProof.model_validate(_view(standing))


@routes.get("/proofs/<proof_id>", role=Role.AUDITOR)
def get_proof(request: Request, proof_id: str) -> OneProof:
    """Read a proof, or how far it has come."""
    return OneProof.model_validate(_view(proofs.get(request.ledger, request.who.tenant, proof_id)))


@routes.get("/proofs", role=Role.AUDITOR)
def list_proofs(request: Request, query: RangeQuery) -> ProofPage:
    """List proofs by when they were asked for, oldest first."""
    found = proofs.listed(request.ledger, request.who.tenant, query.span.after(query.after))
    views, cursor = query.page((place, _view(standing)) for place, standing in found)
    return ProofPage(proofs=views, next_cursor=cursor)


@routes.get("/health/proofs", role=Role.OPERATOR)
def proof_health(request: Request) -> ProofHealth:
    """Count pending and failed proofs, and name the last one made."""
    health = proofs.health(request.books)
    last = health.last.signed.canonical_payload if health.last and health.last.signed else {}
    return ProofHealth(
        pending=len(health.pending),
        oldest_pending_ts=min((job.created_at for job in health.pending), default=None),
        failed=len(health.failed),
        errors=Counter(job.failure.code for job in health.failed if job.failure),
        last_proof_id=last.get("proof_id"),
        last_proof_ts=last.get("ts"),
    )


def _view(standing: Standing) -> ProofStanding:
    proof, failure = standing.proof, standing.failure
    return ProofStanding(
        proof_id=proof.proof_id,
        status="completed" if proof.signed else "failed" if failure else "generating",
        requested_at=proof.requested_at,
        request_id=proof.request_id,
        proof=ProofView(**proof.signed.to_json(REPEATED)) if proof.signed else None,
        error=FailureView.model_validate(failure) if failure else None,
    )
