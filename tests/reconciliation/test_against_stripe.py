import hashlib
import json
import stat
from datetime import date

import pytest

from counterfoil.background import runner
from counterfoil.domain.errors import SigningFailure
from counterfoil.service.reconciliation import runs, stages
from tests.support.client import escaped
from tests.support.marks import local_only
from tests.support.reconciliation import NOVEMBER, book, connect, reconcile, run_jobs

NOON = "2025-11-17T12:00:00Z"


@pytest.fixture
def pauses(clock, monkeypatch):
    """How long each wait would have been."""
    seconds = []
    monkeypatch.setattr(clock, "sleep", seconds.append)
    return seconds


@pytest.fixture
def stripe(api, stripe_server, pauses):
    return connect(api, stripe_server)


def event_types(api):
    return [e.event_type for e in api.events() if e.event_type.startswith("reconcile")]


def secrets(folder):
    return [path for path in (folder / "secrets").rglob("*") if path.is_file()]


def test_a_payment_that_stripe_lacks_appears_as_in_the_specification(api, stripe):
    book(api, 19999, NOON, order_id="order-200")
    body = {"request_id": "rec-20251117-001", **NOVEMBER, "provider": "stripe"}

    started = api.post("/reconcile", body).ok
    run_jobs(api.ledger)
    result = api.get(f"/reconcile/{started['reconcile_id']}").ok

    assert started == {"ok": True, "reconcile_id": result["reconcile_id"], "status": "running"}
    assert result["status"] == "completed"
    shown = {
        "order_id": "order-200",
        "ledger_amount": 19999,
        "provider_amount": 0,
        "reason": "provider_missing",
    }
    assert [{name: d[name] for name in shown} for d in result["discrepancies"]] == [shown]
    report = api.get(f"/reconcile/{result['reconcile_id']}/report").content
    assert event_types(api) == ["reconcile.start", "reconcile.complete"]
    assert api.events()[-1].data["facts"]["report_sha256"] == hashlib.sha256(report).hexdigest()


def test_the_report_is_right_though_stripe_pages_throttles_and_fails(
    api, stripe, pauses, monkeypatch
):
    monkeypatch.setattr(stages, "PAGES_PER_STEP", 2)
    for number in range(250):
        stripe.add("charge", 1000, NOON, fee=59, payment_intent=f"pi_{number}")
    for number in (0, 120, 249):
        book(api, 941, NOON, payment_reference=f"pi_{number}")
    stripe.script = [
        429,
        None,
        500,
        "hang up",
        None,
        (429, {"error": {}}, {"Retry-After": "2"}),
        503,
    ]

    result = reconcile(api)

    assert result["summary"] == {
        "total_provider_records": 250,
        "total_ledger_entries": 3,
        "matches": 3,
        "discrepancies": 247,
        "by_reason": {"ledger_missing": 247},
    }
    assert (len(stripe.requests), len(pauses), pauses[3]) == (8, 5, 2)
    assert not any("X-Stripe-Client-Telemetry" in headers for *_, headers in stripe.requests)


def page(*records, has_more=False):
    return 200, {"object": "list", "data": list(records), "has_more": has_more}, {}


ODD = {"id": "txn_1", "created": 1763380800, "amount": 150, "net": 150}


