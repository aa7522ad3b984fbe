"""Functions that call other systems, which here are servers of our own on loopback."""

from tests.support.reconciliation import connect
from tests.support.stripe import signed


def test_a_checkout_opens_a_session_whose_payment_funds_the_contract(emulated, stripe_server):
    api = emulated.stack.operator()
    stripe = connect(api, stripe_server)
    sale = {"tenantId": api.tenant, "templateId": "archive", "escrowAmount": 499}

    contract = api.post("/api/v1/licensee/escrow/create", sale).ok["data"]
    (session,) = stripe.sessions.values()
    paid = session | {"payment_status": "paid", "payment_intent": "pi_1"}
    body, headers = signed({"type": "checkout.session.completed", "data": {"object": paid}})
    api.post(f"/providers/stripe/webhook/{api.tenant}", body, headers=headers, auth=False)

    assert contract["checkoutUrl"] == session["url"]
    assert api.balance(f"liability:escrow:{contract['contractId']}") == -49900
