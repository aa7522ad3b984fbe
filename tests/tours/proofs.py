import time

from tests.support.client import journal


def tour(api):
    sale = journal("asset:bank", "revenue:sales", 19999) | {"journal_id": "sale-2001"}
    assert api.post("/ledger/post", sale).ok
    earlier = api.post("/audit/checkpoint").ok["checkpoint"]
    assert api.get("/audit/checkpoint").ok["checkpoint"]["size"] >= earlier["size"]

    fee = journal("expense:fees", "asset:bank", 610) | {"journal_id": "fee-2001"}
    assert api.post("/ledger/post", fee).ok
    receipt = api.get("/ledger/fee-2001/receipt").ok["receipt"]
    assert receipt["index"] >= earlier["size"]
    sizes = {"from": earlier["size"], "to": receipt["checkpoint"]["size"]}
    assert api.get("/audit/consistency", **sizes).ok["path"]

    asked = {
        "request_id": "req-001",
        "range": {"from_ts": "2025-11-01T00:00:00Z", "to_ts": "2099-12-31T23:59:59Z"},
        "caller": {"service": "marketplace", "requester": "service:marketplace"},
    }
    proof_id = api.post("/proofs/generate", asked).ok["proof_id"]
    deadline = time.monotonic() + 120
    while (found := api.get(f"/proofs/{proof_id}").ok)["status"] == "generating":
        assert time.monotonic() < deadline
        time.sleep(0.2)
    assert found["proof"]["canonical_payload"]["totals"]["USD"]["debits_cents"] == 20609

    assert [each["proof_id"] for each in api.get("/proofs").ok["proofs"]] == [proof_id]
    assert api.get("/health/proofs").ok["last_proof_id"] == proof_id
