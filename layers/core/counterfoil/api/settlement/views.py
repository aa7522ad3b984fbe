"""A contract as the settlement API shows it."""

from collections.abc import Sequence

from counterfoil.api.settlement.wire import CamelView, Major, major
from counterfoil.domain import agent_tasks
from counterfoil.domain.contract_states import Move, State
from counterfoil.domain.contract_steps import Step
from counterfoil.domain.contracts import Contract, Milestone
from counterfoil.domain.policies import Review
from counterfoil.domain.values import JsonObject
from counterfoil.service.contracts import Outcome


class MilestoneView(CamelView):
    id: str
    title: str
    amount: Major | None
    completed: bool
    completed_at: str | None
    released_amount: Major | None

    @classmethod
    def of(cls, milestone: Milestone) -> "MilestoneView":
        return cls(
            id=milestone.id,
            title=milestone.title,
            amount=major(milestone.amount) if milestone.amount else None,
            completed=milestone.completed_at is not None,
            completed_at=milestone.completed_at,
            released_amount=major(milestone.released) if milestone.released else None,
        )


class StepView(CamelView):
    operation_id: str
    action: Move
    state: State
    at: str
    actor: str
    funded_amount: Major
    released_amount: Major
    platform_fee_amount: Major
    refunded_amount: Major
    journal_ids: list[str]
    milestone_id: str | None
    review_status: Review | None
    reason: str | None
    payment_reference: str | None

    @classmethod
    def of(cls, step: Step) -> "StepView":
        return cls(
            operation_id=step.operation_id,
            action=step.move,
            state=step.state,
            at=step.at,
            actor=step.actor,
            funded_amount=major(step.flow.funded),
            released_amount=major(step.flow.released),
            platform_fee_amount=major(step.flow.fee),
            refunded_amount=major(step.flow.refunded),
            journal_ids=list(step.journal_ids),
            milestone_id=step.milestone_id,
            review_status=step.review,
            reason=step.remarks.reason,
            payment_reference=step.remarks.payment_reference,
        )


class ContractView(CamelView):
    id: str
    contract_id: str
    state: State
    party_a_id: str
    party_b_id: str
    currency: str
    escrow_amount: Major
    funded_amount: Major
    released_amount: Major
    refunded_amount: Major
    platform_fee_amount: Major
    fee_basis_points: int
    is_revenue_enabled: bool
    is_micro_task: bool
    milestones: list[MilestoneView]
    metadata: JsonObject
    policy_id: str | None
    policy_params: JsonObject | None
    proof_string: str | None
    review_status: Review | None
    review_reason: str | None
    checkout_session_id: str | None
    checkout_url: str | None
    template_id: str | None
    buyer_email: str | None
    created_at: str
    updated_at: str

    @classmethod
    def of(cls, contract: Contract) -> "ContractView":
        terms, verdict = contract.terms, agent_tasks.verdict_of(contract)
        policy, checkout = terms.policy, terms.checkout
        return cls(
            id=contract.id,
            contract_id=contract.contract_id,
            state=contract.state,
            party_a_id=terms.payer,
            party_b_id=terms.payee,
            currency=terms.escrow.currency,
            escrow_amount=major(terms.escrow),
            funded_amount=major(contract.funded),
            released_amount=major(contract.released),
            refunded_amount=major(contract.refunded),
            platform_fee_amount=major(contract.fees),
            fee_basis_points=terms.fee.basis_points,
            is_revenue_enabled=terms.fee.enabled,
            is_micro_task=terms.fee.is_flat(terms.escrow),
            milestones=[MilestoneView.of(milestone) for milestone in contract.milestones],
            metadata=terms.metadata,
            policy_id=policy.policy_id if policy else None,
            policy_params=policy.params if policy else None,
            proof_string=contract.submission.proof_string if contract.submission else None,
            review_status=verdict.review if verdict else None,
            review_reason=verdict.reason if verdict else None,
            checkout_session_id=checkout.session_id if checkout else None,
            checkout_url=checkout.url if checkout else None,
            template_id=checkout.template_id if checkout else None,
            buyer_email=checkout.buyer_email if checkout else None,
            created_at=contract.created_at,
            updated_at=contract.updated_at,
        )


class ContractWithHistory(ContractView):
    history: list[StepView]

    @classmethod
    def after(cls, contract: Contract, steps: Sequence[Step]) -> "ContractWithHistory":
        return cls(**dict(ContractView.of(contract)), history=[StepView.of(s) for s in steps])


class MovedContract(ContractView):
    operation_id: str
    journal_ids: list[str]

    @classmethod
    def after(cls, outcome: Outcome) -> "MovedContract":
        return cls(
            **dict(ContractView.of(outcome.contract)),
            operation_id=outcome.step.operation_id,
            journal_ids=list(outcome.step.journal_ids),
        )


class ReleaseView(CamelView):
    operation_id: str
    contract_id: str
    state: State
    currency: str
    amount: Major
    platform_fee_amount: Major
    net_settlement_amount: Major
    new_released: Major
    remaining_amount: Major
    journal_ids: list[str]

    @classmethod
    def of(cls, outcome: Outcome) -> "ReleaseView":
        contract, step = outcome.contract, outcome.step
        return cls(
            operation_id=step.operation_id,
            contract_id=contract.contract_id,
            state=contract.state,
            currency=contract.terms.escrow.currency,
            amount=major(step.flow.released),
            platform_fee_amount=major(step.flow.fee),
            net_settlement_amount=major(step.flow.net),
            new_released=major(contract.released),
            remaining_amount=major(contract.remaining),
            journal_ids=list(step.journal_ids),
        )
