"""A billing invoice's PDF. Apart from the other routes, because it needs the renderer's layer."""

from counterfoil.api import pdfs
from counterfoil.api.dialects import BILLING
from counterfoil.api.replies import Reply
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.domain.roles import Role
from counterfoil.service.billing.documents import INVOICES
from counterfoil.service.billing.printing import FORM

routes = Routes(BILLING)


@routes.get("/invoices/<invoice_id>/pdf", role=Role.AUDITOR, produces=(pdfs.PDF,))
def get_billing_invoice_pdf(request: Request, invoice_id: str) -> Reply:
    """Download an invoice as it stands now, with its payins and its payouts."""
    invoice = INVOICES.get(request.books, invoice_id)
    return pdfs.download(request, FORM, invoice.id, name=invoice.external_id)
