from tests.support.client import lines


def tour(api):
    seller = {
        "name": "Example Supplies Ltd",
        "address": "1 Example Street\nLondon EC1A 1AA",
        "tax_id": "GB000000000",
        "email": "billing@supplies.example",
    }
    assert api.put("/profile", seller).ok["profile"] == seller
    assert api.get("/profile").ok["profile"] == seller

    itemised = {
        "invoice_id": "inv-1001",
        "amount_cents": 35000,
        "currency": "USD",
        "payer": {"id": "buyer:1", "name": "Acme", "address": "2 Sample Road\nSpringfield"},
        "due_date": "2099-01-31",
        "lines": [
            {"description": "Hosting, by the month", "quantity": 3, "unit_price_cents": 10000},
            {"description": "Set-up", "unit_price_cents": 5000},
        ],
    }
    assert api.post("/invoices", itemised).ok["invoice_id"] == "inv-1001"
    sale = {"journal_id": "sale-7", "entries": lines("asset:orders:7", "revenue:sku-abc", 19999)}
    assert api.post("/ledger/post", sale).ok
    booked = {
        "invoice_id": "inv-1002",
        "journal_ref": "sale-7",
        "amount_cents": 19999,
        "currency": "USD",
        "payer": {"id": "buyer:1", "name": "Acme"},
    }
    assert api.post("/invoices", booked).ok["journal_id"] == "sale-7"

    payment = {"provider": "stripe", "reference": "pi_1001", "currency": "USD"}
    settlement = {
        "settlement_id": "sett-1001",
        "invoice_id": "inv-1001",
        "payment": {**payment, "amount_cents": 20000, "fee_cents": 610},
        "splits": [
            {"account_id": "liability:payable:seller-9", "basis_points": 9000},
            {"account_id": "revenue:commission", "basis_points": 1000},
        ],
        "context": {"order_id": "order-1001"},
    }
    assert api.post("/settlement", settlement).ok["invoice_status"] == "partially_paid"

    assert api.get("/settlement/sett-1001").ok["settlement"]["splits"][0]["amount_cents"] == 18000
    assert api.get("/invoices/inv-1001").ok["invoice"]["due_cents"] == 15000
    assert len(api.get("/invoices/inv-1001/settlements").ok["settlements"]) == 1
    assert len(api.get("/invoices", status="open").ok["invoices"]) == 1
    printed = api.get("/invoices/inv-1001/pdf").content
    assert printed.startswith(b"%PDF")
    assert api.get("/invoices/inv-1001/pdf").content == printed