@local_only
@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ([500] * 6, "500 in 6 attempts"),
        ([429] * 6, "429 in 6 attempts"),
        (["hang up"] * 6, "could not be reached"),
        ([403], "answered 403: It went wrong"),
        ([(500, {"error": {}}, {"Stripe-Should-Retry": "false"})], "answered 500"),
        ([(200, b"<html>", {})] * 6, "answered 200"),
        ([(200, {}, {})], "cannot be read at data"),
        ([(200, [], {})], "cannot be read"),
        ([(502, {"error": "Bad gateway"}, {})] * 6, "could not be reached"),
        ([page(has_more=True)], "more records"),
        ([page(ODD | {"currency": "usd", "amount": 1.5})], "data.0.amount"),
        ([page(ODD | {"currency": "zzz"})], "txn_1"),
        ([page(ODD | {"currency": "ugx"})], "txn_1"),
    ],
)
def test_a_provider_failure_is_a_failed_reconciliation_and_never_a_clean_one(
    api, stripe, script, cause
):
    stripe.script = list(script)

    result = reconcile(api)

    assert (result["status"], result["summary"]) == ("failed", None)
    assert result["error"]["code"] == "RECONCILE_ERROR"
    assert cause in result["error"]["message"]
    assert len(stripe.requests) == len(script)
    assert event_types(api) == ["reconcile.start", "reconcile.fail"]
    assert api.get(f"/reconcile/{result['reconcile_id']}/report").refusal == (409, "NO_REPORT")


def test_a_failure_on_a_later_page_gives_no_report_and_leaves_no_files(
    api, stripe, folder, monkeypatch
):
    monkeypatch.setattr(stages, "PAGES_PER_STEP", 1)
    for _ in range(101):
        stripe.add("charge", 1000, NOON)
    stripe.script = [None, *[502] * 6]

    assert reconcile(api)["status"] == "failed"
    assert not [path for path in (folder / "blobs").rglob("*") if path.is_file()]


@local_only
def test_a_wrong_key_is_reported_without_showing_it(api):
    assert api.as_("operator").put("/providers/stripe", {"api_key": "sk_test_wrong"}).ok

    message = reconcile(api)["error"]["message"]

    assert "401" in message
    assert "sk_test_wrong" not in message


@local_only
def test_a_tenant_without_stripe_is_told_how_to_connect_it(api):
    assert "PUT /providers/stripe" in reconcile(api)["error"]["message"]


@local_only
@pytest.mark.parametrize(
    ("currency", "at_stripe", "cents"),
    [
        ("JPY", 500, 500),
        ("UGX", 50000, 500),
        ("ISK", 50000, 500),
        ("MGA", 5, 500),
        ("KWD", 500, 500),
    ],
)
def test_amounts_are_read_in_stripes_own_decimals(api, stripe, currency, at_stripe, cents):
    stripe.add("charge", at_stripe, NOON, currency=currency.lower())

    (found,) = reconcile(api)["discrepancies"]

    assert (found["provider_amount"], found["currency"]) == (cents, currency)


@local_only
def test_a_settlement_matches_by_its_payment_reference_and_shows_its_gross(api, stripe):
    payer = {"id": "user-1", "name": "Ada"}
    for number in (1, 2):
        invoice = {
            "invoice_id": f"i{number}",
            "amount_cents": 5000,
            "currency": "USD",
            "payer": payer,
        }
        assert api.post("/invoices", invoice).ok
        payment = {"provider": "stripe", "reference": f"pi_{number}", "paid_at": NOON}
        payment |= {"amount_cents": 5000, "fee_cents": 175, "currency": "USD"}
        body = {"settlement_id": f"s{number}", "invoice_id": f"i{number}", "payment": payment}
        assert api.post("/settlement", body).ok
    stripe.add("charge", 5000, NOON, fee=175, payment_intent="pi_1")

    result = reconcile(api)

    assert result["summary"]["matches"] == 1
    assert [(d["reference"], d["ledger_amount"]) for d in result["discrepancies"]] == [
        ("pi_2", 5000)
    ]


def test_a_reversal_goes_by_the_references_of_the_journal_that_it_undoes(api, stripe, clock):
    journal_id = book(api, 700, NOON, payment_reference="pi_1")
    assert api.post(f"/ledger/{escaped(journal_id)}/reverse", {"reason": "Refunded"}).ok
    for payment_intent in ("pi_1", "pi_2"):
        stripe.add("refund", -700, clock.now(), payment_intent=payment_intent)

    result = reconcile(api, from_ts=clock.later(days=-1), to_ts=clock.later(days=1))

    assert result["summary"]["matches"] == 1
    assert [d["reference"] for d in result["discrepancies"]] == ["re_2"]


