"""A contract's history: one step for each move, with the money that the move posted."""

from dataclasses import dataclass

from counterfoil.domain import account_names
from counterfoil.domain.agent_tasks import verdict_of
from counterfoil.domain.contract_states import FINAL, Move, State
from counterfoil.domain.contracts import Contract
from counterfoil.domain.errors import Refused
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Line, credit, debit, nonzero
from counterfoil.domain.money import Money
from counterfoil.domain.policies import Review

PROCESSOR = "asset:processor"
FEES = "revenue:fees"

MAX_STEPS = 1000
"""A history is read and verified whole. From here on, a contract can only be brought to its end."""


@dataclass(frozen=True, slots=True)
class Flow:
    funded: Money
    released: Money
    """The fee included."""
    fee: Money
    refunded: Money

    @classmethod
    def between(cls, before: Contract, after: Contract) -> "Flow":
        return cls(
            after.funded - before.funded,
            after.released - before.released,
            after.fees - before.fees,
            after.refunded - before.refunded,
        )

    @property
    def net(self) -> Money:
        return self.released - self.fee


@dataclass(frozen=True, slots=True)
class Remarks:
    """What a caller says with a move."""

    reason: str | None = None
    payment_reference: str | None = None
    """The processor's id for the money, by which a reconciliation finds the journal."""


@dataclass(frozen=True, slots=True)
class Step:
    contract_id: str
    number: int
    """From 1. It is also the version of the contract that the step left."""
    operation_id: str
    move: Move
    state: State
    at: Instant
    actor: str
    flow: Flow
    journal_ids: tuple[str, ...]
    milestone_id: str | None
    review: Review | None
    remarks: Remarks


def check_room(before: Contract, after: Contract) -> None:
    if before.steps >= MAX_STEPS and after.state not in (*FINAL, State.DISPUTED):
        raise Refused(
            f"contract {before.contract_id} has reached the limit of {MAX_STEPS:,} steps; "
            "it can still be released in full, settled, refunded, disputed or cancelled",
            code="TOO_MANY_STEPS",
        )


def transfers(contract: Contract, flow: Flow) -> list[tuple[Line, ...]]:
    """The lines of each journal that a flow needs: funding, release and refund, in that order."""
    escrow, payee = contract.escrow_account, account_names.payable(contract.terms.payee)
    journals = (
        nonzero(debit(PROCESSOR, flow.funded), credit(escrow, flow.funded)),
        nonzero(debit(escrow, flow.released), credit(payee, flow.net), credit(FEES, flow.fee)),
        nonzero(debit(escrow, flow.refunded), credit(PROCESSOR, flow.refunded)),
    )
    return [lines for lines in journals if lines]


def changed_milestone(before: Contract, after: Contract) -> str | None:
    pairs = zip(before.milestones, after.milestones, strict=True)
    return next((new.id for old, new in pairs if old != new), None)


def review_of(contract: Contract) -> Review | None:
    verdict = verdict_of(contract)
    return verdict.review if verdict else None
