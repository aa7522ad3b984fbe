from decimal import Decimal

import pytest

from tests.support.marks import local_only
from tests.support.processes import race
from tests.support.reconciliation import connect, reconcile
from tests.support.stripe import signed

CREATE = "/api/v1/licensee/escrow/create"


@pytest.fixture
def stripe(api, stripe_server, clock, monkeypatch):
    monkeypatch.setattr(clock, "sleep", lambda _: None)
    return connect(api, stripe_server)


def sale(api, amount=Decimal("499.50"), currency="USD"):
    body = {"tenantId": api.tenant, "templateId": "archive", "buyerEmail": "buyer@example.com"}
    return body | {"escrowAmount": amount, "currency": currency}


def paid(stripe, type_="checkout.session.completed", **changes):
    (session,) = stripe.sessions.values()
    session = session | {"payment_status": "paid", "payment_intent": "pi_1"} | changes
    return {"id": "evt_1", "object": "event", "type": type_, "data": {"object": session}}


def deliver(api, event, tenant=None, **signing):
    body, headers = signed(event, **signing)
    path = f"/providers/stripe/webhook/{tenant or api.tenant}"
    return api.post(path, body, headers=headers, auth=False)


def escrow(api, contract, currency="USD"):
    return -api.balance(f"liability:escrow:{contract['contractId']}", currency)


def test_a_paid_session_funds_its_contract_once_however_often_or_late_it_is_told(api, stripe):
    contract = api.post(CREATE, sale(api)).ok["data"]
    (session,) = stripe.sessions.values()
    assert (contract["checkoutSessionId"], contract["checkoutUrl"]) == (
        session["id"],
        session["url"],
    )
    assert (session["amount_total"], session["customer_email"]) == (49950, "buyer@example.com")

    assert deliver(api, paid(stripe)).ok["effect"] == "funded"
    assert escrow(api, contract) == 49950
    path = f"/api/v1/ledger/contracts/{contract['contractId']}/release"
    assert api.post(path, {"releaseType": "FULL"}).ok
    with api.writing_nothing():
        late = paid(stripe, "checkout.session.async_payment_succeeded")
        assert deliver(api, late).ok["effect"] == "already_funded"
    assert api.balance("asset:processor") == 49950


def test_deliveries_that_race_fund_the_contract_once(live, stripe_server):
    stripe = connect(live, stripe_server)
    contract = live.post(CREATE, sale(live)).ok["data"]

    effects = race(6, lambda _: deliver(live, paid(stripe)).ok["effect"])

    assert sorted(effects) == ["already_funded"] * 5 + ["funded"]
    assert escrow(live, contract) == 49950


@local_only
def test_only_a_paid_session_of_the_right_amount_funds_anything(api, stripe):
    contract = api.post(CREATE, sale(api)).ok["data"]
    news = [
        (paid(stripe, payment_status="unpaid"), "ignored"),
        (paid(stripe, "checkout.session.expired"), "ignored"),
        (paid(stripe, id="cs_of_another_shop"), "ignored"),
        (paid(stripe, id=contract["contractId"]), "ignored"),
        (paid(stripe, amount_total=49949), "wrong_amount"),
        (paid(stripe, currency="eur"), "wrong_amount"),
    ]

    with api.writing_nothing():
        assert [deliver(api, event).ok["effect"] for event, _ in news] == [e for _, e in news]
    assert api.post(f"/api/v1/ledger/contracts/{contract['contractId']}/cancel").ok
    assert deliver(api, paid(stripe)).ok["effect"] == "contract_cancelled"
    assert escrow(api, contract) == 0


@local_only
def test_an_event_without_a_fresh_signature_of_the_tenants_secret_is_refused(api, stripe):
    assert api.post(CREATE, sale(api)).ok
    api.as_(tenant="other")
    event, path = paid(stripe), "/providers/stripe/webhook/acme"
    body, headers = signed(event)

    with api.writing_nothing():
        answers = [
            deliver(api, event, secret="whsec_another"),
            deliver(api, event, age=310),
            deliver(api, event, age=-310),
            deliver(api, b"\xff"),
            *(deliver(api, event, tenant) for tenant in ("other", "nobody", "a%2Fb", "_system")),
            api.post(path, body + b" ", headers=headers, auth=False),
            api.post(path, body, headers={"Stripe-Signature": "t=x,v1"}, auth=False),
            api.post(path, body),
        ]
        assert deliver(api, b"[]").refusal == (400, "VALIDATION_ERROR")

    assert {answer.refusal for answer in answers} == {(400, "INVALID_SIGNATURE")}


@local_only
def test_checkout_counts_in_stripes_decimals_both_ways(api, stripe):
    contract = api.post(CREATE, sale(api, 500, "UGX")).ok["data"]

    assert paid(stripe)["data"]["object"]["amount_total"] == 50000
    assert deliver(api, paid(stripe)).ok["effect"] == "funded"
    assert escrow(api, contract, "UGX") == 500
    assert api.post(CREATE, sale(api, Decimal("5.20"), "MGA")).status == 400


@local_only
def test_retries_and_repeats_open_one_session(api, stripe):
    stripe.script = [429, "hang up"]

    first = api.post(CREATE, sale(api), key="k").ok

    assert api.post(CREATE, sale(api), key="k").ok == first
    assert len(stripe.requests) == 3
    assert len({headers["Idempotency-Key"] for *_, headers in stripe.requests}) == 1


@local_only
@pytest.mark.parametrize(
    ("script", "refusal"), [([500] * 3, (503, "UNAVAILABLE")), ([400], (409, "PROVIDER_REFUSED"))]
)
def test_no_contract_is_made_when_stripe_opens_no_session(api, stripe, script, refusal):
    stripe.script = list(script)

    with api.writing_nothing():
        assert api.post(CREATE, sale(api)).refusal == refusal


@local_only
def test_a_checkout_payment_reconciles_and_escrow_paid_otherwise_is_left_out(api, stripe, clock):
    assert api.post(CREATE, sale(api)).ok
    assert deliver(api, paid(stripe)).ok
    by_transfer = api.post(CREATE, sale(api)).ok["data"]
    assert api.post("/api/v1/escrow/fund", {"contractId": by_transfer["contractId"]}).ok
    stripe.add("charge", 49950, clock.now(), fee=1479, payment_intent="pi_1")

    summary = reconcile(api, from_ts=clock.later(days=-1), to_ts=clock.later(days=1))["summary"]

    assert (summary["matches"], summary["discrepancies"]) == (1, 0)
