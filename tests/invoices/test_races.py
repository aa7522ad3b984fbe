from counterfoil.domain.errors import Refused
from counterfoil.domain.invoice_settlements import Advice, Payment
from counterfoil.domain.money import Money
from counterfoil.service import invoice_settlements
from counterfoil.service.changes import Call
from counterfoil.service.ledger import Ledger
from tests.support.client import Client, in_process
from tests.support.invoices import (
    CLEARING,
    RECEIVABLE,
    UNAPPLIED,
    invoice,
    issue,
    read_invoice,
    settle,
    settlement,
)
from tests.support.processes import race
from tests.support.verifying import assert_verifies


def test_racing_payments_are_each_applied_once(live):
    issue(live)

    race(12, lambda _: settle(live, 1000))

    assert read_invoice(live)["unapplied_cents"] == 2000
    assert [live.balance(x) for x in (CLEARING, RECEIVABLE, UNAPPLIED)] == [12_000, 0, -2000]
    assert_verifies(live)


def test_one_payment_raced_under_many_ids_is_recorded_once(live):
    issue(live)

    answers = race(12, lambda _: live.post("/settlement", settlement(payment={"reference": "pi"})))

    assert [x.refusal for x in answers if x.status != 200] == [(409, "DUPLICATE_PAYMENT")] * 11
    assert live.balance(CLEARING) == 10_000


def test_one_settlement_raced_under_many_keys_gives_one_answer(live):
    issue(live)
    body = settlement()

    answers = race(12, lambda n: live.post("/settlement", body, key=f"key-{n}"))

    assert len({(x.ok["journal_id"], x.ok["proof_id"]) for x in answers}) == 1
    assert live.balance(CLEARING) == 10_000


def test_a_sale_is_either_invoiced_or_reversed(live):
    for round_ in range(5):
        sale = live.transfer(cents=10_000)
        requests = [
            ("/invoices", invoice(invoice_id=f"INV-{round_}", journal_ref=sale)),
            (f"/ledger/{sale}/reverse", {"reason": "A mistake"}),
        ]

        answers = race(2, lambda n, requests=requests: live.post(*requests[n]))

        assert sorted(answer.status for answer in answers) == [200, 409]


def test_on_dynamodb_racing_payments_and_their_duplicates_are_applied_once(ministack_backend):
    ledger = Ledger(ministack_backend)
    api = Client(in_process(ledger), ledger)
    issue(api)

    def pay(n):
        advice = Advice(f"s{n}", "INV-1", Payment("stripe", f"pi_{n // 2}", Money(4000, "USD")))
        try:
            invoice_settlements.settle(Ledger(ministack_backend), Call("acme"), advice)
        except Refused as refusal:
            return refusal.code
        return "posted"

    assert sorted(race(6, pay)) == ["DUPLICATE_PAYMENT"] * 3 + ["posted"] * 3
    assert [api.balance(x) for x in (CLEARING, RECEIVABLE, UNAPPLIED)] == [12_000, 0, -2000]
