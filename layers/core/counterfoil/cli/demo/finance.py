"""The demo's scenes on the finance API: journals, invoices, and the bank's file."""

from dataclasses import replace
from datetime import timedelta

from counterfoil.cli.demo.stage import Stage, dollars
from counterfoil.cli.demo.trading import BANK, COMMISSION, BankLine, Trade
from counterfoil.domain.money import Money
from counterfoil.service import spreadsheets

_SELLER = {
    "name": "Harbour Market Inc.",
    "address": "1 Example Wharf\nPortland, ME 04101",
    "email": "accounts@harbour-market.example",
}
# Payer, what for, quantity, unit price, currency, days ago, and what is paid.
_INVOICES = (
    ("Lantern Hotels", "Trade account, by the month", 12, 14_900, "USD", 38, 178_800),
    ("Tidewater Catering", "Featured listing, by the week", 4, 22_500, "USD", 34, 0),
    ("Northgate Offices", "Espresso bar fit-out", 1, 320_000, "USD", 19, 200_000),
    ("Café Südwind GmbH", "Trade account, by the month", 6, 13_500, "EUR", 6, 0),
)


def post_journals(stage: Stage, trade: Trade) -> None:
    stage.scene("Finance API: six weeks of orders and payouts")
    results = stage.post("/ledger/batch", {"journals": trade.journals})["results"]
    stage.check(
        all(result["ok"] for result in results),
        f"{len(results)} journals are posted, {trade.orders} of them orders.",
    )
    earned = trade.balances[COMMISSION]
    stage.check(stage.balance(COMMISSION) == earned, f"Commission comes to {dollars(-earned)}.")

    last = trade.journals[-1]
    stage.post("/ledger/post", last)
    stage.check(stage.balance(COMMISSION) == earned, "An order sent twice is booked once.")
    first, *rest = last["entries"]
    off = [first | {"amount_cents": first["amount_cents"] + 1}, *rest]
    refused = stage.send("POST", "/ledger/post", {"journal_id": "off-by-one", "entries": off})
    stage.check("LEDGER_IMBALANCE" in refused.text, "A journal that is one cent out is refused.")


def issue_invoices(stage: Stage) -> None:
    stage.call("PUT", "/profile", _SELLER)
    for number, (payer, what, quantity, price, currency, age, paid) in enumerate(_INVOICES, 101):
        day, invoice_id = stage.today - timedelta(age), f"INV-{number}"
        invoice = {
            "invoice_id": invoice_id,
            "amount_cents": quantity * price,
            "currency": currency,
            "payer": {"id": "-".join(payer.lower().split()[:2]), "name": payer},
            "ts": f"{day}T09:00:00Z",
            "due_date": str(day + timedelta(30)),
            "lines": [{"description": what, "quantity": quantity, "unit_price_cents": price}],
        }
        stage.post("/invoices", invoice)
        if paid:
            payment = {
                "provider": "stripe",
                "reference": f"pi_demo_{number}",
                "amount_cents": paid,
                "currency": currency,
                "paid_at": f"{stage.today - timedelta(age // 8)}T11:30:00Z",
            }
            settlement = {"settlement_id": f"pay-{number}", "invoice_id": invoice_id}
            stage.post("/settlement", settlement | {"payment": payment})
    statuses = [invoice["status"] for invoice in stage.get("/invoices")["invoices"]]
    stage.check(
        sorted(statuses) == ["open", "open", "paid", "partially_paid"],
        "Of four invoices, one is paid, one is partly paid and two are open.",
    )
    pdf = stage.call("GET", "/invoices/INV-101/pdf").content
    stage.check(pdf.startswith(b"%PDF"), "INV-101 prints as a PDF.")


def reconcile(stage: Stage, trade: Trade) -> None:
    stage.scene("Reconciliation: the bank's file, with two planted discrepancies")
    rent = next(line for line in reversed(trade.bank) if line.reference.startswith("rent"))
    misread = replace(rent, cents=-154_000)
    fee = BankLine(trade.bank[-1].day, -3_500, "bank-fee-7731", "Monthly account fee")
    lines = [misread if line is rent else line for line in trade.bank] + [fee]
    content = spreadsheets.write(
        ("Date", "Reference", "Description", "Amount", "Currency"),
        (
            (str(x.day), x.reference, x.description, Money(x.cents, "USD").major, "USD")
            for x in lines
        ),
    )
    stage.save("bank.csv", content)

    statement_id = stage.post("/statements", content)["statement_id"]
    asked = {"provider": "bank", "account_id": BANK, "statement_id": statement_id}
    run = stage.finished(f"/reconcile/{stage.post('/reconcile', asked)['reconcile_id']}")
    found = {(d["reason"], d["ledger_amount"], d["provider_amount"]) for d in run["discrepancies"]}
    matches = run["summary"]["matches"]
    stage.check(
        (matches, len(found)) == (len(lines) - 2, 2),
        f"{matches} of the file's {len(lines)} lines match the books.",
    )
    stage.check(
        ("amount_mismatch", rent.cents, misread.cents) in found,
        f"Found: rent is {dollars(-rent.cents)} in the books, "
        f"and {dollars(-misread.cents)} at the bank.",
    )
    stage.check(
        ("ledger_missing", 0, fee.cents) in found,
        f"Found: the bank took a fee of {dollars(-fee.cents)} that nobody booked.",
    )
