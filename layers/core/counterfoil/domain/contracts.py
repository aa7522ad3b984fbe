"""Escrow contracts, and the moves that every kind of them shares.

A move gives the contract as it is afterwards. What is posted follows from the difference between
the two (`contract_steps`), so the escrow account cannot disagree with the contract's figures.
"""

from dataclasses import dataclass, field, replace
from decimal import Decimal
from typing import Literal, TypeAlias

from counterfoil.domain import contract_states, major_units
from counterfoil.domain.contract_states import Move, State
from counterfoil.domain.errors import Invalid, NotFound, Refused
from counterfoil.domain.fees import NO_FEE, FeeTerms
from counterfoil.domain.instants import Instant
from counterfoil.domain.money import Money
from counterfoil.domain.policies import Policy, Verdict
from counterfoil.domain.values import JsonObject

MAX_MILESTONES = 200

ReleaseType: TypeAlias = Literal["FULL", "PARTIAL", "MILESTONE"]


@dataclass(frozen=True, slots=True)
class Milestone:
    id: str
    title: str
    amount: Money | None = None
    completed_at: Instant | None = None
    released: Money | None = None


@dataclass(frozen=True, slots=True)
class Checkout:
    session_id: str
    url: str | None
    template_id: str
    buyer_email: str | None


@dataclass(frozen=True, slots=True)
class Terms:
    """What is agreed at the start and never changes."""

    payer: str
    payee: str
    escrow: Money
    fee: FeeTerms = NO_FEE
    policy: Policy | None = None
    """Makes the contract an agent task."""
    checkout: Checkout | None = None
    metadata: JsonObject = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Submission:
    """An agent's latest proof, without its payload."""

    proof_string: str
    sha256: str
    at: Instant
    verdict: Verdict | None = None


@dataclass(frozen=True, slots=True)
class Contract:
    id: str
    contract_id: str
    terms: Terms
    milestones: tuple[Milestone, ...]
    created_at: Instant
    updated_at: Instant
    funded: Money
    released: Money
    """Before fees."""
    refunded: Money
    state: State = State.DRAFT
    submission: Submission | None = None
    steps: int = 0
    """The length of its history."""

    @property
    def remaining(self) -> Money:
        """What may still be released or refunded."""
        return self.terms.escrow - self.released - self.refunded

    @property
    def fees(self) -> Money:
        return self.terms.fee.accrued(self.released, of=self.terms.escrow)

    @property
    def escrow_account(self) -> str:
        return f"liability:escrow:{self.contract_id}"

    def check(self, move: Move) -> None:
        contract_states.check(self.contract_id, self.state, move)

    def moved(self, move: Move, *, short: bool = False) -> "Contract":
        self.check(move)
        return replace(self, state=contract_states.after(self.state, move, short=short))

    def money(self, field: str, amount: Decimal) -> Money:
        return major_units.read(field, amount, self.terms.escrow.currency)

    def milestone(self, milestone_id: str) -> Milestone:
        for milestone in self.milestones:
            if milestone.id == milestone_id:
                return milestone
        raise NotFound(f"contract {self.contract_id} has no milestone {milestone_id}")


@dataclass(frozen=True, slots=True)
class Release:
    type: ReleaseType
    amount: Decimal | None = None
    """In major units, since only the contract knows its currency."""
    milestone_id: str | None = None


def draft(
    id_: str, contract_id: str, terms: Terms, milestones: tuple[Milestone, ...], now: Instant
) -> Contract:
    nothing = Money(0, terms.escrow.currency)
    planned = sum((milestone.amount for milestone in milestones if milestone.amount), nothing)
    if planned > terms.escrow:
        raise Invalid(
            f"the milestones come to {planned}, which is more than the escrow of {terms.escrow}",
            field="milestones",
        )
    return Contract(id_, contract_id, terms, milestones, now, now, nothing, nothing, nothing)


