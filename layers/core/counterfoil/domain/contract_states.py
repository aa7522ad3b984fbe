"""The state machine of an escrow contract."""

from collections.abc import Mapping
from enum import StrEnum
from typing import NamedTuple

from counterfoil.domain.errors import Refused


class State(StrEnum):
    DRAFT = "DRAFT"
    ESCROW_FUNDED = "ESCROW_FUNDED"
    PROOF_SUBMITTED = "PROOF_SUBMITTED"
    PARTIALLY_RELEASED = "PARTIALLY_RELEASED"
    DISPUTED = "DISPUTED"
    FUNDS_RELEASED = "FUNDS_RELEASED"
    REFUNDED = "REFUNDED"
    CANCELLED = "CANCELLED"


class Move(StrEnum):
    CREATE = "create"
    FUND = "fund"
    CANCEL = "cancel"
    COMPLETE_MILESTONE = "complete_milestone"
    RELEASE = "release"
    SUBMIT_PROOF = "submit_proof"
    VERIFY = "verify"
    OVERRIDE = "override"
    SETTLE = "settle"
    DISPUTE = "dispute"
    REFUND = "refund"
    ARBITRATE = "arbitrate"


class Rule(NamedTuple):
    sources: tuple[State, ...]
    target: State | None
    """None leaves the state as it is."""
    short: State | None = None
    """The target of a release that leaves something, and of an arbitration that awards nothing."""


_DRAFT, _FUNDED, _PROVEN = State.DRAFT, State.ESCROW_FUNDED, State.PROOF_SUBMITTED
_PARTLY, _RELEASED = State.PARTIALLY_RELEASED, State.FUNDS_RELEASED

# fmt: off
RULES: Mapping[Move, Rule] = {
    #                              from                         to              if short
    Move.FUND:               Rule((_DRAFT,),                   _FUNDED),
    Move.CANCEL:             Rule((_DRAFT,),                   State.CANCELLED),
    Move.COMPLETE_MILESTONE: Rule((_DRAFT, _FUNDED, _PARTLY),  None),
    Move.RELEASE:            Rule((_DRAFT, _FUNDED, _PARTLY),  _RELEASED,       _PARTLY),
    Move.SUBMIT_PROOF:       Rule((_FUNDED, _PROVEN),          _PROVEN),
    Move.VERIFY:             Rule((_PROVEN,),                  None),
    Move.OVERRIDE:           Rule((_PROVEN,),                  None),
    Move.SETTLE:             Rule((_PROVEN,),                  _RELEASED),
    Move.DISPUTE:            Rule((_FUNDED, _PROVEN, _PARTLY), State.DISPUTED),
    Move.REFUND:             Rule((_FUNDED, _PROVEN, _PARTLY), State.REFUNDED),
    Move.ARBITRATE:          Rule((State.DISPUTED,),           _RELEASED,       State.REFUNDED),
}
# fmt: on

FINAL = frozenset(State).difference(*(rule.sources for rule in RULES.values()))


class WrongState(Refused):
    code = "INVALID_STATE"


def check(contract_id: str, state: State, move: Move) -> None:
    sources = RULES[move].sources
    if state not in sources:
        raise WrongState(
            f"contract {contract_id} is {state}; "
            f"to {move.replace('_', ' ')}, it must be {' or '.join(sources)}",
            state=state.value,
        )


def after(state: State, move: Move, *, short: bool = False) -> State:
    rule = RULES[move]
    return (rule.short if short else rule.target) or state
