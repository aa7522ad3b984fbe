import re

from tests.support.billing import allocation, outline, planned, raw
from tests.support.marks import local_only
from tests.support.verifying import assert_verifies


def statuses(flow):
    return [flow.status, *(batch.status for batch in flow.payment_plan.batches)]


def test_the_specs_example_has_the_documented_shape(market):
    user = market.sdk.users.create(external_id="user_ext_001").data
    invoice = market.invoice(("user_ext_001", 10_000), invoice_id="inv_ext_123")
    market.pay(invoice, "user_ext_001", 10_000)

    answer = raw(
        market.flows.with_raw_response.create(
            external_id="pf_123", invoice={"id": invoice.id}, type="single_invoice_settlement"
        )
    )

    flow_id, at = answer["data"]["id"], answer["data"]["created"]
    [listed] = market.payments.search(payment_flow_id=flow_id).data
    payment = {
        "amount": "10000",
        "currency": "USD",
        "direction": "payin",
        "payment_id": listed.id,
        "status": "settled",
        "user": {"id": user.id, "external_id": "user_ext_001"},
    }
    batch = {
        "batch_id": "payins",
        "depends_on": [],
        "label": "Payins",
        "payments": [payment],
        "status": "settled",
    }
    plan = {"batches": [batch], "generated_at": at, "invoice_id": invoice.id, "version": 1}
    assert answer == {
        "data": {
            "id": flow_id,
            "created": at,
            "external_id": "pf_123",
            "invoice": {"id": invoice.id, "external_id": "inv_ext_123"},
            "modified": at,
            "payment_plan": plan,
            "status": "settled",
            "type": "single_invoice_settlement",
        }
    }
    assert re.fullmatch(r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d\.\d{3}Z", at)
    ids = (flow_id, invoice.id, listed.id, user.id)
    assert [id_.split("_")[0] for id_ in ids] == ["pf", "inv", "pmt", "user"]


@local_only
def test_there_is_one_payment_for_each_user_currency_and_direction(market):
    invoice = market.invoice(
        ("seller", -70),
        ("buyer", 60),
        ("buyer", 40),
        market.line("buyer", 5, currency_code="EUR"),
        ("buyer", -3),
        ("seller", 0),
    )

    payins, payouts = market.start(invoice).payment_plan.batches

    assert (payins.batch_id, payins.depends_on) == ("payins", [])
    assert (payouts.batch_id, payouts.label, payouts.depends_on) == (
        "payouts",
        "Payouts",
        ["payins"],
    )
    assert [(p.currency, p.amount) for p in payins.payments] == [("EUR", "5"), ("USD", "100")]
    assert [(p.user.external_id, p.amount) for p in payouts.payments] == [
        ("seller", "70"),
        ("buyer", "3"),
    ]


@local_only
def test_no_batch_is_empty_and_none_depends_on_a_missing_one(market):
    [payouts] = market.start(market.invoice(("seller", -70), ("buyer", 0))).payment_plan.batches
    blank = market.start(market.invoice())

    assert (payouts.batch_id, payouts.depends_on) == ("payouts", [])
    assert (blank.status, blank.payment_plan.batches) == ("settled", [])


def test_allocations_settle_payments_then_batches_then_the_flow(market):
    invoice = market.sale()
    started = market.start(invoice)
    assert statuses(started) == ["pending", "pending", "pending"]

    deposit = market.pay(invoice, "buyer", 4_000)
    assert statuses(market.flow(invoice)) == ["partially_settled", "partially_settled", "pending"]
    rest = market.pay(invoice, "buyer", 6_000)
    assert statuses(market.flow(invoice)) == ["partially_settled", "settled", "pending"]
    market.pay(invoice, "seller", -9_000)

    flow = market.flows.retrieve(started.external_id).data
    assert (statuses(flow), flow.payment_plan.version) == (["settled"] * 3, 1)
    assert flow == market.flows.retrieve(started.id).data
    payin = market.payments.retrieve(planned(started)[0].payment_id).data
    assert (payin.payment_flow_id, payin.transaction_ids) == (flow.id, [deposit.id, rest.id])
    assert market.api.figures(payin.payment_account_id)["credits_cents"] == 10_000
    assert market.api.events()[-1].data["facts"]["flows"][0]["status"] == "settled"
    assert_verifies(market.api)


def test_an_edit_makes_a_new_plan_in_which_what_is_settled_stays(market):
    invoice = market.sale()
    payin, payout = planned(market.start(invoice))
    market.pay(invoice, "buyer", 10_000)

    market.edit(invoice, create=[market.line("buyer", 500), market.line("seller", -450)])

    flow = market.flow(invoice)
    assert flow.payment_plan.version == 2
    assert outline(flow) == [
        ("buyer", 10_000, "settled"),
        ("buyer", 500, "pending"),
        ("seller", -9_450, "pending"),
    ]
    assert [p.payment_id for p in planned(flow)][::2] == [payin.payment_id, payout.payment_id]


@local_only
def test_a_price_cut_after_payment_plans_a_refund(market):
    invoice = market.invoice(("buyer", 100))
    market.start(invoice)
    market.pay(invoice, "buyer", 100)

    market.reprice(invoice, 0, 60)
    assert outline(market.flow(invoice)) == [("buyer", 100, "settled"), ("buyer", -40, "pending")]
    market.pay(invoice, "buyer", -40)

    assert market.flow(invoice).status == "settled"
    assert market.read(invoice).balances[0].net.remaining == "0"


@local_only
def test_a_refund_of_what_is_still_owed_opens_the_flow_again(market):
    invoice = market.invoice(("buyer", 100))
    market.start(invoice)
    market.pay(invoice, "buyer", 100)

    market.pay(invoice, "buyer", -30)

    flow = market.flow(invoice)
    assert (flow.status, flow.payment_plan.version) == ("partially_settled", 2)
    assert outline(flow) == [
        ("buyer", 100, "settled"),
        ("buyer", 30, "pending"),
        ("buyer", -30, "settled"),
    ]


@local_only
def test_an_overpayment_is_to_be_paid_back(market):
    invoice = market.invoice(("buyer", 100))
    market.start(invoice)

    wire = market.pay(invoice, "buyer", 120)

    assert outline(market.flow(invoice)) == [
        ("buyer", 100, "settled"),
        ("buyer", 20, "settled"),
        ("buyer", -20, "pending"),
    ]
    assert [p.transaction_ids for p in market.payments.search().data] == [[wire.id], [wire.id], []]


@local_only
def test_money_from_another_user_or_in_another_currency_settles_nothing(market):
    invoice = market.invoice(("buyer", 100))
    market.start(invoice)

    market.pay(invoice, "seller", 100)
    market.pay(invoice, "buyer", 100, currency="EUR")

    assert outline(market.flow(invoice))[0] == ("buyer", 100, "pending")


@local_only
def test_an_allocation_that_is_lowered_unsettles_its_payment(market):
    invoice = market.invoice(("buyer", 100))
    market.start(invoice)
    wire = market.pay(invoice, "buyer", 100)

    market.allocate(wire, update=[{"id": market.allocations(invoice)[0].id, "amount": "70"}])

    assert outline(market.flow(invoice)) == [("buyer", 100, "partially_settled")]


@local_only
def test_an_opposite_allocation_undoes_a_mistaken_one(market):
    wrong, right = market.invoice(("buyer", 100)), market.invoice(("buyer", 100))
    market.start(wrong)
    market.start(right)
    wire = market.pay(wrong, "buyer", 100)

    market.allocate(
        wire, create=[allocation(wrong, "buyer", -100), allocation(right, "buyer", 100)]
    )

    assert ("buyer", 100, "pending") in outline(market.flow(wrong))
    assert market.flow(right).status == "settled"


@local_only
def test_a_payment_that_leaves_the_plan_does_not_lend_its_id_to_another(market):
    invoice = market.sale()
    _, dropped = planned(market.start(invoice))

    market.edit(invoice, delete=[{"id": invoice.line_items[1].id}])
    market.edit(invoice, create=[market.line("seller", -5)])

    market.refused(404, "not in the present plan", market.payments.retrieve, dropped.payment_id)


@local_only
def test_an_invoice_has_one_flow_whichever_of_its_ids_is_sent(market):
    invoice = market.sale(invoice_id="order")
    flow = market.start(invoice)

    assert market.start(invoice, invoice={"external_id": "order"}) == flow
    assert market.refused(409, flow.id, market.start, invoice, external_id="2") == "FLOW_EXISTS"


def test_flows_and_payments_are_paged_by_the_last_id(market):
    flows = [market.start(market.sale()) for _ in range(3)]
    ids = [payment.payment_id for flow in flows for payment in planned(flow)]

    def payments(**sent):
        return [payment.id for payment in market.payments.search(**sent).data]

    assert market.flows.search().data == flows
    assert market.flows.search(page_info={"limit": 1.0, "after": flows[0].id}).data == flows[1:2]
    assert market.flows.search(invoice_id=market.sale().id).data == []
    assert payments() == ids
    assert payments(page_info={"limit": 2, "after": ids[2]}) == ids[3:5]
    assert payments(payment_flow_id=flows[1].id, page_info={"after": ids[2]}) == ids[3:4]
    assert payments(payment_flow_id="pf_unknown") == []
