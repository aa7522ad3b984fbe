import pytest

from counterfoil.api.billing.values import CURRENCIES
from counterfoil.domain.billing import invoices
from tests.support.billing import allocation, tags
from tests.support.marks import local_only

pytestmark = local_only


def test_an_amount_is_a_string_of_an_integer_wherever_it_goes(market):
    invoice = market.sale()
    for amount in ("10.5", "1e3", "", 1000, 10.0, "+5", "007", "-0", " 5", "5\n", "٥", "1" * 25):
        for field, price in [
            ("price.amount", {"price": {"amount": amount}}),
            ("price.unit_price", {"price": {"unit_price": amount, "quantity": 1}}),
            ("amount", {"price": None, "amount": amount}),
        ]:
            line = market.line("buyer", 1, **price)
            market.refused(400, f"line_items[0].{field} is", market.invoice, line)
        market.refused(400, "amount is", market.transaction, 1, amount=amount)
        share = allocation(invoice, "buyer", 1) | {"amount": amount}
        market.refused(400, "allocations[0].amount is", market.transaction, 1, share)


def test_a_line_item_says_what_is_wrong_with_it(market):
    for sent, cause in [
        ({"price": {"amount": "-5"}}, "send 0 or more"),
        ({"price": None}, "price is required"),
        ({"price": {}}, "send amount, or unit_price and quantity"),
        ({"price": {"unit_price": "5"}}, "send amount, or unit_price and quantity"),
        ({"price": {"amount": "5", "quantity": 2}}, "send amount, or unit_price and quantity"),
        ({"price": {"unit_price": "5", "quantity": 0}}, "price.quantity"),
        ({"price": {"unit_price": "5", "quantity": 2, "amount": "11"}}, "quantity is 10"),
        ({"price": {"unit_price": "9" * 24, "quantity": 2}}, "more than 24 digits"),
        ({"amount": "2"}, "price comes to 1"),
        ({"currency_code": "BYN"}, "currency_code"),
        ({"type": "refund"}, "'payin' or 'payout'"),
        ({"user": {}}, "line_items[0].user: it has neither"),
        ({"tags": tags(a="x:y")}, "must not hold"),
        ({"tags": tags(a="x" * 201)}, "tags[0].value"),
        ({"tags": tags(a="1") * 2}, "the key a appears twice"),
    ]:
        market.refused(400, cause, market.invoice, market.line("buyer", 1, **sent))


def test_an_invoice_has_limits(market, monkeypatch):
    line = market.line("buyer", 1)
    market.refused(400, "at most 1000", market.invoice, *[line] * 1001)
    market.refused(400, "1,000 line_items", market.edit, market.sale(), create=[line] * 999)
    mixed = [line | {"currency_code": code} for code in sorted(CURRENCIES)[:11]]
    market.refused(400, "10 currencies", market.invoice, *mixed)
    market.refused(400, "below 10^24", market.invoice, *[("buyer", 10**24 - 1)] * 2)
    brimming = market.invoice(("buyer", 10**24 - 1))
    market.refused(400, f"line_items come to {10**24} in USD", market.edit, brimming, create=[line])
    wordy = [line | {"description": "x" * 2000}] * 300
    market.refused(400, "bytes of descriptions", market.edit, market.invoice(*wordy), create=wordy)

    monkeypatch.setattr(invoices, "MAX_ALLOCATIONS", 2)
    shares = [allocation(market.sale(), "buyer", 1)] * 3
    market.refused(400, "at most 2 allocations", market.transaction, 3, *shares)


