"""What a contract's invoice says."""

from counterfoil.domain import instants
from counterfoil.domain.contract_states import FINAL
from counterfoil.domain.contracts import Contract, Milestone
from counterfoil.domain.money import Money
from counterfoil.domain.printable import Figure, Item, Letterhead, Party, Printable


def describe(contract: Contract, head: Letterhead) -> Printable:
    terms = contract.terms
    return Printable(
        number=contract.contract_id,
        issued_on=instants.to_datetime(contract.updated_at).date(),
        seller=head.seller,
        buyers=(Party(terms.payer, email=terms.checkout.buyer_email if terms.checkout else None),),
        items=_items(contract),
        totals=_totals(contract),
        audit_hash=head.audit_hash,
        verifier_url=f"/verifier?contractId={contract.contract_id}",
        status=contract.state.replace("_", " ").capitalize(),
        facts=(("Payee", terms.payee),),
    )


def _items(contract: Contract) -> tuple[Item, ...]:
    """Lines that add up to the escrow: each priced milestone, then whatever is left."""
    priced: list[Item] = []
    unpriced: list[str] = []
    for milestone in contract.milestones:
        if amount := milestone.released or milestone.amount:
            priced.append(Item(milestone.title, amount, detail=_progress(milestone)))
        else:
            unpriced.append(" ".join(milestone.title.split()))
    escrow = contract.terms.escrow
    rest = escrow - sum((item.amount for item in priced), Money(0, escrow.currency))
    if not rest and not unpriced:
        return tuple(priced)
    title = "Remainder of the contract" if priced else _subject(contract)
    if rest.cents < 0:
        # A milestone without an amount was paid out of what another had been promised.
        title = "Less milestone amounts that the escrow no longer covers"
    return (*priced, Item(title, rest, detail="\n".join(unpriced) or None))


def _progress(milestone: Milestone) -> str | None:
    if milestone.completed_at is None:
        return None
    return f"Completed on {instants.to_datetime(milestone.completed_at).date()}"


def _subject(contract: Contract) -> str:
    terms = contract.terms
    if terms.checkout:
        return terms.checkout.template_id
    return f"{'Agent task' if terms.policy else 'Contract'} with {terms.payee}"


def _totals(contract: Contract) -> tuple[Figure, ...]:
    figures = [Figure("Total", contract.terms.escrow, strong=True)]
    if contract.released:
        figures.append(Figure("Released", contract.released))
        figures.append(Figure("Platform fee", -contract.fees))
        figures.append(Figure("Net to payee", contract.released - contract.fees, strong=True))
    if contract.refunded:
        figures.append(Figure("Refunded", contract.refunded))
    if contract.state not in FINAL:
        label = "In escrow" if contract.funded else "Not yet funded"
        figures.append(Figure(label, contract.remaining))
    return tuple(figures)
