"""An invoice's PDF. Apart from the other invoice routes, because it needs the renderer's layer."""

from counterfoil.api import pdfs
from counterfoil.api.dialects import FINANCE
from counterfoil.api.replies import Reply
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.domain import invoice_paper
from counterfoil.domain.roles import Role
from counterfoil.service.invoices import INVOICES
from counterfoil.service.pdfs import Form

routes = Routes(FINANCE)

_FORM = Form(INVOICES, lambda _, invoice, head: invoice_paper.printable(invoice, head))


@routes.get("/invoices/<invoice_id>/pdf", role=Role.AUDITOR, produces=(pdfs.PDF,))
def get_invoice_pdf(request: Request, invoice_id: str) -> Reply:
    """Download an invoice as it stands now."""
    return pdfs.download(request, _FORM, invoice_id)
