"""Functions that call other systems, which here are servers of our own on loopback."""

from tests.stack.deployed import eventually
from tests.support.listeners import Receiver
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


def test_a_post_reaches_a_webhook_by_way_of_the_stream_and_the_state_machine(emulated):
    api = emulated.stack.operator()
    with Receiver() as receiver:
        asked = {"url": f"{receiver.url}/hook", "event_types": ["ledger.post"]}
        webhook = api.post("/webhooks", asked).ok["webhook"]

        journal_id = api.transfer()

        eventually(lambda: receiver.journal_ids, lambda ids: journal_id in ids)
        assert receiver.verified(webhook["secret"])
        assert api.delete(f"/webhooks/{webhook['id']}").ok
