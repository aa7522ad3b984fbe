import json

import pytest

from tests.support.marks import local_only
from tests.support.settlement import (
    CONTRACTS,
    FEES,
    PAYEE,
    PROCESSOR,
    V1,
    approved_task,
    funded,
    proof_string,
    rows,
    task,
    terms,
)
from tests.support.verifying import assert_verifies, problems

PROVISION = f"{V1}/admin/provision-tenant"
SHOP = {"tenantId": "shop", "name": "Corner Shop"}


@pytest.fixture
def platform(api):
    return api.as_("platform", tenant="licensor", name="platform:desk")


def test_a_provisioned_key_works_and_is_shown_once(api, platform):
    first, again = (platform.post(PROVISION, SHOP, key="p1") for _ in range(2))

    key = first.json["data"]["ledgerApiKey"]
    assert (first.status, again.replayed) == (201, True)
    assert again.json["data"] == {**first.json["data"], "ledgerApiKey": None}
    assert api.post(CONTRACTS, terms(tenantId="shop"), headers={"x-ledger-api-key": key}).ok
    assert platform.post(PROVISION, SHOP).refusal == (409, "TENANT_EXISTS")
    log = api.as_(tenant="shop").events()
    assert key not in json.dumps([event.to_json() for event in log])
    assert problems(api.ledger) == []


@local_only
def test_one_idempotency_key_cannot_make_two_tenants(platform):
    assert platform.post(PROVISION, {**SHOP, "tenantId": "../x"}, key="p1").status == 400
    assert platform.post(PROVISION, SHOP, key="p1").ok

    other = platform.post(PROVISION, {**SHOP, "tenantId": "shop2"}, key="p1")

    assert other.refusal == (409, "IDEMPOTENCY_CONFLICT")


@local_only
def test_a_ledger_key_is_refused_here_and_a_platform_key_elsewhere(api, platform):
    operator = api.as_("operator")
    for path in (PROVISION, f"{V1}/agent/hitl/override", f"{V1}/licensee/arbitration"):
        assert operator.post(path, SHOP).status == 401
        assert api.post(path, SHOP, headers={"x-flomisma-api-key": operator.secret}).status == 403

    assert platform.get(CONTRACTS).status == 401
    assert api.get(CONTRACTS, headers={"x-ledger-api-key": platform.secret}).status == 403


@local_only
def test_a_ruling_needs_a_tenant_that_exists_and_holds_the_contract(api, platform):
    deal = approved_task(api)

    for tenant, missing in (("nobody", "no tenant nobody"), ("licensor", "no contract")):
        for answer in (
            deal.override(platform, "REJECT", tenantId=tenant),
            deal.arbitrate(platform, 1, tenantId=tenant),
        ):
            assert (answer.status, missing in answer.message) == (404, True)
    assert api.ledger.backend.store.head("nobody", 0) is None


def test_a_persons_verdict_stands_until_a_new_proof(api, platform):
    deal = task(api)
    assert deal.judge(rows(12)) == "AUTO_RELEASE_ELIGIBLE"

    assert deal.override(platform, "REJECT").ok["data"]["reviewStatus"] == "HITL_REJECTED"
    assert api.events()[-1].actor_id == "platform:desk"
    assert deal.verify(payload=rows(12)).ok["reviewStatus"] == "HITL_REJECTED"
    assert deal.settle().refusal == (409, "NOT_APPROVED")

    assert deal.prove({"link": "report"}).ok
    assert deal.override(platform, "APPROVE").refusal == (409, "NOT_VERIFIED")
    assert deal.verify().ok["hitlRequired"]
    stale = deal.override(platform, "APPROVE", proofString=proof_string(rows(12)))
    assert stale.refusal == (409, "PROOF_REPLACED")
    assert deal.override(platform, "APPROVE").ok["data"]["reviewStatus"] == "HITL_APPROVED"
    assert deal.settle().ok["state"] == "FUNDS_RELEASED"
    assert_verifies(api)


@pytest.mark.parametrize(
    ("award", "state", "books"),
    [
        (0, "REFUNDED", [2000, -1800, -200]),
        (30, "FUNDS_RELEASED", [5000, -4500, -500]),
        (80, "FUNDS_RELEASED", [10_000, -9000, -1000]),
    ],
)
def test_an_arbitration_releases_the_award_and_refunds_the_rest(api, platform, award, state, books):
    deal = funded(api, feeBasisPoints=1000)
    assert deal.release(20).ok
    assert deal.do("dispute").ok
    assert deal.arbitrate(platform, 81).refusal == (409, "EXCEEDS_ESCROW")

    first, again = (deal.arbitrate(platform, award, key="a1") for _ in range(2))

    contract = first.ok["data"]
    assert (contract["state"], contract["refundedAmount"]) == (state, 80 - award)
    assert (again.replayed, again.json) == (True, first.json)
    assert [api.balance(account) for account in (PROCESSOR, PAYEE, FEES)] == books
    assert deal.held() == 0
