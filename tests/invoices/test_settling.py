import json

import pytest

from counterfoil.audit.signers import Algorithm
from counterfoil.background import runner
from counterfoil.domain.errors import SigningFailure
from counterfoil.domain.invoice_settlements import MAX_SPLITS
from tests.support.client import line, lines
from tests.support.invoices import (
    CLEARING,
    FEES,
    RECEIVABLE,
    REVENUE,
    UNAPPLIED,
    issue,
    moved,
    read_invoice,
    settle,
    settlement,
    splits,
)
from tests.support.marks import local_only


def standing(api):
    found = read_invoice(api)
    return found["status"], found["paid_cents"], found["due_cents"], found["unapplied_cents"]


def shared_out(api, settled):
    return [x for x in moved(api, settled["journal_id"]) if x[0] not in (CLEARING, RECEIVABLE)]


def test_a_marketplace_order_goes_from_journal_to_invoice_to_settlement(api):
    sale = {
        "journal_id": "jrn-20251117-0001",
        "entries": lines("asset:escrow:order-123", "revenue:sku-abc", 19999),
        "context": {"source": "marketplace", "order_id": "order-123"},
    }
    invoice = {
        "invoice_id": "inv-20251117-001",
        "journal_ref": "jrn-20251117-0001",
        "amount_cents": 19999,
        "currency": "USD",
        "payer": {"id": "buyer:1", "name": "Acme"},
        "due_date": "2025-12-17",
    }
    payment = {"provider": "stripe", "reference": "pi_...", "amount_cents": 19999}
    paying = {
        "settlement_id": "sett-abc-123",
        "invoice_id": "inv-20251117-001",
        "payment": payment | {"currency": "USD"},
        "context": {"order_id": "order-123"},
    }

    assert api.post("/ledger/post", sale).ok
    issued, settled = api.post("/invoices", invoice), api.post("/settlement", paying)

    assert (issued.status, settled.status) == (200, 200)
    assert issued.json.items() >= {"ok": True, "invoice_id": "inv-20251117-001"}.items()
    documented = {"ok": True, "settlement_id": "sett-abc-123", "status": "posted"}
    assert settled.json.items() >= documented.items()
    assert moved(api, settled.json["journal_id"]) == [
        (CLEARING, 19999),
        ("asset:escrow:order-123", -19999),
    ]
    assert read_invoice(api, "inv-20251117-001")["status"] == "paid"


def test_part_payments_add_up_and_an_excess_is_held_for_the_payer(api, clock):
    issue(api)
    states = []
    for cents in (4000, 6500, 300):
        clock.advance(seconds=1)
        settle(api, cents)
        states.append(standing(api))

    assert states == [
        ("partially_paid", 4000, 6000, 0),
        ("paid", 10_000, 0, 500),
        ("paid", 10_000, 0, 800),
    ]
    assert [api.balance(x) for x in (CLEARING, RECEIVABLE, UNAPPLIED)] == [10_800, 0, -800]
    listed = api.every("/invoices/INV-1/settlements", "settlements", limit=2)
    parts = [(x["applied_cents"], x["unapplied_cents"]) for x in listed]
    assert parts == [(4000, 0), (6000, 500), (0, 300)]


@local_only
@pytest.mark.parametrize(
    ("fee", "debits"),
    [
        (320, [(CLEARING, 9680), (FEES, 320)]),
        (0, [(CLEARING, 10_000)]),
        (10_000, [(FEES, 10_000)]),
    ],
)
def test_a_fee_is_our_expense_and_the_payer_is_credited_in_full(api, fee, debits):
    issue(api)

    settled = settle(api, payment={"fee_cents": fee})

    assert moved(api, settled["journal_id"]) == [*debits, (RECEIVABLE, -10_000)]
    assert settled["invoice_status"] == "paid"


@local_only
def test_the_journal_carries_what_reconciliation_matches_on(api):
    issue(api)
    payment = {"reference": "pi_7", "fee_cents": 320, "paid_at": "2025-11-17T15:00:00+03:00"}

    settled = settle(api, payment=payment, context={"order_id": "order-7"})

    journal = api.get(f"/ledger/{settled['journal_id']}").ok["journal"]
    assert (journal["ts"], journal["context"]) == (
        "2025-11-17T12:00:00.000Z",
        {"order_id": "order-7"},
    )
    meta = {"reference": "pi_7", "gross_cents": 10_000, "fee_cents": 320}
    assert journal["entries"][0]["meta"] == meta


