"""The licensed operators' routes, which reach across tenants with a platform key."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

from counterfoil.api.dialects import SETTLEMENT
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.settlement.views import MovedContract
from counterfoil.api.settlement.wire import (
    AmountOrZero,
    CamelBody,
    CamelView,
    ProofString,
    Success,
)
from counterfoil.api.wire import Id, TenantId, Text
from counterfoil.domain import agent_tasks
from counterfoil.domain import contracts as rules
from counterfoil.domain.contract_states import Move, State
from counterfoil.domain.contract_steps import Remarks
from counterfoil.domain.policies import Review, Verdict
from counterfoil.domain.roles import Role
from counterfoil.service import contracts, provisioning, tenants
from counterfoil.service.changes import Call
from counterfoil.service.contracts import Outcome, Rule

routes = Routes(SETTLEMENT)


class NewTenant(CamelBody):
    tenant_id: TenantId
    name: Text


class Ruling(CamelBody):
    tenant_id: TenantId
    contract_id: Id
    reason: Text


class Override(Ruling):
    decision: Literal["APPROVE", "REJECT"]
    proof_string: ProofString | None = None


class Arbitration(Ruling):
    release_amount: AmountOrZero


class Provisioned(CamelView):
    tenant_id: str
    name: str
    key_id: str
    ledger_api_key: str | None


class Overridden(CamelView):
    contract_id: str
    state: State
    review_status: Review
    hitl_required: Literal[False] = False


@routes.post("/admin/provision-tenant", role=Role.PLATFORM, status=201)
def provision_tenant(request: Request, body: NewTenant) -> Success[Provisioned]:
    """Make a tenant with a service key, which is shown this once."""
    with _call_in(request, body.tenant_id) as call:
        key_id, secret = provisioning.provision(request.ledger, call, body.name)
    made = Provisioned(
        tenant_id=body.tenant_id, name=body.name, key_id=key_id, ledger_api_key=secret
    )
    return Success[Provisioned](data=made)


@routes.post("/agent/hitl/override", role=Role.PLATFORM)
def override_review(request: Request, body: Override) -> Success[Overridden]:
    """Approve or reject a verified proof, whatever its verdict so far."""
    review = Review.HITL_APPROVED if body.decision == "APPROVE" else Review.HITL_REJECTED
    verdict = Verdict(review, body.reason)
    task = _rule(
        request,
        body,
        Move.OVERRIDE,
        lambda c, _: agent_tasks.override(c, verdict, body.proof_string),
    ).contract
    return Success[Overridden](
        data=Overridden(contract_id=task.contract_id, state=task.state, review_status=review)
    )


@routes.post("/licensee/arbitration", role=Role.PLATFORM)
def arbitrate_dispute(request: Request, body: Arbitration) -> Success[MovedContract]:
    """End a dispute: release an amount to the payee, and refund the rest."""
    outcome = _rule(
        request, body, Move.ARBITRATE, lambda c, _: rules.arbitrate(c, body.release_amount)
    )
    return Success[MovedContract](data=MovedContract.after(outcome))


def _rule(request: Request, body: Ruling, move: Move, rule: Rule) -> Outcome:
    # Books without a tenant may be half way through a restore.
    tenants.get(request.ledger.read(body.tenant_id))
    with _call_in(request, body.tenant_id) as call:
        remarks = Remarks(body.reason)
        return contracts.move(request.ledger, call, body.contract_id, move, rule, remarks)


@contextmanager
def _call_in(request: Request, tenant: str) -> Iterator[Call]:
    with provisioning.one_request_per_key(request.ledger, request.call):
        yield request.call_in(tenant)
