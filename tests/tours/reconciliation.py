import time

from tests.support.client import lines
from tests.support.stripe import WEBHOOK_SECRET, signed

STATEMENT = b"""Date,Amount,Currency,Reference,Description
2025-11-17,199.99,USD,order-123,Card payment
2025-11-18,-15.00,USD,,Account fee
"""
WAIT_SECONDS = 120


def tour(api):
    for order_id in ("order-123", "order-200"):
        sale = {
            "journal_id": f"sale-{order_id}",
            "entries": lines("asset:bank:clearing", "revenue:sales", 19999),
            "context": {"order_id": order_id},
            "ts": "2025-11-17T12:00:00Z",
        }
        assert api.post("/ledger/post", sale).ok

    uploaded = api.post("/statements", STATEMENT, headers={"Content-Type": "text/csv"}).ok
    statement_id = uploaded["statement_id"]
    assert api.get(f"/statements/{statement_id}").ok["entries"] == 2
    assert len(api.get("/statements").ok["statements"]) == 1

    asked = {
        "request_id": "rec-20251117-001",
        "from_ts": "2025-11-01T00:00:00Z",
        "to_ts": "2025-11-30T23:59:59Z",
        "provider": "bank",
        "statement_id": statement_id,
    }
    path = f"/reconcile/{api.post('/reconcile', asked).ok['reconcile_id']}"
    deadline = time.monotonic() + WAIT_SECONDS
    while api.get(path).ok["status"] == "running" and time.monotonic() < deadline:
        time.sleep(0.2)
    by_reason = api.get(path).ok["summary"]["by_reason"]
    assert by_reason == {"provider_missing": 1, "ledger_missing": 1}
    assert b"order-200" in api.get(f"{path}/report").content
    assert api.get("/reconcile").ok["reconciliations"][0]["status"] == "completed"

    # Nothing here calls Stripe, and no key is left for the daily reconciliation to call it with.
    keys = {"api_key": "sk_test_example", "webhook_secret": WEBHOOK_SECRET}
    try:
        assert api.put("/providers/stripe", keys).ok["connected"]
        assert api.get("/providers/stripe").ok["webhook_url"]
        session = {"id": "cs_test_example", "payment_status": "unpaid"}
        body, headers = signed({"type": "checkout.session.expired", "data": {"object": session}})
        webhook = f"/providers/stripe/webhook/{api.tenant}"
        assert api.post(webhook, body, headers=headers, auth=False).ok["effect"] == "ignored"
    finally:
        assert not api.delete("/providers/stripe").ok["connected"]
