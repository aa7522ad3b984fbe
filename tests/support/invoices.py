"""Finance invoices and settlements to send, and a PDF's text to read back."""

import uuid
from io import BytesIO

from pypdf import PdfReader

from tests.support.client import escaped

RECEIVABLE = "asset:receivable:buyer:1"
UNAPPLIED = "liability:unapplied:buyer:1"
CLEARING = "asset:stripe:clearing"
FEES = "expense:fees:stripe"
REVENUE = "revenue:invoiced"


def invoice(cents=10_000, currency="USD", **more):
    payer = {"id": "buyer:1", "name": "Acme"}
    return {
        "invoice_id": "INV-1",
        "amount_cents": cents,
        "currency": currency,
        "payer": payer,
    } | more


def settlement(cents=10_000, currency="USD", *, payment=None, **more):
    """A new payment of `INV-1`. `payment` adds to that part, or overrides it."""
    unique = uuid.uuid4().hex[:12]
    paid = {"provider": "stripe", "reference": f"pi_{unique}"}
    paid |= {"amount_cents": cents, "currency": currency, **(payment or {})}
    return {"settlement_id": f"sett-{unique}", "invoice_id": "INV-1", "payment": paid} | more


def splits(**basis_points):
    return [
        {"account_id": f"liability:payable:{name}", "basis_points": points}
        for name, points in basis_points.items()
    ]


def issue(api, *args, **more):
    return api.post("/invoices", invoice(*args, **more)).ok


def settle(api, *args, **more):
    return api.post("/settlement", settlement(*args, **more)).ok


def read_invoice(api, invoice_id="INV-1"):
    return api.get(f"/invoices/{escaped(invoice_id)}").ok["invoice"]


def moved(api, journal_id):
    """A journal's lines as (account, debits less credits)."""
    entries = api.get(f"/ledger/{journal_id}").ok["journal"]["entries"]
    sign = {"debit": 1, "credit": -1}
    return [(x["account_id"], sign[x["side"]] * x["amount_cents"]) for x in entries]


def pdf_pages(answer):
    assert (answer.status, answer.headers["Content-Type"]) == (200, "application/pdf"), answer
    return [page.extract_text() for page in PdfReader(BytesIO(answer.content)).pages]
