"""A contract's invoice as a PDF."""

from counterfoil.api import pdfs
from counterfoil.api.dialects import SETTLEMENT
from counterfoil.api.replies import Reply
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.settlement.wire import (
    Amount,
    CamelView,
    Success,
    TenantBody,
    TenantQuery,
    check_tenant,
)
from counterfoil.api.wire import Id, Text
from counterfoil.domain import contracts as rules
from counterfoil.domain.roles import Role
from counterfoil.service import contract_invoices, contracts

routes = Routes(SETTLEMENT)


class Printing(TenantBody):
    contract_id: Id
    tenant_name: Text | None = None
    escrow_amount: Amount | None = None


class PrintedView(CamelView):
    contract_id: str
    size_bytes: int
    sha256: str
    pages: int
    undrawable_characters: list[str]


@routes.post("/ledger/invoices", role=Role.SERVICE, status=201)
def print_invoice(request: Request, body: Printing) -> Success[PrintedView]:
    """Render a contract's invoice anew. Later downloads keep its tenantName."""
    check_tenant(request, body)
    contract = contracts.get(request.books, body.contract_id)
    if body.escrow_amount:
        stated = contract.money("escrowAmount", body.escrow_amount)
        rules.check_escrow(contract, "escrowAmount", stated)
    pdf = pdfs.reprint(request, contract_invoices.FORM, contract.contract_id, body.tenant_name)
    return Success[PrintedView](
        data=PrintedView(
            contract_id=contract.contract_id,
            size_bytes=pdf.size_bytes,
            sha256=pdf.sha256,
            pages=pdf.pages,
            undrawable_characters=list(pdf.undrawable),
        )
    )


@routes.get("/ledger/invoices/<contract_id>", role=Role.AUDITOR, produces=(pdfs.PDF,))
def download_invoice(request: Request, contract_id: str, query: TenantQuery) -> Reply:
    """Download a contract's invoice."""
    check_tenant(request, query)
    contract = contract_invoices.invoiced(request.books, contract_id)
    return pdfs.download(request, contract_invoices.FORM, contract.contract_id)