def fund(contract: Contract, paid: Money | None = None) -> Contract:
    """`paid` is what the payer says was paid. It must be the escrow."""
    after = replace(contract.moved(Move.FUND), funded=contract.terms.escrow)
    if paid is not None:
        check_escrow(contract, "amount", paid)
    return after


def check_escrow(contract: Contract, field: str, stated: Money) -> None:
    if stated != contract.terms.escrow:
        raise Invalid(
            f"{field} is {stated}, but the escrow of contract {contract.contract_id} "
            f"is {contract.terms.escrow}",
            field=field,
        )


def cancel(contract: Contract) -> Contract:
    return contract.moved(Move.CANCEL)


def dispute(contract: Contract) -> Contract:
    return contract.moved(Move.DISPUTE)


def refund(contract: Contract) -> Contract:
    return replace(contract.moved(Move.REFUND), refunded=contract.remaining)


def complete_milestone(contract: Contract, milestone_id: str, now: Instant) -> Contract:
    milestone = contract.milestone(milestone_id)
    done = replace(milestone, completed_at=milestone.completed_at or now)
    return _with_milestone(contract.moved(Move.COMPLETE_MILESTONE), done)


def release(contract: Contract, asked: Release, now: Instant) -> Contract:
    stated = None if asked.amount is None else contract.money("amount", asked.amount)
    if contract.terms.policy:
        raise Refused(
            f"contract {contract.contract_id} is an agent task in state {contract.state}, and a "
            "release would skip its policy; prove, verify and settle it",
            code="POLICY_REQUIRED",
        )
    contract.check(Move.RELEASE)

    if asked.type == "MILESTONE":
        contract, amount = _release_milestone(contract, asked.milestone_id, stated, now)
    elif stated is not None:
        amount = stated
    elif asked.type == "FULL":
        amount = contract.remaining
    else:
        raise Invalid("amount is required for a PARTIAL release", field="amount")
    _check_covered(contract, amount)

    short = amount < contract.remaining
    if short and asked.type == "FULL":
        raise Refused(
            f"a FULL release is of all that is left, {contract.remaining}, and amount is {amount}; "
            "leave amount out, or send releaseType PARTIAL",
            code="AMOUNT_MISMATCH",
        )
    after = contract.moved(Move.RELEASE, short=short)
    return replace(after, funded=contract.terms.escrow, released=contract.released + amount)


def arbitrate(contract: Contract, release_amount: Decimal) -> Contract:
    """End a dispute: the award goes to the payee, and the rest back to the payer."""
    award = contract.money("releaseAmount", release_amount)
    after = contract.moved(Move.ARBITRATE, short=not award)
    _check_covered(contract, award)
    return replace(after, released=contract.released + award, refunded=contract.remaining - award)


def _release_milestone(
    contract: Contract, milestone_id: str | None, stated: Money | None, now: Instant
) -> tuple[Contract, Money]:
    if milestone_id is None:
        raise Invalid("milestoneId is required for a MILESTONE release", field="milestoneId")
    milestone = contract.milestone(milestone_id)
    if milestone.released:
        raise Refused(f"milestone {milestone.id} was already released", code="ALREADY_RELEASED")
    amount = milestone.amount or stated
    if amount is None:
        raise Invalid(f"amount is required, as milestone {milestone.id} has none", field="amount")
    if stated not in (None, amount):
        raise Invalid(
            f"amount is {stated}, but milestone {milestone.id} is for {amount}", field="amount"
        )
    paid = replace(milestone, completed_at=milestone.completed_at or now, released=amount)
    return _with_milestone(contract, paid), amount


def _with_milestone(contract: Contract, changed: Milestone) -> Contract:
    milestones = (changed if old.id == changed.id else old for old in contract.milestones)
    return replace(contract, milestones=tuple(milestones))


def _check_covered(contract: Contract, amount: Money) -> None:
    if amount > contract.remaining:
        raise Refused(
            f"{amount} is more than the {contract.remaining} that is left in the escrow "
            f"of contract {contract.contract_id}",
            code="EXCEEDS_ESCROW",
        )
