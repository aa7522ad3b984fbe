from decimal import Decimal

from tests.support.settlement import CONTRACTS, V1, Deal, proof_string, rows


def tour(api):
    platform = api.as_("platform")
    _entries(api)
    contract = _contracts(api, platform)
    _agents(api, platform)
    _licensees(api, platform)

    printed = contract.print(tenantName="Acme Corp", escrowAmount=5000).ok["data"]
    assert len(contract.pdf().content) == printed["sizeBytes"]
    assert contract.public().ok["data"]["files"] == [printed["sha256"]]
    assert api.get("/verifier", contractId=contract.id, auth=False).ok["data"]["verified"]
    assert api.get("/verifier", headers={"Accept": "text/html"}, auth=False).status == 200


def _entries(api):
    entry = {
        "tenantId": api.tenant,
        "debit_account": "expense:commissions",
        "credit_account": "liability:partner:studio-7",
        "transaction_type": "COMMISSION",
        "amount": Decimal("149.5"),
        "reference_id": "order-1001",
        "metadata_json": {"description": "Referral commission"},
    }
    assert api.post(f"{V1}/ledger/entries", entry).ok["data"]["snapshot"]["signature"]
    assert len(api.get(f"{V1}/ledger/entries", reference_id="order-1001").ok["data"]) == 1
    preview = {"contractId": "order-1001", "amount": 5000, "feeBasisPoints": 25}
    fee = api.post(f"{V1}/ledger/calculate-settlement", preview).ok["data"]["platformFeeAmount"]
    assert fee == 12.5


def _contracts(api, platform):
    def create(amount, **more):
        terms = {"partyAId": "client-12", "partyBId": "studio-7", "escrowAmount": amount, **more}
        return Deal(api, api.post(CONTRACTS, terms).ok["data"]["contractId"])

    plan = [{"title": "Design", "amount": 2000}, {"title": "Build", "amount": 3000}]
    contract = create(5000, feeBasisPoints=25, milestones=plan)
    assert contract.fund(paymentReference="pi_1001").ok["data"]["state"] == "ESCROW_FUNDED"
    design = contract.read()["milestones"][0]["id"]
    assert contract.do(f"milestones/{design}/complete").ok["data"]["milestones"][0]["completed"]
    released = contract.do("release", releaseType="MILESTONE", milestoneId=design)
    assert released.ok["data"]["newReleased"] == 2000
    assert contract.release(idempotencyKey="release-1001").ok["data"]["state"] == "FUNDS_RELEASED"

    cancelled, refunded, disputed = create(80), create(120), create(900)
    assert cancelled.do("cancel", reason="Not signed").ok["data"]["state"] == "CANCELLED"
    assert refunded.fund().ok
    assert refunded.do("refund", reason="Out of stock").ok["data"]["refundedAmount"] == 120
    assert disputed.fund().ok
    assert disputed.do("dispute", reason="Late delivery").ok["data"]["state"] == "DISPUTED"
    ruling = disputed.arbitrate(platform, 600, reason="Two of three parts arrived")
    assert ruling.ok["data"]["refundedAmount"] == 300
    assert len(api.get(CONTRACTS, state="FUNDS_RELEASED").ok["data"]) == 2
    return contract


def _agents(api, platform):
    def prove(policy, params):
        terms = {"partyAId": "planner", "partyBId": "crawler", "escrowAmount": 25}
        body = {**terms, "policyId": policy, "policyParams": params}
        task = Deal(api, api.post(f"{V1}/agent/settlement/create", body).ok["contractId"])
        assert task.prove(rows(3)).ok["proofString"] == proof_string(rows(3))
        return task

    checked = prove("json_schema_v1", {"schema": {"type": "object", "required": ["rows"]}})
    assert checked.verify(payload=rows(3)).ok["reviewStatus"] == "AUTO_RELEASE_ELIGIBLE"
    assert checked.settle(idempotencyKey="settle-1001").ok["state"] == "FUNDS_RELEASED"

    reviewed = prove("manual_review_v1", {})
    assert reviewed.verify(payload=rows(3)).ok["hitlRequired"]
    assert [task["contractId"] for task in api.get(f"{V1}/agent/reviews").ok["data"]] == [
        reviewed.id
    ]
    assert api.get(f"{V1}/agent/proof", contractId=reviewed.id).ok["data"]["payload"] == rows(3)
    assert reviewed.override(platform, "APPROVE").ok["data"]["reviewStatus"] == "HITL_APPROVED"


def _licensees(api, platform):
    tenant = {"tenantId": f"{api.tenant}-shop", "name": "Corner Shop"}
    assert platform.post(f"{V1}/admin/provision-tenant", tenant).ok["data"]["ledgerApiKey"]
    sale = {"templateId": "annual-plan", "escrowAmount": 499, "buyerEmail": "buyer@example.com"}
    session = api.post(f"{V1}/licensee/escrow/create", sale).ok["data"]["checkoutSessionId"]
    paid = api.post(f"{V1}/escrow/fund", {"checkoutSessionId": session})
    assert paid.ok["data"]["state"] == "ESCROW_FUNDED"
