from counterfoil.background import runner
from counterfoil.service.billing.documents import INVOICE_INDEX, TRANSACTION_INDEX
from counterfoil.service.billing.transactions import MAX_INVOICES_PER_REQUEST
from tests.support.billing import allocation, tags
from tests.support.invoices import moved
from tests.support.marks import local_only
from tests.support.verifying import assert_verifies

KEYED = {"extra_headers": {"Idempotency-Key": "once"}}


def many_tags(count, value):
    return tags(**{f"key{n}": value for n in range(count)})


def test_a_transaction_is_allocated_in_steps_and_keeps_its_history(market, sdk):
    invoice = market.sale()
    first = market.transaction(10_000, external_id="wire/1", account={"external_id": "bank"})
    second = market.allocate(first, create=[allocation(invoice, "buyer", 4_000)])
    [hit] = market.allocations(invoice)

    third = market.allocate(second, update=[{"id": hit.id, "amount": "10000"}])

    assert [t.unallocated_amount for t in (first, second, third)] == ["10000", "6000", "0"]
    assert (hit.transaction.external_id, hit.user.id) == ("wire/1", market.users["buyer"].id)
    assert sdk.transactions.list_history("wire/1").data == [first, second, third]
    assert sdk.transactions.retrieve("wire/1").data == sdk.transactions.retrieve(first.id).data
    assert market.api.balance(f"liability:unallocated:{market.bank.id}") == 0
    assert market.booked(invoice) == (0, 9_000)
    assert_verifies(market.api)


@local_only
def test_the_bank_account_holds_one_referenced_line_for_each_transaction(market, api):
    invoice, bank = market.sale(), f"asset:bank:{market.bank.id}"
    wire = market.transaction(10_000, allocation(invoice, "buyer", 7_000), external_id="REF-1")
    market.allocate(wire, create=[allocation(invoice, "buyer", 3_000)])

    [posting] = api.every(f"/accounts/{bank}/postings", "postings")

    journal = api.get(f"/ledger/{posting['journal_id']}").ok["journal"]
    assert moved(api, posting["journal_id"]) == [
        (bank, 10_000),
        (f"asset:billing:{invoice.id}:payins", -7_000),
        (f"liability:unallocated:{market.bank.id}", -3_000),
    ]
    assert journal["ts"] == "2025-11-17T12:00:00.000Z"
    assert journal["entries"][0]["meta"]["reference"] == "REF-1"
    assert journal["context"]["payment_reference"] == "REF-1"
    assert api.post(f"/ledger/{posting['journal_id']}/reverse", {"reason": "No"}).status == 409


@local_only
def test_the_bank_account_reconciles_against_a_statement(market, api):
    invoice = market.sale()
    market.pay(invoice, "buyer", 5_000, external_id="REF-1")
    market.pay(invoice, "buyer", 5_000, external_id="REF-2")
    market.pay(invoice, "seller", -9_000, external_id="REF-3")
    rows = [
        "Date,Reference,Amount,Currency",
        "2025-11-17,REF-2,50.00,USD",
        "2025-11-17,REF-1,50.00,USD",
        "2025-11-17,REF-3,-91.00,USD",
    ]
    asked = {
        "provider": "bank",
        "account_id": f"asset:bank:{market.bank.id}",
        "statement_id": api.post("/statements", "\n".join(rows).encode()).ok["statement_id"],
    }

    id_ = api.post("/reconcile", asked).ok["reconcile_id"]
    runner.drain(api.ledger)

    result = api.get(f"/reconcile/{id_}").ok
    assert result["summary"]["matches"] == 2
    assert [(d["reference"], d["reason"]) for d in result["discrepancies"]] == [
        ("REF-3", "amount_mismatch")
    ]


@local_only
def test_a_net_deposit_holds_a_payin_and_a_payout(market):
    invoice = market.sale()

    wire = market.transaction(
        1_000, allocation(invoice, "buyer", 10_000), allocation(invoice, "seller", -9_000)
    )

    assert (wire.unallocated_amount, market.booked(invoice)) == ("0", (0, 0))


@local_only
def test_a_closed_period_takes_no_transaction_but_an_old_one_can_be_allocated(market, api):
    invoice, wire = market.sale(), market.transaction(500)
    assert api.as_("operator").post("/periods/close", {"through_ts": "2025-11-30"}).ok

    assert market.refused(409, "closed", market.transaction, 500) == "PERIOD_CLOSED"
    market.allocate(wire, create=[allocation(invoice, "buyer", 500)])

    assert market.booked(invoice) == (9_500, 9_000)


def test_the_largest_allocations_fit_one_commit(market, sdk):
    def settling():
        invoices = [market.sale() for _ in range(MAX_INVOICES_PER_REQUEST)]
        for invoice in invoices:
            market.start(invoice)
        shares = (("buyer", 10_000), ("seller", -9_000))
        return [allocation(invoice, *share) for invoice in invoices for share in shares]

    terms = TRANSACTION_INDEX.max_terms
    wire = market.transaction(20_000, *settling(), tags=many_tags(terms, "old"), **KEYED)
    sdk.transactions.update(
        wire.id,
        current_transaction_version=1,
        allocations={"create": settling()},
        tags={"set": many_tags(terms, "new")},
        extra_headers={"Idempotency-Key": "again"},
    )

    assert [flow.status for flow in market.flows.search().data] == ["settled"] * 20


def test_the_largest_invoice_edit_fits_one_commit(market, sdk):
    terms = INVOICE_INDEX.max_terms - 1
    invoice = market.invoice(("buyer", 0), tags=many_tags(terms, "old"))
    market.start(invoice)

    sdk.invoices.update(
        invoice.id,
        current_invoice_version=1,
        line_items={
            "delete": [{"id": invoice.line_items[0].id}],
            "create": [market.line("seller", 7), market.line("seller", -5)],
        },
        tags={"set": many_tags(terms, "new")},
        **KEYED,
    )

    assert market.booked(invoice) == (7, 5)


@local_only
def test_an_eleventh_invoice_takes_another_request(market):
    shares = [allocation(market.sale(), "buyer", 1) for _ in range(11)]

    assert market.refused(400, "to 10", market.transaction, 11, *shares) == "TOO_MANY_INVOICES"
    wire = market.allocate(market.transaction(11, *shares[:10]), create=shares[10:])

    assert wire.unallocated_amount == "0"