@pytest.mark.parametrize(
    ("cents", "weights", "shares"),
    [
        (350, {"a": 5000, "b": 4500, "c": 500}, {"a": 175, "b": 158, "c": 17}),
        (1, {"a": 5000, "b": 5000}, {"a": 1}),
    ],
)
def test_splits_lose_no_cent_and_write_no_zero_line(api, cents, weights, shares):
    issue(api, cents)

    settled = settle(api, cents, splits=splits(**weights))

    credits = [(f"liability:payable:{name}", -share) for name, share in shares.items()]
    assert shared_out(api, settled) == [(REVENUE, cents), *credits]
    found = api.get(f"/settlement/{settled['settlement_id']}").ok["settlement"]
    assert [x["amount_cents"] for x in found["splits"]] == [shares.get(x, 0) for x in weights]


@local_only
def test_splits_come_out_of_the_account_that_the_sale_credited_unless_one_is_named(api):
    issue(api, journal_ref=api.transfer(RECEIVABLE, "revenue:sku", 10_000))

    usual = settle(api, 100, splits=splits(a=10_000))
    named = settle(api, 100, splits=splits(a=10_000), revenue_account="revenue:other")

    assert shared_out(api, usual)[0] == ("revenue:sku", 100)
    assert shared_out(api, named)[0] == ("revenue:other", 100)


@local_only
def test_splits_of_a_sale_that_credited_several_accounts_must_name_one(api):
    credits = [line("revenue:sku", "credit", 9000), line("liability:tax", "credit", 1000)]
    sale = {"journal_id": "sale", "entries": [line(RECEIVABLE, "debit", 10_000), *credits]}
    assert api.post("/ledger/post", sale).ok
    issue(api, journal_ref="sale")

    answer = api.post("/settlement", settlement(splits=splits(a=10_000)))

    assert (answer.status, answer.json["error"]["details"]["field"]) == (400, "revenue_account")


def test_the_largest_settlement_fits_one_commit_and_stays_exact(api):
    most = 10**24 - 1
    issue(api, most - 5)
    weights = {f"p{n}": 300 for n in range(1, MAX_SPLITS)}
    weights["p0"] = 10_000 - sum(weights.values())
    body = settlement(most, payment={"fee_cents": 7}, splits=splits(**weights))

    settled = api.post("/settlement", body | {"revenue_account": "revenue:new"}, key="k").ok

    paid_out = [cents for name, cents in moved(api, settled["journal_id"]) if "payable" in name]
    assert (len(paid_out), sum(paid_out)) == (MAX_SPLITS, -(most - 5))
    assert standing(api) == ("paid", most - 5, 0, 5)


def proven_journals(api, proof_id):
    proof = api.get(f"/proofs/{proof_id}").ok["proof"]
    return {x["journal_id"] for x in proof["canonical_payload"]["journals"]}


def test_a_settlement_is_proved_at_once_and_an_invoices_proof_covers_all_its_journals(api):
    issued = issue(api)
    first, second = settle(api, 1), settle(api, 2)

    whole = api.post("/proofs/generate", {"invoice_id": "INV-1"}).ok

    assert proven_journals(api, first["proof_id"]) == {first["journal_id"]}
    assert proven_journals(api, whole["proof_id"]) == {
        x["journal_id"] for x in (issued, first, second)
    }


@local_only
def test_a_proof_that_cannot_be_signed_yet_does_not_undo_the_payment(api, monkeypatch):
    issue(api)
    signer = api.ledger.backend.signer
    sign = signer.sign

    def without_checkpoints(key, message):
        if key.algorithm is Algorithm.ED25519:
            raise SigningFailure("the key is disabled")
        return sign(key, message)

    with monkeypatch.context() as outage:
        outage.setattr(signer, "sign", without_checkpoints)
        settled = settle(api)
        assert api.get(f"/proofs/{settled['proof_id']}").ok["status"] == "generating"
    runner.drain(api.ledger)

    assert api.balance(CLEARING) == 10_000
    assert proven_journals(api, settled["proof_id"]) == {settled["journal_id"]}


