"""The requests that the settlement API's reference shows, with the answers that it documents."""

import re

from tests.support.settlement import CONTRACTS, V1, pdf_text, proof_string, rows
from tests.support.verifying import assert_verifies

TENANT = {"tenantId": "tenant_abc"}


def test_an_entry_and_a_fee_preview(api):
    api = api.as_(tenant="tenant_abc")
    entry = {
        **TENANT,
        "debit_account": "PLATFORM_REVENUE",
        "credit_account": "PARTNER_BALANCE",
        "transaction_type": "SETTLEMENT",
        "amount": 5000,
        "reference_id": "order_abc123",
        "metadata_json": {"description": "Q2 platform fee settlement"},
    }
    preview = {
        "contractId": "order_abc123",
        **TENANT,
        "amount": 5000,
        "currency": "USD",
        "settlementMethod": "FIAT",
        "feeBasisPoints": 25,
        "isRevenueEnabled": True,
        "isMicroTask": False,
        "partyAId": "platform",
    }

    appended = api.post(f"{V1}/ledger/entries", entry)
    with api.writing_nothing():
        calculated = api.post(f"{V1}/ledger/calculate-settlement", preview)

    assert (appended.status, appended.json["success"]) == (201, True)
    assert api.get(f"/ledger/{appended.json['data']['entryId']}").ok
    assert api.balance("PLATFORM_REVENUE") == 500_000
    assert calculated.status == 200
    assert b'"platformFeeAmount":12.5,"netSettlementAmount":4987.5,' in calculated.content
    assert calculated.json["data"]["txRef"].startswith("USD-order_abc123-")


def test_a_contract_from_draft_to_invoice(api):
    api = api.as_(tenant="tenant_abc")
    titles = ["Milestone 1 — design complete", "Milestone 2 — implementation"]
    terms = {
        **TENANT,
        "partyAId": "platform",
        "partyBId": "partner_xyz",
        "escrowAmount": 5000,
        "milestones": [{"title": title} for title in titles],
    }

    created = api.post(CONTRACTS, terms)
    contract = created.json["data"]
    id_ = contract["contractId"]
    assert (created.status, contract["state"], contract["escrowAmount"]) == (201, "DRAFT", 5000)
    assert re.fullmatch("LEDGER-[A-Z0-9]{8}", id_)
    assert api.get(CONTRACTS, **TENANT).ok == {
        "success": True,
        "data": [contract],
        "nextCursor": None,
    }

    release = {"amount": 5000, "idempotencyKey": "release_abc123_unique", "releaseType": "FULL"}
    released = api.post(f"{CONTRACTS}/{id_}/release", release)
    data = released.json["data"]
    assert (released.status, data["newReleased"], data["state"]) == (200, 5000, "FUNDS_RELEASED")
    assert api.post(f"{CONTRACTS}/{id_}/release", release).ok["data"] == data
    assert data["operationId"]
    assert api.balance("liability:payable:partner_xyz") == -500_000

    printing = {"contractId": id_, **TENANT, "tenantName": "Acme Corp", "escrowAmount": 5000}
    printed = api.post(f"{V1}/ledger/invoices", printing).ok["data"]
    download = api.get(f"{V1}/ledger/invoices/{id_}")
    assert (printed["contractId"], printed["sizeBytes"]) == (id_, len(download.content))
    assert all(text in pdf_text(download) for text in ("Acme Corp", "$5,000.00", *titles))
    assert_verifies(api)


def test_the_four_agent_calls(api):
    api = api.as_(tenant="tenant_abc")
    terms = {
        **TENANT,
        "partyAId": "parent-agent",
        "partyBId": "worker-agent",
        "escrowAmount": 25,
        "policyId": "minimum_rows_v1",
        "policyParams": {"minRows": 10},
    }

    created = api.post(f"{V1}/agent/settlement/create", terms)
    assert created.status == 201
    assert re.fullmatch("AGENT-[A-Z0-9]{8}", created.json["contractId"])
    assert created.json["state"] == "ESCROW_FUNDED"
    assert created.json["settlementRail"] == "off_chain_ledger"

    task = {**TENANT, "contractId": created.json["contractId"]}
    proof = {**task, "proofString": proof_string(rows(12)), "payload": rows(12)}
    assert api.post(f"{V1}/agent/proof", proof).ok["state"] == "PROOF_SUBMITTED"
    queue = api.post(f"{V1}/agent/verify", {**task, "payload": rows(12)}).ok
    assert (queue["status"], queue["reviewStatus"]) == ("queued", "AUTO_RELEASE_ELIGIBLE")
    assert queue["hitlRequired"] is False
    settle = {**task, "idempotencyKey": "settle_unique_key_1"}
    assert api.post(f"{V1}/agent/settlement/settle", settle).ok["state"] == "FUNDS_RELEASED"

    assert api.balance("liability:payable:worker-agent") == -2500
    public = api.get(f"{V1}/pipeline/verify", contractId=task["contractId"], auth=False)
    assert public.ok["data"]["verified"] is True
    assert_verifies(api)


def test_a_licensees_checkout(api):
    api = api.as_(tenant="tenant_licensee")
    sale = {
        "tenantId": "tenant_licensee",
        "templateId": "compliance-archive",
        "escrowAmount": 49900,
        "currency": "USD",
        "buyerEmail": "buyer@example.com",
        "metadata": {"source": "pemabu-marketplace"},
    }

    created = api.post(f"{V1}/licensee/escrow/create", sale)
    data = created.json["data"]
    assert (created.status, data["state"], "checkoutUrl" in data) == (201, "DRAFT", False)

    funded = api.post(f"{V1}/escrow/fund", {"checkoutSessionId": data["checkoutSessionId"]}).ok
    assert funded["data"]["partyBId"] == "tenant_licensee"
    assert api.balance(f"liability:escrow:{data['contractId']}") == -4_990_000
