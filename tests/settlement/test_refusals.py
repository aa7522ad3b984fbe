"""Bad input, other tenants and wrong credentials: each is named, and nothing is written."""

from decimal import Decimal

import pytest

from tests.support.marks import local_only
from tests.support.settlement import CONTRACTS, V1, Deal, funded, new_task, rows, task, terms

pytestmark = local_only

ENTRY = {"debit_account": "a", "credit_account": "b", "transaction_type": "SALE"}


@pytest.mark.parametrize(
    ("amount", "cause"),
    [
        (Decimal("19.999"), "USD has 2 decimals"),
        (Decimal("1e-30"), "USD has 2 decimals"),
        (10**22, "below 10^22"),
        (-5, "send "),
        (0, "above zero"),
        ("12", "JSON number"),
        (True, "JSON number"),
        ([1], "JSON number"),
    ],
)
def test_every_amount_is_checked_alike(api, amount, cause):
    deal, disputed, platform = funded(api), funded(api), api.as_("platform")
    assert disputed.do("dispute").ok
    milestones = [{"title": "Design", "amount": amount}]
    sale = {"templateId": "plan", "escrowAmount": amount}

    with api.writing_nothing():
        answers = [
            ("amount", api.post(f"{V1}/ledger/entries", {**ENTRY, "amount": amount})),
            ("amount", api.post(f"{V1}/ledger/calculate-settlement", {"amount": amount})),
            ("escrowAmount", api.post(CONTRACTS, terms(amount))),
            ("milestones[0].amount", api.post(CONTRACTS, terms(milestones=milestones))),
            ("amount", deal.release(amount)),
            ("amount", deal.fund(amount=amount)),
            ("escrowAmount", deal.print(escrowAmount=amount)),
            ("escrowAmount", new_task(api, amount=amount)),
            ("escrowAmount", api.post(f"{V1}/licensee/escrow/create", sale)),
        ]
        if amount:
            answers.append(("releaseAmount", disputed.arbitrate(platform, amount)))

    for field, answer in answers:
        assert answer.refusal == (400, "VALIDATION_ERROR"), answer
        assert answer.json["success"] is False
        assert answer.message.startswith(f"{field} is "), answer
        assert cause in answer.message, answer


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"escrowAmount": Decimal("1.5"), "currency": "JPY"}, "JPY has no decimals"),
        ({"currency": " "}, "ISO 4217"),
        ({"partyBId": ""}, "partyBId"),
        ({"escrow_amount": 1}, "escrow_amount is not a known field"),
        ({"feeBasisPoints": 10_001}, "feeBasisPoints"),
        ({"feeBasisPoints": Decimal("2.5")}, "feeBasisPoints"),
        ({"isMicroTask": "no"}, "true or false"),
        ({"milestones": [{"title": "Design", "amount": 101}]}, "more than the escrow"),
        ({"milestones": [{"title": "Design"}] * 201}, "at most 200"),
        ({"metadata": {"note": "x" * 70_000}}, "65,536 bytes"),
    ],
)
def test_a_contract_with_bad_terms_is_refused(api, change, cause):
    with api.writing_nothing():
        answer = api.post(CONTRACTS, {**terms(), **change})

    assert (answer.status, cause in answer.message) == (400, True), answer


def test_a_release_must_say_what_to_release(api):
    deal = funded(api)

    with api.writing_nothing():
        for body, cause in [
            ({"releaseType": "SOME"}, "releaseType"),
            ({}, "releaseType is required"),
            ({"releaseType": "PARTIAL"}, "amount is required"),
            ({"releaseType": "MILESTONE"}, "milestoneId is required"),
            ({"releaseType": "FULL", "milestoneId": "m"}, "MILESTONE only"),
        ]:
            answer = deal.do("release", **body)
            assert (answer.status, cause in answer.message) == (400, True), answer


def test_a_checkout_refuses_a_bad_address(api):
    for field, text in [("buyerEmail", "nobody"), ("successUrl", "javascript:alert(1)")]:
        sale = {"templateId": "plan", "escrowAmount": 5, field: text}
        answer = api.post(f"{V1}/licensee/escrow/create", sale)
        assert (answer.status, answer.message.startswith(field)) == (400, True)


def test_naming_another_tenant_is_forbidden_on_every_route(api):
    deal, other = task(api), {"tenantId": "other"}
    proof = {"proofString": "json:sha256:" + "0" * 64, "payload": {}}
    sale = {"templateId": "plan", "escrowAmount": 1}
    reads = ["ledger/entries", "ledger/contracts", "agent/reviews"]
    reads += [f"ledger/contracts/{deal.id}", f"ledger/invoices/{deal.id}"]

    with api.writing_nothing():
        answers = [
            *(api.get(f"{V1}/{path}", **other) for path in reads),
            api.get(f"{V1}/agent/proof", contractId=deal.id, **other),
            api.post(f"{V1}/ledger/entries", {**ENTRY, "amount": 1, **other}),
            api.post(f"{V1}/ledger/calculate-settlement", {"amount": 1, **other}),
            api.post(f"{V1}/licensee/escrow/create", {**sale, **other}),
            api.post(CONTRACTS, terms(**other)),
            new_task(api, **other),
            *(
                deal.do(m, **other)
                for m in ("cancel", "dispute", "refund", "milestones/m/complete")
            ),
            *(call(**other) for call in (deal.fund, deal.release, deal.verify, deal.settle)),
            deal.print(**other),
            deal.call("agent/proof", **proof, **other),
        ]

    assert [answer.status for answer in answers] == [403] * len(answers)


def test_another_tenants_contract_does_not_exist(api):
    stranger = api.as_(tenant="other")
    deal = funded(api)
    assert deal.print().ok

    for name in (deal.id, deal.read()["id"]):
        foreign = Deal(stranger, name)
        with api.writing_nothing(), stranger.writing_nothing():
            answers = [
                stranger.get(f"{CONTRACTS}/{name}"),
                *(call() for call in (foreign.fund, foreign.release, foreign.print, foreign.pdf)),
                foreign.prove(rows(1)),
                foreign.do("refund"),
            ]
        assert [answer.status for answer in answers] == [404] * len(answers)
    assert stranger.get(CONTRACTS).ok["data"] == []


def test_a_wrong_prefix_header_or_role_is_told_what_to_use(api):
    bearer = api.get(CONTRACTS, auth=False, headers={"Authorization": f"Bearer {api.secret}"})
    legacy = api.get("/v1/ledger/contracts")

    assert (bearer.status, "x-ledger-api-key" in bearer.message) == (401, True)
    assert (legacy.status, "/api/v1" in legacy.message) == (404, True)
    assert api.as_("auditor").post(CONTRACTS, terms()).status == 403
