"""A script in every text field, read on every page, on a phone."""

import re

from playwright.sync_api import expect

from tests.support.client import escaped, line
from tests.support.settlement import draft, task


class Marked:
    """Gives each field a script of its own, and remembers them."""

    def __init__(self):
        self.given = []

    def __call__(self, name):
        self.given.append(f"<script>alert('{name}')</script>")
        return self.given[-1]

    def tag(self, name):
        """Tags and the billing API's ids may not hold a slash."""
        self.given.append(f"<img src=x onerror=alert('{name}')>")
        return self.given[-1]


def fill_the_ledger(api, text):
    account, journal_id, invoice_id = f"asset:{text('account')}", text("journal"), text("invoice")
    entries = [
        line(account, "debit", 500, meta={text("meta key"): text("meta")}),
        line("revenue:sales", "credit", 500),
    ]
    context = {"description": text("description"), text("key"): [{"deep": text("deep")}]}
    posted = {"journal_id": journal_id, "entries": entries, "context": context, "ts": "2025-11-17"}
    assert api.post("/ledger/post", posted).ok
    payer = {name: text(f"payer {name}") for name in ("id", "name", "address", "tax_id", "email")}
    money = {"amount_cents": 900, "currency": "USD"}
    invoice = {
        "invoice_id": invoice_id,
        "payer": payer,
        "note": text("note"),
        "context": {"order": text("invoice context")},
        "lines": [{"description": text("line"), "unit_price_cents": 900}],
    }
    assert api.post("/invoices", invoice | money).ok
    payment = {"provider": text("provider"), "reference": text("payment")} | money
    settlement = {"settlement_id": "s-1", "invoice_id": invoice_id, "payment": payment}
    assert api.post("/settlement", settlement).ok
    proof_id = api.post("/proofs/generate", {"journal_id": journal_id}).ok["proof_id"]

    rows = f"2025-11-17,7.00,USD,{text('bank reference')},{text('bank text')}\n"
    uploaded = api.post(
        "/statements", f"Date,Amount,Currency,Reference,Description\n{rows}".encode()
    )
    asked = {"provider": text("bank"), "account_id": account}
    run = api.post("/reconcile", asked | {"statement_id": uploaded.ok["statement_id"]}).ok
    return [
        ("accounts", account),
        ("journals", journal_id),
        ("invoices", invoice_id),
        ("proofs", proof_id),
        ("reconciliation", run["reconcile_id"]),
    ]


def fill_settlement(api, text):
    deal = draft(
        api,
        partyAId=text("party a"),
        partyBId=text("party b"),
        milestones=[{"title": text("milestone")}],
        metadata={"note": text("metadata")},
    )
    assert deal.fund(paymentReference=text("funding")).ok
    assert deal.do("dispute", reason=text("reason")).ok
    waiting, judged = task(api, "manual_review_v1", {}), task(api, "manual_review_v1", {})
    for each in (waiting, judged):
        assert each.judge({text("proof key"): text("proof")}) == "HITL_REQUIRED"
    assert judged.override(api.as_("platform"), "REJECT", reason=text("ruling")).ok
    return [("contracts", each.id) for each in (deal, waiting, judged)]


def fill_billing(api, text):
    def post(path, body):
        return api.post(f"/billing/{path}", body).ok["data"]

    user = {"external_id": text("user")}
    post("users", user)
    item = {
        "type": "payin",
        "user": user,
        "product_id": post("products", {"code": "lamp"})["id"],
        "description": text("item"),
        "price": {"amount": "500"},
    }
    tags = [{"key": text.tag("tag key"), "value": text.tag("tag")}]
    id_ = post("invoices", {"invoice_id": text("order"), "line_items": [item], "tags": tags})["id"]
    flow = {"external_id": text("flow"), "type": "single_invoice_settlement"}
    post("payment-flows", flow | {"invoice": {"id": id_}})
    bank = post("external-accounts", {"external_id": "bank", "name": "Bank"})
    allocation = {"type": "invoice_payin", "invoice_id": id_, "amount": "500", "user": user}
    wire = {"account": {"id": bank["id"]}, "currency": "USD", "posted": "2025-11-17T12:00:00Z"}
    paid = {"external_id": text("wire"), "amount": "500", "allocations": [allocation]}
    post("transactions", wire | paid)
    return [("billing", id_)]


def test_a_script_in_any_field_shows_as_text_and_keeps_the_page_narrow(page, console, live):
    text = Marked()
    api = live.as_("operator", name=text("actor"))
    details = fill_the_ledger(api, text) + fill_settlement(api, text) + fill_billing(api, text)
    page.set_viewport_size({"width": 375, "height": 700})
    console.sign_in(api)
    menu = page.locator("nav a[href^='#']").evaluate_all("(links) => links.map((a) => a.hash)")
    seen = []

    def read():
        seen.append(page.locator("body").text_content())
        assert page.locator("body script, body img").count() == 0
        assert page.evaluate("document.documentElement.scrollWidth") == 375, page.url

    for name, id_ in [(address[2:], None) for address in menu] + details:
        console.open(name, id_)
        assert console.alert.all_inner_texts() == []
        read()
    console.open("accounts", query=f"?prefix={escaped(text('search'))}")
    read()
    console.open("journals", text("address"))
    read()
    console.press("Menu")
    console.follow("Reconciliation")
    console.drop(text("file name"), b"Date,Amount,Currency\n2025-11-17,7.00,USD\n")
    expect(page.get_by_label("Account in the books")).to_have_value(re.compile("<script>"))
    read()
    page.goto(f"{console.url}/verifier")
    console.drop(text("receipt"), api.get(f"/ledger/{escaped(details[1][1])}/receipt").content)
    expect(console.verdict).to_have_text("Verified in this browser")
    read()

    assert [given for given in text.given if given not in " ".join(seen)] == []
