"""Which contracts have an invoice, and how it is printed."""

from counterfoil.domain import contract_paper
from counterfoil.domain.contract_states import State
from counterfoil.domain.contracts import Contract
from counterfoil.domain.errors import NotFound
from counterfoil.service import contracts, pdfs
from counterfoil.service.books import Books

FORM = pdfs.Form(contracts.CONTRACTS, lambda _, value, head: contract_paper.describe(value, head))


def invoiced(books: Books, name: str) -> Contract:
    """The contract, if it has an invoice: one in dollars by being released, any other by asking."""
    contract = contracts.get(books, name)
    currency = contract.terms.escrow.currency
    if (contract.state, currency) == (State.FUNDS_RELEASED, "USD"):
        return contract
    if books.find(pdfs.PDFS, f"{FORM.kind.name}:{contract.contract_id}"):
        return contract
    raise NotFound(
        f"contract {contract.contract_id} is {contract.state} in {currency} and has no invoice "
        "yet; POST /api/v1/ledger/invoices makes one"
    )
