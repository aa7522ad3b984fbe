def tour(api):
    def post(path, body):
        return api.post(f"/billing{path}", body).ok["data"]

    def get(path, **params):
        return api.get(f"/billing{path}", **params).ok["data"]

    def patch(path, body):
        return api.patch(f"/billing{path}", body).ok["data"]

    for name in ("buyer-42", "seller-7"):
        post("/users", {"external_id": name, "tags": [{"key": "region", "value": "eu"}]})
    assert patch("/users/seller-7", {"tags": {"set": [{"key": "tier", "value": "gold"}]}})["tags"]
    assert len(get("/users")) == 2
    product = post("/products", {"code": "lamp", "description": "Desk lamp"})
    assert get("/products") == [get("/products/lamp")] == [product]
    bank = post("/external-accounts", {"external_id": "operating", "name": "Operating account"})
    assert get("/external-accounts") == [bank]

    def line(type_, user, description, unit_price):
        return {
            "type": type_,
            "user": {"external_id": user},
            "product_id": product["id"],
            "description": description,
            "price": {"unit_price": unit_price, "quantity": 2},
        }

    order = {
        "invoice_id": "order-1001",
        "line_items": [line("payin", "buyer-42", "Desk lamp", "5000")],
        "tags": [{"key": "channel", "value": "web"}],
    }
    invoice_id = post("/invoices", order)["id"]
    share = {"create": [line("payout", "seller-7", "Seller's share", "4500")]}
    edit = {"current_invoice_version": 1, "line_items": share}
    assert patch(f"/invoices/{invoice_id}", edit)["version"] == 2
    assert len(get(f"/invoices/{invoice_id}/history")) == 2
    assert len(get("/invoices")) == 1

    start = {
        "external_id": "settle-1001",
        "invoice": {"id": invoice_id},
        "type": "single_invoice_settlement",
    }
    flow = post("/payment-flows", start)
    assert post("/payment-flows/search", {"invoice_id": invoice_id}) == [flow]

    def allocation(type_, user, amount):
        named = {"external_id": user}
        return {"type": type_, "invoice_id": invoice_id, "amount": amount, "user": named}

    wire = {"account": {"id": bank["id"]}, "currency": "USD", "posted": "2025-11-17T12:00:00Z"}
    paid = [allocation("invoice_payin", "buyer-42", "10000")]
    post("/transactions", wire | {"external_id": "wire-1", "amount": "10000", "allocations": paid})
    post("/transactions", wire | {"external_id": "wire-2", "amount": "-9000", "allocations": []})
    assert len(get("/transactions", reconciliation_status="unreconciled")) == 1
    payout = {"create": [allocation("invoice_payout", "seller-7", "9000")]}
    patch("/transactions/wire-2", {"current_transaction_version": 1, "allocations": payout})
    assert get("/transactions/wire-2")["unallocated_amount"] == "0"
    assert len(get("/transactions/wire-2/history")) == 2
    on_account = {"filter": {"account": {"any": [{"external_id": "operating"}]}}}
    assert len(post("/transactions/search", on_account)) == 2
    to_invoice = {"filter": {"invoice_id": {"any": [invoice_id]}}}
    assert len(post("/transactions/allocations/search", to_invoice)) == 2

    assert get("/payment-flows/settle-1001")["status"] == "settled"
    payin, _ = post("/payments/search", {"payment_flow_id": flow["id"]})
    assert get(f"/payments/{payin['id']}") == payin

    invoice = get(f"/invoices/{invoice_id}")
    assert invoice["balances"][0]["net"]["actual"] == "1000"
    from_the_web = {"filter": {"tags": {"all": order["tags"]}}, "page_info": {"limit": 20}}
    assert post("/invoices/search", from_the_web)["invoices"] == [invoice]
    assert post("/invoices/batch-get", {"ids": [invoice_id]})["invoices"] == [invoice]
    assert api.get(f"/billing/invoices/{invoice_id}/pdf").content.startswith(b"%PDF")
