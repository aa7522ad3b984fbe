"""Starting payment flows, keeping them in step with their invoices, and reading their payments."""

from collections.abc import Iterable, Iterator
from itertools import chain

from counterfoil.audit.canonical import digest
from counterfoil.domain.billing import flows
from counterfoil.domain.billing.directory import Ref
from counterfoil.domain.billing.flows import Flow
from counterfoil.domain.billing.invoices import Invoice
from counterfoil.domain.billing.plans import Payment
from counterfoil.domain.errors import NotFound
from counterfoil.domain.values import JsonObject
from counterfoil.service.billing.documents import FLOWS, INVOICES
from counterfoil.service.billing.registries import Lookup
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.ledger import Ledger


def create(ledger: Ledger, call: Call, external_id: str, lookup: Lookup) -> Flow:
    [named] = INVOICES.resolve(ledger.read(call.tenant), [lookup], "invoice")
    # It is the same request whichever of the invoice's two ids it gives.
    call.fingerprint = digest([FLOWS.kind.name, external_id, named.id]).hex()

    def build(books: Books, name: Ref) -> Change[Flow]:
        invoice, flow = flows.start(books.get(INVOICES.kind, named.id), name, books.now)
        return Change(
            "billing.flow.create",
            save=[FLOWS.kind(flow), INVOICES.kind(invoice)],
            facts={"flows": summaries([flow])},
            result=flow,
        )

    return FLOWS.create(ledger, call, external_id, build)


def following(books: Books, changed: Iterable[Invoice]) -> list[Flow]:
    """The flows of invoices that have just changed, to be saved with them."""
    invoices = {invoice.flow_id: invoice for invoice in changed if invoice.flow_id}
    found = books.find_many(FLOWS.kind, invoices)
    return [flows.follow(found[id_], invoice, books.now) for id_, invoice in invoices.items()]


def summaries(changed: Iterable[Flow]) -> list[JsonObject]:
    """For an event's public facts, where a webhook's receiver learns that a flow has settled."""
    return [
        {
            "id": flow.id,
            "invoice_id": flow.invoice.id,
            "status": flow.plan.status,
            "plan_version": flow.plan.version,
        }
        for flow in changed
    ]


def search(books: Books, invoice_ref: str | None, after: str | None) -> Iterable[Flow]:
    if invoice_ref is None:
        return FLOWS.listed(books, after)
    invoice = INVOICES.find_many(books, [invoice_ref]).get(invoice_ref)
    if invoice is None or invoice.flow_id is None or after is not None:
        return []
    return [books.get(FLOWS.kind, invoice.flow_id)]


def payment(books: Books, payment_id: str) -> tuple[Flow, Payment]:
    flow, number = _locate(books, payment_id)
    for candidate in flow.plan.payments:
        if candidate.number == number:
            return flow, candidate
    raise NotFound(f"payment {payment_id} is not in the present plan of flow {flow.id}")


def payments(
    books: Books, flow_ref: str | None, after: str | None
) -> Iterator[tuple[Flow, Payment]]:
    """Flow by flow, oldest first. `after` may be a payment that has since left its plan."""
    last, number = _locate(books, after) if after else (None, 0)
    if flow_ref is not None:
        chosen: Iterable[Flow] = FLOWS.find_many(books, [flow_ref]).values()
    elif last:
        chosen = chain([last], FLOWS.listed(books, last.id))
    else:
        chosen = FLOWS.listed(books)
    for flow in chosen:
        skipped = number if flow == last else 0
        yield from ((flow, each) for each in flow.plan.payments if each.number > skipped)


def _locate(books: Books, payment_id: str) -> tuple[Flow, int]:
    if (located := flows.locate(payment_id)) and (flow := books.find(FLOWS.kind, located[0])):
        return flow, located[1]
    raise NotFound(f"there is no payment {payment_id}", id=payment_id)
