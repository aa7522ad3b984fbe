"""How a route of any dialect prints an invoice, and answers with the file."""

from typing import Any

from counterfoil.api.replies import MAX_ANSWER_BYTES, Reply, attachment
from counterfoil.api.requests import Request
from counterfoil.domain.printable import Printable, Rendered
from counterfoil.service import files, pdfs
from counterfoil.service.changes import Call
from counterfoil.service.pdfs import Form, Pdf, Press

PDF = "application/pdf"
UNDRAWABLE_HEADER = "X-Undrawable-Characters"
MAX_UNDRAWABLE_IN_HEADER = 100
"""A header must stay short. The page itself shows every such character by its number."""


def download(request: Request, form: Form[Any], id_: str, *, name: str | None = None) -> Reply:
    """The up-to-date PDF as `<name or id>.pdf`. The ledger prints it, whoever is reading."""
    ledger, tenant, filename = request.ledger, request.who.tenant, f"{name or id_}.pdf"
    printed = pdfs.current(ledger, Call(tenant), _press(request), form, id_)
    if len(printed.content) > MAX_ANSWER_BYTES:
        stored = files.name(tenant, printed.pdf.sha256)
        return Reply.redirect(
            ledger.backend.blobs.link(stored, filename=filename, content_type=PDF)
        )

    headers = {"Content-Disposition": attachment(filename)}
    if undrawable := printed.pdf.undrawable:
        headers[UNDRAWABLE_HEADER] = ", ".join(undrawable[:MAX_UNDRAWABLE_IN_HEADER])
    return Reply(printed.content, PDF, headers=headers)


def reprint(request: Request, form: Form[Any], id_: str, seller_name: str | None) -> Pdf:
    """Print as the request's one commit. Later downloads keep `seller_name`."""
    return pdfs.current(request.ledger, request.call, _press(request), form, id_, seller_name).pdf


def _press(request: Request) -> Press:
    return Press(_render, request.base_url)


def _render(printable: Printable) -> Rendered:
    # reportlab and the fonts are a layer of their own, which a stored file does not need.
    from counterfoil.pdf.invoice import render

    return render(printable)
