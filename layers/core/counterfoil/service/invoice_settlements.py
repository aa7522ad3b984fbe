"""Recording a payment against a finance invoice, once."""

from dataclasses import dataclass

from counterfoil.audit.canonical import digest
from counterfoil.domain import invoice_settlements
from counterfoil.domain.errors import Refused
from counterfoil.domain.invoice_settlements import Advice, Settlement
from counterfoil.service import proofs
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.invoices import INVOICES, SETTLEMENTS
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger


@dataclass(frozen=True, slots=True)
class SeenPayment:
    key: str
    """A hash of invoice, provider and reference, which together are too long for an id."""
    settlement_id: str


SEEN_PAYMENTS = Kind("invoice_payment", SeenPayment, id=lambda seen: seen.key)


def settle(ledger: Ledger, call: Call, advice: Advice) -> Settlement:
    journal_id, proof_id = ledger.clock.new_id("jrn"), proofs.new_id(ledger)

    def decide(books: Books) -> Change[Settlement]:
        invoice, settlement, journal = invoice_settlements.settle(
            books.get(INVOICES, advice.invoice_id), advice, journal_id, proof_id, books.now
        )
        seen = _first_sight(books, advice)
        proof = proofs.for_journal(books, proof_id, journal_id, actor=call.actor)
        return Change(
            "invoice.settle",
            save=[INVOICES(invoice), SETTLEMENTS(settlement), SEEN_PAYMENTS(seen), *proof],
            post=[journal],
            facts={
                "settlement_id": advice.settlement_id,
                "invoice_id": advice.invoice_id,
                "status": invoice.status.value,
                "proof_id": proof_id,
            },
            result=settlement,
        )

    settled = ledger.commit(call.claim("settlement_id", advice.settlement_id), Settlement, decide)
    proofs.finish(ledger, call.tenant, settled.proof_id)
    return settled


def _first_sight(books: Books, advice: Advice) -> SeenPayment:
    payment = advice.payment
    key = digest([advice.invoice_id, payment.provider, payment.reference]).hex()
    if earlier := books.find(SEEN_PAYMENTS, key):
        raise Refused(
            f"{payment.provider} payment {payment.reference} was already recorded on invoice "
            f"{advice.invoice_id}, by settlement {earlier.settlement_id}",
            code="DUPLICATE_PAYMENT",
            settlement_id=earlier.settlement_id,
        )
    return SeenPayment(key, advice.settlement_id)
