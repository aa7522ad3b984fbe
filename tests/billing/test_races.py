"""Writers that share nothing but the store, as the server's workers and Lambda's instances do."""

import pytest

from counterfoil.domain.billing.tags import TagEdits
from counterfoil.domain.billing.transactions import StaleVersion
from counterfoil.domain.errors import LedgerError
from counterfoil.domain.money import Money
from counterfoil.service.billing import directory, flows, transactions
from counterfoil.service.billing.documents import TRANSACTIONS
from counterfoil.service.billing.registries import Lookup
from counterfoil.service.billing.transactions import NewAllocation, NewTransaction, TransactionEdit
from counterfoil.service.changes import Call
from counterfoil.service.ledger import Ledger
from tests.support.billing import Market, outline, sdk_for
from tests.support.clock import MovableClock
from tests.support.processes import race
from tests.support.verifying import assert_verifies

WRITERS = 6


@pytest.fixture
def backend(new_backend):
    return new_backend()


@pytest.fixture
def at_once(new_backend):
    """Runs `attempt(ledger, number)` in every writer. A refusal comes back as its code."""

    def run(attempt):
        def one(number):
            clock = MovableClock()
            # The emulator is far slower than DynamoDB, so only the count of attempts ends a retry.
            clock.elapsed = lambda: 0.0
            try:
                return attempt(Ledger(backends[number], clock=clock), number)
            except LedgerError as error:
                return error.code

        backends = [new_backend() for _ in range(WRITERS)]
        return race(WRITERS, one)

    return run


def payin(invoice, cents):
    return NewAllocation(invoice.id, Lookup(external_id="buyer"), "payin", cents)


def test_racing_creates_of_one_external_id_make_one_flow(market, at_once):
    invoice = Lookup(market.sale().id)

    answers = at_once(lambda ledger, _: flows.create(ledger, Call("acme"), "once", invoice))

    [flow] = market.flows.search().data
    assert [answer.id for answer in answers] == [flow.id] * WRITERS


def test_racing_flows_for_one_invoice_leave_one(market, at_once):
    invoice = Lookup(market.sale().id)

    answers = at_once(lambda ledger, n: flows.create(ledger, Call("acme"), f"flow-{n}", invoice))

    assert answers.count("FLOW_EXISTS") == WRITERS - 1
    assert len(market.flows.search().data) == 1


def test_racing_first_writes_agree_on_how_ids_are_made(api, at_once):
    users = at_once(lambda ledger, n: directory.create_user(ledger, Call("acme"), f"u{n}", ()))

    sdk = sdk_for(api)
    assert [sdk.users.update(f"u{n}", tags={}).data.id for n in range(WRITERS)] == [
        user.id for user in users
    ]


def test_racing_allocations_never_exceed_their_transaction(market, at_once):
    invoices, wire = [market.sale() for _ in range(WRITERS)], market.transaction(100)

    def take_30(ledger, number):
        while True:
            version = TRANSACTIONS.get(ledger.read("acme"), wire.id).version
            edit = TransactionEdit(version, [payin(invoices[number], 30)], {}, TagEdits())
            try:
                return transactions.update(ledger, Call("acme"), wire.id, edit)
            except StaleVersion:
                continue

    answers = at_once(take_30)

    assert answers.count("OVER_ALLOCATED") == WRITERS - 3
    assert market.sdk.transactions.retrieve(wire.id).data.unallocated_amount == "10"
    assert sum(10_000 - market.booked(invoice)[0] for invoice in invoices) == 90
    assert_verifies(market.api)


def test_racing_payments_of_one_invoice_all_count(market, at_once):
    invoice = market.invoice(("buyer", 10 * WRITERS))
    market.start(invoice)

    def pay_10(ledger, number):
        bank, now = Lookup(market.bank.id), ledger.clock.now()
        new = NewTransaction(f"w{number}", bank, Money(10, "USD"), now, [payin(invoice, 10)], ())
        return transactions.create(ledger, Call("acme"), new)

    at_once(pay_10)

    assert outline(market.flow(invoice)) == [("buyer", 10 * WRITERS, "settled")]
    assert market.booked(invoice) == (0, 0)


def test_the_sdk_racing_itself_over_real_http_makes_one_flow(live):
    market = Market(live)
    invoice = market.sale()

    answers = race(8, lambda _: market.start(invoice))

    assert answers == market.flows.search().data * 8