def test_something_unknown_is_404(market, sdk):
    invoice, wire = market.sale(), market.transaction(5)
    share = allocation(invoice, "buyer", 5)
    for cause, call, args, sent in [
        ("line_items[1].user", market.invoice, [("buyer", 1), ("nope", 1)], {}),
        ("line_items[0].product_id", market.invoice, [market.line("buyer", 1, product_id="x")], {}),
        ("allocations[0].invoice_id", market.transaction, [5, share | {"invoice_id": "nope"}], {}),
        ("allocations[0].user", market.transaction, [5, share | {"user": {"id": "nope"}}], {}),
        ("no external account nope", market.transaction, [5], {"account": {"id": "nope"}}),
        ("no invoice nope", market.start, [invoice], {"invoice": {"id": "nope"}}),
        ("no invoice nope", market.start, [invoice], {"invoice": {"external_id": "nope"}}),
        ("no line item nope", market.edit, [invoice], {"delete": [{"id": "nope"}]}),
        (
            "no allocation nope",
            market.allocate,
            [wire],
            {"update": [{"id": "nope", "amount": "1"}]},
        ),
        ("no user nope", sdk.users.update, ["nope"], {"tags": {}}),
        ("no invoice nope", sdk.invoices.update, ["nope"], {"current_invoice_version": 1}),
    ]:
        assert market.refused(404, cause, call, *args, **sent) == "NOT_FOUND"
    for read in (
        sdk.products.retrieve,
        sdk.invoices.retrieve,
        sdk.invoices.list_history,
        sdk.transactions.retrieve,
        sdk.transactions.list_history,
        market.flows.retrieve,
        market.payments.retrieve,
    ):
        market.refused(404, "nope", read, "nope")


def test_a_stale_version_is_409(market, sdk):
    invoice, wire = market.sale(), market.transaction(5)
    market.reprice(invoice, 0, 7)
    market.allocate(wire)

    cause = "is 1, but the stored version is 2"
    edit = sdk.invoices.update
    assert (
        market.refused(409, cause, edit, invoice.id, current_invoice_version=1) == "STALE_VERSION"
    )
    assert market.refused(409, cause, market.allocate, wire) == "STALE_VERSION"
    market.refused(400, "whole number", edit, invoice.id, current_invoice_version=2.5)


def test_a_flow_names_its_invoice_once_and_has_a_known_type(market):
    invoice = market.sale(invoice_id="order")
    both = {"id": invoice.id, "external_id": "order"}

    market.refused(400, "invoice: it has both", market.start, invoice, invoice=both)
    market.refused(400, "invoice: it has neither", market.start, invoice, invoice={})
    market.refused(400, "single_invoice_settlement", market.start, invoice, type="batch")


@pytest.mark.parametrize(
    ("amount", "shares"),
    [(100, [101]), (100, [60, 41]), (-100, [-101]), (100, [-1]), (-100, [1]), (0, [1])],
)
def test_allocations_beyond_their_transaction_are_400(market, amount, shares):
    invoice = market.sale()
    sent = [allocation(invoice, "buyer", cents) for cents in shares]

    assert market.refused(400, "beyond", market.transaction, amount, *sent) == "OVER_ALLOCATED"
    market.refused(400, "beyond", market.allocate, market.transaction(amount), create=sent)
    assert market.booked(invoice) == (10_000, 9_000)


def test_an_allocation_stays_positive_and_within_its_transaction(market):
    invoice = market.sale()
    wire = market.pay(invoice, "buyer", 100)
    [hit] = market.allocations(invoice)

    for amount, cause in (("101", "beyond"), ("0", "send 1 or more"), ("-5", "send 1 or more")):
        market.refused(400, cause, market.allocate, wire, update=[{"id": hit.id, "amount": amount}])


def test_an_accounts_two_ids_must_agree(market):
    both = {"id": market.bank.id, "external_id": "bank"}

    assert market.transaction(1, account=both).account.id == market.bank.id
    market.refused(400, "not name the same", market.transaction, 1, account=both | {"id": "other"})


def test_a_tag_edit_must_fit_the_tags_that_are_there(market, sdk):
    sdk.users.update("buyer", tags={"set": tags(a="1")})
    for edits, cause in [
        ({"create": tags(a="2")}, "a, which exists"),
        ({"update": tags(b="2")}, "b, which is new"),
        ({"set": tags(a="2"), "delete": [{"key": "a"}]}, "appears twice"),
        ({"set": tags(**{f"k{n}": "v" for n in range(50)})}, "the limit is 50"),
    ]:
        market.refused(400, cause, sdk.users.update, "buyer", tags=edits)
