def tour(api):
    api.transfer("asset:bank", "revenue:sales", 12000, journal_id="sale-nov", ts="2025-11-20")
    api.transfer("asset:bank", "revenue:sales", 4500, journal_id="sale-dec", ts="2025-12-02")

    report = api.get("/reports/trial-balance", as_of="2025-11-30").ok
    assert report["totals"] == [{"currency": "USD", "debits_cents": 12000, "credits_cents": 12000}]
    assert api.balance("asset:bank", as_of="2025-11-30") == 12000
    assert b"sale-dec" in api.get("/accounts/asset:bank/postings", format="csv").content

    closed = api.post("/periods/close", {"through_ts": "2025-11-30"}).ok
    assert api.get("/periods").ok["periods"][0]["proof_id"] == closed["proof_id"]
