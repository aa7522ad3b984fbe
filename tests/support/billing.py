"""Fragment's official SDK pointed at our own server, and a small marketplace to drive it with."""

import json
from itertools import count

import pytest
from fragment import APIStatusError, Fragment

POSTED = "2025-11-17T12:00:00Z"


def sdk_for(api):
    """An id and a secret would send the SDK to Fragment for a token, so both are empty."""
    assert api.http.base_url.host == "127.0.0.1"
    return Fragment(
        base_url=api.http.base_url.join("/billing"),
        client_id="",
        client_secret="",
        default_headers=api.credentials("/billing"),
        http_client=api.http,
        _strict_response_validation=True,
    )


def tags(**values):
    return [{"key": key, "value": value} for key, value in values.items()]


def tag_values(tagged):
    return {tag.key: tag.value for tag in tagged.tags}


def allocation(invoice, user, cents):
    """A payin, or for a negative amount a payout."""
    return {
        "type": "invoice_payin" if cents >= 0 else "invoice_payout",
        "invoice_id": invoice.id,
        "amount": str(abs(cents)),
        "user": {"external_id": user},
    }


def figures(balance):
    """(expected, actual, remaining) of payins, payouts and net."""
    parts = (balance.payins, balance.payouts, balance.net)
    return [(int(part.expected), int(part.actual), int(part.remaining)) for part in parts]


def planned(flow):
    return [payment for batch in flow.payment_plan.batches for payment in batch.payments]


def outline(flow):
    """Each planned payment as (user, amount, status). A payout's amount is negative."""
    sign = {"payin": 1, "payout": -1}
    return [
        (p.user.external_id, sign[p.direction] * int(p.amount), p.status) for p in planned(flow)
    ]


def raw(response):
    """The JSON behind one of the SDK's `with_raw_response` calls, once the SDK has accepted it."""
    response.parse()
    return json.loads(response.read())


class Market:
    """A product, a bank account and some users. Amounts are signed: money in is positive."""

    def __init__(self, api, users=("buyer", "seller")):
        self.api, self.sdk = api, sdk_for(api)
        self.flows = self.sdk.experimental.payment_flows
        self.payments = self.sdk.experimental.payments
        self.product = self.sdk.products.create(code="goods").data
        self.bank = self.sdk.external_accounts.create(external_id="bank", name="Operating").data
        self.users = {name: self.sdk.users.create(external_id=name).data for name in users}
        self._numbers = count(1)

    def line(self, user, cents, /, **more):
        return {
            "type": "payin" if cents >= 0 else "payout",
            "user": {"external_id": user},
            "product_id": self.product.id,
            "description": f"Goods for {user}",
            "price": {"amount": str(abs(cents))},
        } | more

    def invoice(self, *lines, **more):
        """Each line is a line item, or the (user, amount) of one."""
        items = [line if isinstance(line, dict) else self.line(*line) for line in lines]
        sent = {"invoice_id": f"order-{next(self._numbers)}", "line_items": items} | more
        return self.sdk.invoices.create(**sent).data

    def sale(self, **more):
        return self.invoice(("buyer", 10_000), ("seller", -9_000), **more)

    def edit(self, invoice, **line_items):
        version = self.read(invoice).version
        return self.sdk.invoices.update(
            invoice.id, current_invoice_version=version, line_items=line_items
        ).data

    def reprice(self, invoice, index, cents):
        price = {"unit_price": str(cents), "quantity": 1}
        return self.edit(invoice, update=[{"id": invoice.line_items[index].id, "price": price}])

    def read(self, invoice):
        return self.sdk.invoices.retrieve(invoice.id).data

    def new_transaction(self, cents, *allocations, **more):
        return {
            "external_id": f"wire-{next(self._numbers)}",
            "account": {"id": self.bank.id},
            "amount": str(cents),
            "currency": "USD",
            "posted": POSTED,
            "allocations": list(allocations),
        } | more

    def transaction(self, *args, **more):
        return self.sdk.transactions.create(**self.new_transaction(*args, **more)).data

    def pay(self, invoice, user, cents, **more):
        return self.transaction(cents, allocation(invoice, user, cents), **more)

    def allocate(self, transaction, **allocations):
        return self.sdk.transactions.update(
            transaction.id, current_transaction_version=transaction.version, allocations=allocations
        ).data

    def allocations(self, *invoices):
        wanted = {"invoice_id": {"any": [invoice.id for invoice in invoices]}}
        return self.sdk.transactions.search_allocations(filter=wanted).data

    def start(self, invoice, /, **more):
        sent = {
            "external_id": f"flow-{invoice.id}",
            "invoice": {"id": invoice.id},
            "type": "single_invoice_settlement",
        }
        return self.flows.create(**sent | more).data

    def flow(self, invoice):
        [flow] = self.flows.search(invoice_id=invoice.id).data
        return flow

    def booked(self, invoice, currency="USD"):
        """What the ledger says is left to come in, and to go out."""
        return (
            self.api.balance(f"asset:billing:{invoice.id}:payins", currency),
            -self.api.balance(f"liability:billing:{invoice.id}:payouts", currency),
        )

    def refused(self, status, cause, call, *args, **sent):
        """The call fails at its first try, says why, and writes nothing. Returns the code."""
        with self.api.writing_nothing(), pytest.raises(APIStatusError) as raised:
            call(*args, **sent)
        response, error = raised.value.response, raised.value.body["error"]
        assert (response.status_code, set(error)) == (status, {"code", "message"}), error
        assert cause in error["message"]
        assert response.request.headers["x-stainless-retry-count"] == "0"
        return error["code"]


def pages(sdk, limit, **filter_):
    page_info = {"limit": limit}
    while True:
        page = sdk.invoices.search(filter=filter_, page_info=page_info).data
        yield [invoice.id for invoice in page.invoices]
        if not page.page_info.next_cursor:
            return
        page_info["after"] = page.page_info.next_cursor


def found(sdk, **filter_):
    return [id_ for page in pages(sdk, 2, **filter_) for id_ in page]


def ids(*things):
    return [thing.id for thing in things]
