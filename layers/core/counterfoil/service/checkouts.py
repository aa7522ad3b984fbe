"""Escrow checkout: a draft contract that a buyer's payment will fund."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeAlias

from counterfoil.domain.contracts import Checkout, Contract, Terms
from counterfoil.domain.money import Money
from counterfoil.service import contracts
from counterfoil.service.changes import Call
from counterfoil.service.contracts import Outcome
from counterfoil.service.ledger import Ledger


@dataclass(frozen=True, slots=True)
class Sale:
    """What the buyer is asked to pay for."""

    template_id: str
    buyer_email: str | None = None
    success_url: str | None = None
    cancel_url: str | None = None


@dataclass(frozen=True, slots=True)
class Session:
    session_id: str
    url: str | None = None
    """Where the buyer pays."""


OpenSession: TypeAlias = Callable[[str, Money, Sale], Session | None]
"""Opens a payment page for a contract id and its escrow. None: the tenant has no processor."""


def create(
    ledger: Ledger, call: Call, terms: Terms, sale: Sale, open_session: OpenSession
) -> tuple[Contract, Checkout]:
    contract_id = contracts.new_contract_id(ledger.read(call.tenant), "LEDGER")
    # A session whose commit then fails is harmless: nobody learns its address, and it expires.
    opened = None if ledger.is_repeat(call) else open_session(contract_id, terms.escrow, sale)
    session = opened or Session(ledger.clock.new_id("chk"))
    checkout = Checkout(session.session_id, session.url, sale.template_id, sale.buyer_email)
    terms = replace(terms, checkout=checkout)
    contract = ledger.commit(
        call, Outcome, lambda books: contracts.creation(books, call, contract_id, terms)
    ).contract
    # A repeat gives the first request's contract, and so its session.
    return contract, contract.terms.checkout or checkout
