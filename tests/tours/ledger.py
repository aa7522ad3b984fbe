from tests.support.client import line, lines


def tour(api):
    assert api.get("/health", auth=False).ok["signingConfigured"]
    assert all(api.get("/ready", auth=False).ok["checks"].values())

    wallet = "liability:wallet:user-42"
    opening = {"account_id": wallet, "guard": "debits_must_not_exceed_credits"}
    assert api.post("/accounts", opening).ok["account"]["guard"] == opening["guard"]
    top_up = {
        "journal_id": "top-up-1001",
        "entries": [line("asset:bank", "debit", 5000), line(wallet, "credit", 5000)],
        "context": {"order_id": "order-1001"},
        "ts": "2025-11-17T12:00:00Z",
    }
    assert api.post("/ledger/post", top_up, key="top-up-1001").ok["journal_id"] == "top-up-1001"
    assert api.get("/ledger/top-up-1001").ok["journal"]["context"] == top_up["context"]

    fees = [
        {"journal_id": f"fee-{n}", "entries": lines(wallet, "revenue:fees", 25)} for n in (1, 2)
    ]
    assert all(r["ok"] for r in api.post("/ledger/batch", {"journals": fees}).ok["results"])
    reversal = {"reason": "Charged twice", "journal_id": "fee-2-refund"}
    assert api.post("/ledger/fee-2/reverse", reversal).ok["reverses"] == "fee-2"

    for hold_id in ("auth-1", "auth-2"):
        entries = lines(wallet, "liability:merchant:7", 1200)
        hold = {"hold_id": hold_id, "entries": entries, "expires_at": "2099-01-01T00:00:00Z"}
        assert api.post("/holds", hold).ok["hold"]["status"] == "pending"
    assert api.post("/holds/auth-1/capture", {"amount_cents": 1000}).ok["journal_id"]
    assert api.post("/holds/auth-2/void").ok["hold"]["status"] == "voided"
    assert api.get("/holds/auth-1").ok["hold"]["status"] == "captured"

    assert api.get(f"/accounts/{wallet}").ok["account"]["balances"][0]["balance_cents"] == -3975
    assert len(api.get("/accounts", prefix="liability:").ok["accounts"]) == 2
    assert len(api.get(f"/accounts/{wallet}/postings", limit=2).ok["postings"]) == 2
    assert len(api.get("/journals", to_ts="2025-11-30").ok["journals"]) == 1
    assert api.get("/audit/events", limit=1).ok["events"][0]["prev_hash"] is None
    assert api.get("/audit/signers", auth=False).ok["signers"]
