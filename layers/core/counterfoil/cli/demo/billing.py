"""The demo's scene on the billing API: one buyer, several sellers, and the plan that pays them."""

from counterfoil.cli.demo.stage import Stage, dollars

_BUYER = "northgate-offices"
_LINES = (
    ("payin", _BUYER, "Coffee service for three floors", 264_000),
    ("payout", "ridge-roasters", "Beans, 60 kg", 126_000),
    ("payout", "kiln-ceramics", "Cups and saucers", 61_200),
    ("payout", "millbrook-dairy", "Milk, four weeks", 37_200),
)


def split_an_order(stage: Stage) -> None:
    stage.scene("Billing API: one order, split among three sellers")
    for _, user, _, _ in _LINES:
        stage.post("/billing/users", {"external_id": user})
    product = stage.post("/billing/products", {"code": "office-coffee"})["data"]
    bank = {"external_id": "client-funds", "name": "Client funds account"}
    stage.post("/billing/external-accounts", bank)
    items = [
        {
            "type": direction,
            "user": {"external_id": user},
            "product_id": product["id"],
            "description": description,
            "price": {"amount": str(cents)},
        }
        for direction, user, description, cents in _LINES
    ]
    order = {"invoice_id": "order-2001", "line_items": items}
    invoice_id = stage.post("/billing/invoices", order)["data"]["id"]
    flow = {"external_id": "plan-2001", "type": "single_invoice_settlement"}
    stage.post("/billing/payment-flows", flow | {"invoice": {"id": invoice_id}})

    for number, (direction, user, _, cents) in enumerate(_LINES[:2], 1):
        allocation = {
            "type": f"invoice_{direction}",
            "invoice_id": invoice_id,
            "amount": str(cents),
            "user": {"external_id": user},
        }
        transaction = {
            "external_id": f"wire-{number}",
            "account": {"external_id": bank["external_id"]},
            "amount": str(cents if direction == "payin" else -cents),
            "currency": "USD",
            "posted": f"{stage.today}T00:00:00Z",
            "allocations": [allocation],
        }
        stage.post("/billing/transactions", transaction)

    plan = stage.get("/billing/payment-flows/plan-2001")["data"]["payment_plan"]
    stage.check(
        [batch["status"] for batch in plan["batches"]] == ["settled", "partially_settled"],
        "The buyer has paid, and the plan has paid the first of three sellers.",
    )
    margin = sum(cents if direction == "payin" else -cents for direction, _, _, cents in _LINES)
    stage.check(
        stage.balance("revenue:billing") == -margin,
        f"The margin of {dollars(margin)} is in the same books.",
    )
