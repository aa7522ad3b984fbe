from typing import get_args

from fragment.types import Transaction

from counterfoil.api.billing.values import CURRENCIES
from counterfoil.domain import currencies
from tests.support.billing import figures, outline, tag_values, tags
from tests.support.client import journal
from tests.support.invoices import issue, pdf_pages
from tests.support.marks import local_only
from tests.support.verifying import assert_verifies


@local_only
def test_a_price_is_a_total_or_a_unit_price_with_a_quantity(market):
    invoice = market.invoice(
        market.line("buyer", 700),
        market.line("buyer", 0, price={"unit_price": "250", "quantity": 4}),
        market.line("buyer", 0, price={"unit_price": "3", "quantity": 2, "amount": "6"}),
        market.line("buyer", 0, price=None, amount="55", user={"id": market.users["buyer"].id}),
    )

    assert [(x.amount, x.price.unit_price, x.price.quantity) for x in invoice.line_items] == [
        ("700", "700", 1),
        ("1000", "250", 4),
        ("6", "3", 2),
        ("55", "55", 1),
    ]
    assert {(x.user_id, x.currency_code) for x in invoice.line_items} == {("buyer", "USD")}


def test_each_edit_is_a_version_in_the_history_and_moves_the_books(market, sdk):
    first = market.sale(tags=tags(channel="web"))
    buyer, seller = first.line_items
    changes = {
        "create": [market.line("seller", -300, currency_code="EUR")],
        "update": [
            {
                "id": buyer.id,
                "description": "Three lamps",
                "price": {"unit_price": "4000", "quantity": 3},
                "tags": {"set": tags(sku="lamp")},
            }
        ],
        "delete": [{"id": seller.id}],
    }

    second = sdk.invoices.update(first.id, current_invoice_version=1.0, line_items=changes).data
    third = sdk.invoices.update(
        first.id, current_invoice_version=2, tags={"update": tags(channel="shop")}
    ).data

    lamps = third.line_items[0]
    assert (lamps.id, lamps.description, lamps.amount) == (buyer.id, "Three lamps", "12000")
    assert (tag_values(lamps), tag_values(third)) == ({"sku": "lamp"}, {"channel": "shop"})
    assert sdk.invoices.list_history(first.id).data == [first, second, third]
    assert sdk.invoices.list().data == [third]
    assert [market.booked(first), market.booked(first, "EUR")] == [(12_000, 0), (0, 300)]
    assert market.api.balance("revenue:billing") == -12_000
    assert_verifies(market.api)


def test_balances_are_given_overall_and_for_each_user(market):
    invoice = market.sale()
    wire = market.pay(invoice, "buyer", 4_000, tags=tags(rail="ach"))
    market.sdk.transactions.update(
        wire.id, current_transaction_version=1, tags={"set": tags(rail="wire")}
    )

    detail = market.read(invoice)

    [overall], [payment] = detail.balances, detail.payments
    assert figures(overall) == [(10_000, 4_000, 6_000), (9_000, 0, 9_000), (1_000, 4_000, -3_000)]
    assert {user.id: figures(user.balances[0])[2] for user in detail.users} == {
        "buyer": (10_000, 4_000, 6_000),
        "seller": (-9_000, 0, -9_000),
    }
    assert (payment.type, payment.amount, payment.transaction.id) == ("payin", "4000", wire.id)
    assert tag_values(payment.transaction) == {"rail": "wire"}
    assert (detail.version, market.booked(invoice)) == (1, (6_000, 9_000))


def test_amounts_stay_exact_beyond_two_to_the_53(market):
    large = 10**23 + 1
    invoice = market.invoice(market.line("buyer", large, currency_code="ETH"))
    market.start(invoice)

    market.pay(invoice, "buyer", 2**53 + 1, currency="ETH")

    left = large - 2**53 - 1
    assert figures(market.read(invoice).balances[0])[0] == (large, 2**53 + 1, left)
    assert outline(market.flow(invoice)) == [("buyer", large, "partially_settled")]
    assert market.booked(invoice, "ETH") == (left, 0)
    assert_verifies(market.api)


def test_a_batch_comes_in_the_order_asked(market, sdk):
    first, second = market.sale(), market.sale(invoice_id="INV/2025/002")

    batch = sdk.invoices.create_batch_get(ids=[second.id, "inv_unknown", first.id]).data

    assert [invoice.id for invoice in batch.invoices] == [second.id, first.id]
    assert batch.not_found == ["inv_unknown"]
    assert sdk.invoices.retrieve("INV/2025/002").data.id == second.id


@local_only
def test_only_its_invoice_moves_an_invoices_accounts(market, api):
    account = f"asset:billing:{market.sale().id}:payins"
    [posting] = api.every(f"/accounts/{account}/postings", "postings")

    with api.writing_nothing():
        reversal = api.post(f"/ledger/{posting['journal_id']}/reverse", {"reason": "Mistake"})
        assert reversal.status == 409
        assert api.post("/ledger/post", journal(credit=account)).refusal == (
            409,
            "ACCOUNT_RESERVED",
        )


@local_only
def test_a_finance_invoice_may_have_the_same_number(market, api):
    issue(api, invoice_id="INV-1")

    assert market.sale(invoice_id="INV-1").version == 1


def test_the_pdf_shows_the_invoice_as_it_stands(market, api):
    invoice = market.invoice(
        market.line("buyer", 10_000, description="<b>Lamp</b> & shade"),
        market.line("seller", -1_500, currency_code="JPY"),
        invoice_id="order-1001",
    )
    [before] = pdf_pages(api.get(f"/billing/invoices/{invoice.id}/pdf"))
    market.pay(invoice, "buyer", 2_550)

    [after] = pdf_pages(api.get(f"/billing/invoices/{invoice.id}/pdf"))

    for text in ("order-1001", "<b>Lamp</b> & shade", "Payout to seller", "100.00", "1,500"):
        assert text in before
    assert "74.50" in after
    assert "74.50" not in before


@local_only
def test_an_invoice_with_no_line_items_prints(market, api):
    invoice = market.invoice(invoice_id="blank")

    assert "blank" in pdf_pages(api.get(f"/billing/invoices/{invoice.id}/pdf"))[0]


def test_the_currencies_are_exactly_the_sdks_and_the_ledger_knows_each():
    assert set(get_args(Transaction.model_fields["currency"].annotation)) == CURRENCIES
    assert set(map(currencies.parse, CURRENCIES)) == CURRENCIES
