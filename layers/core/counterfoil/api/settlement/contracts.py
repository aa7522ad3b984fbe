"""Escrow contracts: making, reading and moving them."""

from typing import Annotated

from pydantic import Field, model_validator

from counterfoil.api.dialects import SETTLEMENT
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.settlement.views import (
    ContractView,
    ContractWithHistory,
    MovedContract,
    ReleaseView,
)
from counterfoil.api.settlement.wire import (
    Amount,
    CamelBody,
    Page,
    Success,
    TenantBody,
    TenantPageQuery,
    TenantQuery,
    WithEscrow,
    check_tenant,
)
from counterfoil.api.wire import Id, Text
from counterfoil.domain import contracts as rules
from counterfoil.domain import major_units
from counterfoil.domain.contract_states import Move, State
from counterfoil.domain.contract_steps import Remarks
from counterfoil.domain.contracts import MAX_MILESTONES, Release, ReleaseType
from counterfoil.domain.errors import Invalid
from counterfoil.domain.roles import Role
from counterfoil.service import contracts
from counterfoil.service.contracts import Outcome, Rule

routes = Routes(SETTLEMENT)

_ONE = "/ledger/contracts/<contract_id>"


class NewMilestone(CamelBody):
    title: Text
    amount: Amount | None = None


class NewContract(WithEscrow):
    party_a_id: Id
    party_b_id: Id
    milestones: Annotated[list[NewMilestone], Field(max_length=MAX_MILESTONES)] | None = None


class ContractQuery(TenantPageQuery):
    state: State | None = None


class Funding(TenantBody):
    contract_id: Id | None = None
    checkout_session_id: Id | None = None
    amount: Amount | None = None
    payment_reference: Id | None = None


class WithReason(TenantBody):
    reason: Text | None = None

    @property
    def remarks(self) -> Remarks:
        return Remarks(self.reason)


class Refund(WithReason):
    payment_reference: Id | None = None

    @property
    def remarks(self) -> Remarks:
        return Remarks(self.reason, self.payment_reference)


class NewRelease(WithReason):
    release_type: ReleaseType
    amount: Amount | None = None
    milestone_id: Id | None = None

    @model_validator(mode="after")
    def _milestone_fits_type(self) -> "NewRelease":
        if self.milestone_id and self.release_type != "MILESTONE":
            raise ValueError("milestoneId goes with releaseType MILESTONE only")
        return self


@routes.post("/ledger/contracts", role=Role.SERVICE, status=201)
def create_contract(request: Request, body: NewContract) -> Success[ContractView]:
    """Record a contract's terms as a draft. No money moves."""
    check_tenant(request, body)
    terms = body.terms(body.party_a_id, body.party_b_id)
    milestones = [
        (m.title, major_units.read(f"milestones[{i}].amount", m.amount, body.currency))
        if m.amount
        else (m.title, None)
        for i, m in enumerate(body.milestones or ())
    ]
    made = contracts.create(request.ledger, request.call, terms, milestones)
    return Success[ContractView](data=ContractView.of(made.contract))


@routes.get("/ledger/contracts", role=Role.AUDITOR)
def list_contracts(request: Request, query: ContractQuery) -> Page[ContractView]:
    """List contracts and agent tasks, oldest first: all of them, or those in one state."""
    check_tenant(request, query)
    found = contracts.listed(request.books, query.state, query.after)
    views, cursor = query.page((place, ContractView.of(contract)) for place, contract in found)
    return Page[ContractView](data=views, next_cursor=cursor)


@routes.get(_ONE, role=Role.AUDITOR)
def get_contract(
    request: Request, contract_id: str, query: TenantQuery
) -> Success[ContractWithHistory]:
    """Read a contract with its milestones and history."""
    check_tenant(request, query)
    books = request.books
    contract = contracts.get(books, contract_id)
    view = ContractWithHistory.after(contract, contracts.history(books, contract))
    return Success[ContractWithHistory](data=view)


@routes.post("/escrow/fund", role=Role.SERVICE)
def fund_escrow(request: Request, body: Funding) -> Success[MovedContract]:
    """Record that a draft's escrow has been paid to your processor."""
    check_tenant(request, body)
    names = [name for name in (body.contract_id, body.checkout_session_id) if name]
    if not names:
        raise Invalid("contractId or checkoutSessionId is required", field="contractId")
    books = request.books
    first, *others = [contracts.get(books, name) for name in names]
    if any(other.id != first.id for other in others):
        raise Invalid("checkoutSessionId is another contract's", field="checkoutSessionId")
    paid = first.money("amount", body.amount) if body.amount else None
    ledger, call = request.ledger, request.call
    return _moved(contracts.fund(ledger, call, first.contract_id, paid, body.payment_reference))


@routes.post(f"{_ONE}/release", role=Role.SERVICE)
def release_escrow(request: Request, contract_id: str, body: NewRelease) -> Success[ReleaseView]:
    """Release all that is left, an amount, or a milestone. A draft is funded on the way."""
    asked = Release(body.release_type, body.amount, body.milestone_id)
    outcome = _move(
        request,
        contract_id,
        body,
        Move.RELEASE,
        lambda c, books: rules.release(c, asked, books.now),
    )
    return Success[ReleaseView](data=ReleaseView.of(outcome))


@routes.post(f"{_ONE}/milestones/<milestone_id>/complete", role=Role.SERVICE)
def complete_milestone(
    request: Request, contract_id: str, milestone_id: str, body: WithReason
) -> Success[MovedContract]:
    """Mark a milestone done. No money moves."""
    return _moved(
        _move(
            request,
            contract_id,
            body,
            Move.COMPLETE_MILESTONE,
            lambda contract, books: rules.complete_milestone(contract, milestone_id, books.now),
        )
    )


@routes.post(f"{_ONE}/dispute", role=Role.SERVICE)
def dispute_contract(
    request: Request, contract_id: str, body: WithReason
) -> Success[MovedContract]:
    """Freeze what is left in escrow until an arbitration."""
    return _moved(_move(request, contract_id, body, Move.DISPUTE, lambda c, _: rules.dispute(c)))


@routes.post(f"{_ONE}/refund", role=Role.SERVICE)
def refund_contract(request: Request, contract_id: str, body: Refund) -> Success[MovedContract]:
    """Give what is left in escrow back to the payer."""
    return _moved(_move(request, contract_id, body, Move.REFUND, lambda c, _: rules.refund(c)))


@routes.post(f"{_ONE}/cancel", role=Role.SERVICE)
def cancel_contract(request: Request, contract_id: str, body: WithReason) -> Success[MovedContract]:
    """Cancel a draft."""
    return _moved(_move(request, contract_id, body, Move.CANCEL, lambda c, _: rules.cancel(c)))


def _move(request: Request, name: str, body: WithReason, move: Move, rule: Rule) -> Outcome:
    check_tenant(request, body)
    return contracts.move(request.ledger, request.call, name, move, rule, body.remarks)


def _moved(outcome: Outcome) -> Success[MovedContract]:
    return Success[MovedContract](data=MovedContract.after(outcome))