def test_a_settlement_id_deduplicates_under_any_key(api):
    issue(api)
    body = settlement(4000)
    first = api.post("/settlement", body, key="a")
    settle(api, 6000)

    repeats = [api.post("/settlement", body, key=key) for key in ("a", "b", None)]
    different = api.post("/settlement", settlement(1, settlement_id=body["settlement_id"]))

    assert [(x.json, x.replayed) for x in repeats] == [(first.json, True)] * 3
    assert different.refusal == (409, "IDEMPOTENCY_CONFLICT")
    assert api.balance(CLEARING) == 10_000


def test_a_providers_reference_pays_one_invoice_once(api):
    issue(api)
    issue(api, invoice_id="INV-2")
    same = {"reference": "pi_1"}
    first = settle(api, 100, payment=same)

    again = api.post("/settlement", settlement(200, payment=same))
    settle(api, 100, payment=same, invoice_id="INV-2")
    settle(api, 100, payment=same | {"provider": "adyen"})

    assert again.refusal == (409, "DUPLICATE_PAYMENT")
    assert again.json["error"]["details"]["settlement_id"] == first["settlement_id"]
    assert (api.balance(CLEARING), read_invoice(api)["paid_cents"]) == (200, 200)


@local_only
def test_bad_input_is_named_and_writes_nothing(api):
    issue(api)
    too_many = splits(**{f"p{n}": 1 for n in range(MAX_SPLITS + 1)})
    cases = [
        *((settlement(x), "payment.amount_cents") for x in (0, -1, 19.99, 1.0, "12", True)),
        *(
            (settlement(payment={"fee_cents": x}), "payment.fee_cents")
            for x in (-1, 10_001, 1.0, "1", True)
        ),
        (settlement(currency="EUR"), "invoice INV-1 is in USD"),
        (settlement(payment={"reference": ""}), "payment.reference"),
        (settlement(payment={"paid_at": "2025-11-17T12:00"}), "payment.paid_at"),
        (settlement(splits=splits(a=5000, b=4999)), "splits come to 9999"),
        (settlement(splits=splits(a=5000, b=5001)), "splits come to 10001"),
        (settlement(splits=splits(a=10_000, b=1, c=-1)), "splits[2].basis_points"),
        (settlement(splits=too_many), f"at most {MAX_SPLITS}"),
        (settlement(split=[]), "split is not a known field"),
    ]

    with api.writing_nothing():
        for body, named in cases:
            answer = api.post("/settlement", body)
            assert answer.refusal == (400, "VALIDATION_ERROR"), body
            assert named in answer.message
        assert api.post("/settlement", settlement(invoice_id="INV-9")).status == 404


@local_only
def test_a_settlement_that_the_books_refuse_leaves_its_id_and_reference_free(api):
    issue(api)
    guarded = {"account_id": "revenue:empty", "guard": "debits_must_not_exceed_credits"}
    assert api.post("/accounts", guarded).ok
    body = settlement(splits=splits(a=10_000))

    for account, code in (
        ("revenue:empty", "INSUFFICIENT_FUNDS"),
        ("liability:escrow:LEDGER-ABCD1234", "ACCOUNT_RESERVED"),
    ):
        assert api.post("/settlement", body | {"revenue_account": account}).refusal == (409, code)

    assert (standing(api), api.balance(CLEARING)) == (("open", 0, 10_000, 0), 0)
    assert api.post("/settlement", body).ok["invoice_status"] == "paid"


@local_only
def test_a_payment_cannot_be_dated_in_a_closed_period(api):
    issue(api)
    assert api.as_("operator").post("/periods/close", {"through_ts": "2025-11-30"}).ok

    answer = api.post("/settlement", settlement(payment={"paid_at": "2025-11-17"}))

    assert answer.refusal == (409, "PERIOD_CLOSED")
    assert standing(api) == ("open", 0, 10_000, 0)


@local_only
def test_the_public_part_of_the_log_holds_no_name_address_or_reference(api):
    words = {"name": "Ms Hidden", "address": "Hidden Road", "email": "hidden@example.com"}
    assert api.put("/profile", words).ok
    lines = [{"description": "Hidden goods", "unit_price_cents": 10_000}]
    issue(api, payer={"id": "1", **words}, lines=lines, note="Hidden note")
    settle(api, payment={"reference": "hidden_1"}, context={"who": "hidden"})
    assert api.get("/invoices/INV-1/pdf").status == 200

    assert "hidden" not in json.dumps([event.payload for event in api.events()]).lower()
    assert "hidden" in json.dumps([event.private for event in api.events()])