@local_only
def test_refunds_and_disputes_go_by_the_order_of_their_payment(api, stripe):
    for n in (1, 2, 3):
        stripe.add("charge", 900, NOON, payment_intent=f"pi_{n}", metadata={"order_id": f"o{n}"})
        book(api, 900, NOON, order_id=f"o{n}")
    for n in (1, 2):
        stripe.add("refund", -400, NOON, payment_intent=f"pi_{n}")
    stripe.add("dispute", -900, NOON, fee=1500, payment_intent="pi_3")
    for cents, order_id in ((-400, "o2"), (-900, "o3"), (-1500, "o3")):
        book(api, cents, NOON, order_id=order_id)

    result = reconcile(api, **NOVEMBER)

    found = [(d["order_id"], d["provider_amount"], d["reason"]) for d in result["discrepancies"]]
    assert found == [("o1", -400, "ledger_missing")]


def test_the_daily_duty_reconciles_yesterday_once_and_only_for_connected_tenants(
    api, stripe, clock
):
    unconnected, yesterday = api.as_(tenant="other"), clock.later(days=-1)
    stripe.add("charge", 1000, yesterday)
    observed = []
    api.ledger.meter = lambda *observation: observed.append(observation)

    runner.daily(api.ledger)
    runs.start_day(api.ledger, api.tenant, date.fromisoformat(yesterday[:10]))
    run_jobs(api.ledger)

    (run,) = api.every("/reconcile", "reconciliations")
    day = yesterday[:10]
    assert (run["from_ts"], run["to_ts"]) == (f"{day}T00:00:00.000Z", f"{day}T23:59:59.999Z")
    assert run["summary"]["by_reason"] == {"ledger_missing": 1}
    assert [value for name, value in observed if name == "Discrepancies"] == [1]
    assert unconnected.every("/reconcile", "reconciliations") == []


def test_the_key_is_in_one_private_file_and_nowhere_else(api, stripe, stripe_server, folder):
    newer = connect(api, stripe_server)

    (file,) = secrets(folder)
    assert newer.key in file.read_text()
    assert stat.S_IMODE(file.stat().st_mode) == 0o600
    shown = api.as_("operator").get("/providers/stripe").ok
    assert shown["webhook_url"].endswith("/providers/stripe/webhook/acme")
    logged = json.dumps([shown, *([e.data, e.private] for e in api.events())])
    assert "sk_test" not in logged
    assert "whsec" not in logged


def test_disconnecting_deletes_the_key_and_ends_the_daily_duty(api, stripe, folder):
    operator = api.as_("operator")

    assert operator.delete("/providers/stripe").ok["connected"] is False
    runner.daily(api.ledger)

    assert secrets(folder) == []
    assert operator.delete("/providers/stripe").ok["connected"] is False
    assert operator.get("/providers/stripe").ok["connected"] is False
    assert event_types(api) == []


@local_only
def test_keys_that_are_refused_or_repeated_leave_the_stored_ones_alone(api, folder, monkeypatch):
    operator = api.as_("operator")
    assert operator.put("/providers/stripe", {"api_key": "sk_test_1"}, key="k").ok
    before = secrets(folder)

    def cannot_sign(*_):
        raise SigningFailure("the key is disabled")

    assert operator.put("/providers/stripe", {"api_key": "sk_test_1"}, key="k").replayed
    assert operator.put("/providers/stripe", {"api_key": "sk_test_2"}, key="k").status == 409
    assert api.put("/providers/stripe", {"api_key": "sk_test_3"}).status == 403
    malformed = operator.put("/providers/stripe", {"api_key": "sk_test_4\n"})
    assert (malformed.status, b"sk_test" in malformed.content) == (400, False)
    monkeypatch.setattr(api.ledger.backend.signer, "sign", cannot_sign)
    assert operator.put("/providers/stripe", {"api_key": "sk_test_5"}).status == 500
    assert secrets(folder) == before
