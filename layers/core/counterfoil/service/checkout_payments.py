"""Funding a contract on a processor's word that its checkout session was paid."""

from dataclasses import dataclass
from enum import StrEnum

from counterfoil.domain.contract_states import State, WrongState
from counterfoil.domain.money import Money
from counterfoil.service import contracts
from counterfoil.service.changes import Call
from counterfoil.service.ledger import Ledger


@dataclass(frozen=True, slots=True)
class Payment:
    session_id: str
    amount: Money
    reference: str | None


class Effect(StrEnum):
    FUNDED = "funded"
    ALREADY_FUNDED = "already_funded"
    WRONG_AMOUNT = "wrong_amount"
    CANCELLED = "contract_cancelled"
    IGNORED = "ignored"


def record(ledger: Ledger, call: Call, payment: Payment) -> Effect:
    """Only a draft can be funded, so the same news has its effect once, however it is raced."""
    contract = contracts.find(ledger.read(call.tenant), payment.session_id)
    checkout = contract.terms.checkout if contract else None
    if contract is None or checkout is None or checkout.session_id != payment.session_id:
        return Effect.IGNORED
    if payment.amount != contract.terms.escrow:
        return Effect.WRONG_AMOUNT
    try:
        contracts.fund(ledger, call, contract.contract_id, payment.amount, payment.reference)
    except WrongState as refusal:
        cancelled = refusal.details["state"] == State.CANCELLED
        return Effect.CANCELLED if cancelled else Effect.ALREADY_FUNDED
    return Effect.FUNDED
