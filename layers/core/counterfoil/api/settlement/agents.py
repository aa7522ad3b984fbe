"""Agent settlement: create, prove, verify and settle, and the queue for people."""

from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, WithJsonSchema

from counterfoil.api.bodies import MAX_BODY_BYTES
from counterfoil.api.dialects import SETTLEMENT
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.settlement.views import ContractView, ReleaseView
from counterfoil.api.settlement.wire import (
    Attached,
    CamelView,
    Flat,
    Major,
    Page,
    ProofString,
    Success,
    TenantBody,
    TenantPageQuery,
    TenantQuery,
    WithEscrow,
    check_tenant,
    major,
)
from counterfoil.api.wire import Id, with_floats
from counterfoil.audit import proof_strings
from counterfoil.audit.canonical import digest
from counterfoil.domain import agent_tasks as rules
from counterfoil.domain.contract_states import Move, State
from counterfoil.domain.policies import POLICY_IDS, Policy, Review
from counterfoil.domain.roles import Role
from counterfoil.outside.schemas import SeparateProcess
from counterfoil.service import agent_tasks, contracts

routes = Routes(SETTLEMENT)

MAX_PROOF_BODY_BYTES = 3 * MAX_BODY_BYTES
"""Room for the largest payload with white space, or with its non-ASCII text escaped."""

_SCHEMAS = SeparateProcess()


Payload = Annotated[Any, BeforeValidator(with_floats)]


class NewTask(WithEscrow):
    party_a_id: Id
    party_b_id: Id
    policy_id: Annotated[str, WithJsonSchema({"type": "string", "enum": list(POLICY_IDS)})]
    policy_params: Attached


class OfTask(TenantBody):
    contract_id: Id


class NewProof(OfTask):
    proof_string: ProofString
    payload: Payload


class Verification(OfTask):
    payload: Payload = None


class ProofQuery(TenantQuery):
    contract_id: Id = Field(alias="contractId")


class OnTask(Flat):
    contract_id: str
    state: State


class TaskCreated(OnTask):
    id: str
    escrow_amount: Major
    currency: str
    policy_id: str
    settlement_rail: Literal["off_chain_ledger"] = "off_chain_ledger"


class ProofTaken(OnTask):
    proof_string: str


class Queued(OnTask):
    status: Literal["queued"] = "queued"
    review_status: Review
    hitl_required: bool
    reason: str


class Settled(ReleaseView, Flat):
    settlement_rail: Literal["off_chain_ledger"] = "off_chain_ledger"


class ProofView(CamelView):
    contract_id: str
    proof_string: str
    payload: Any


@routes.post("/agent/settlement/create", role=Role.SERVICE, status=201)
def create_task(request: Request, body: NewTask) -> TaskCreated:
    """Create an agent task, and record its escrow as funded."""
    check_tenant(request, body)
    policy = Policy(body.policy_id, body.policy_params)
    terms = replace(body.terms(body.party_a_id, body.party_b_id), policy=policy)
    task = agent_tasks.create(request.ledger, request.call, terms, _SCHEMAS).contract
    return TaskCreated(
        id=task.id,
        contract_id=task.contract_id,
        state=task.state,
        escrow_amount=major(terms.escrow),
        currency=body.currency,
        policy_id=body.policy_id,
    )


@routes.post("/agent/proof", role=Role.SERVICE, max_body=MAX_PROOF_BODY_BYTES)
def submit_proof(request: Request, body: NewProof) -> ProofTaken:
    """Submit a payload with its hash. It replaces an earlier proof that was not approved."""
    check_tenant(request, body)
    proof = proof_strings.proof_of(body.payload, body.proof_string)
    task = agent_tasks.submit(request.ledger, request.call, body.contract_id, proof).contract
    return ProofTaken(
        contract_id=task.contract_id, state=task.state, proof_string=proof.proof_string
    )


@routes.get("/agent/proof", role=Role.AUDITOR)
def get_proof(request: Request, query: ProofQuery) -> Success[ProofView]:
    """Read a task's latest proof, as a reviewer must."""
    check_tenant(request, query)
    books = request.books
    task = contracts.get(books, query.contract_id)
    proof = agent_tasks.latest_proof(books, task)
    return Success[ProofView](
        data=ProofView(
            contract_id=task.contract_id, proof_string=proof.proof_string, payload=proof.payload
        )
    )


@routes.post("/agent/verify", role=Role.SERVICE, max_body=MAX_PROOF_BODY_BYTES)
def verify_proof(request: Request, body: Verification) -> Queued:
    """Have the task's policy judge the latest proof."""
    check_tenant(request, body)
    sha256 = digest(body.payload).hex() if "payload" in body.model_fields_set else None
    ledger, call = request.ledger, request.call
    task = agent_tasks.verify(ledger, call, body.contract_id, sha256, _SCHEMAS).contract
    verdict = rules.standing_verdict(task)
    return Queued(
        contract_id=task.contract_id,
        state=task.state,
        review_status=verdict.review,
        hitl_required=verdict.review is Review.HITL_REQUIRED,
        reason=verdict.reason,
    )


@routes.post("/agent/settlement/settle", role=Role.SERVICE)
def settle_task(request: Request, body: OfTask) -> Settled:
    """Release the escrow of a task whose proof is approved."""
    check_tenant(request, body)
    outcome = contracts.move(
        request.ledger, request.call, body.contract_id, Move.SETTLE, lambda c, _: rules.settle(c)
    )
    return Settled(**dict(ReleaseView.of(outcome)))


@routes.get("/agent/reviews", role=Role.AUDITOR)
def list_reviews(request: Request, query: TenantPageQuery) -> Page[ContractView]:
    """List the tasks that wait for a person, the oldest proof first."""
    check_tenant(request, query)
    found = contracts.awaiting_review(request.books, query.after)
    views, cursor = query.page((place, ContractView.of(task)) for place, task in found)
    return Page[ContractView](data=views, next_cursor=cursor)
