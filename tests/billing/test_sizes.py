from types import NoneType

import pytest

from counterfoil.domain.billing.invoices import Invoice
from counterfoil.domain.billing.tags import Tag
from counterfoil.service.billing import directory
from counterfoil.service.billing.documents import INVOICES
from counterfoil.service.changes import Call, Change
from tests.support.billing import allocation, found, ids, outline, pages, sdk_for, tags


@pytest.fixture
def backend(new_backend):
    return new_backend()


def test_an_invoice_of_500_lines_and_300_users_settles(market):
    names = [f"seller-{n}" for n in range(300)]
    for name in names:
        directory.create_user(market.api.ledger, Call("acme"), name, ())
    note = {"description": "A share of the month's sales. " * 25}
    invoice = market.invoice(*(market.line(names[n % 300], -100, **note) for n in range(500)))
    assert len(outline(market.start(invoice))) == 300

    market.reprice(invoice, 499, 150)
    owed = [allocation(invoice, name, cents) for name, cents, _ in outline(market.flow(invoice))]
    market.transaction(-50_050, *owed)

    assert len(market.read(invoice).users) == 300
    assert (market.flow(invoice).status, market.booked(invoice)) == ("settled", (0, 0))


def test_a_search_pages_through_2000_invoices_without_a_scan(api, clock, monkeypatch):
    def invoice(number):
        tagged = (Tag("order", "1234"),) if number == 1234 else ()
        return Invoice(f"inv_{number:020}", f"order-{number}", clock.now(), clock.now(), tagged)

    invoices = [invoice(number) for number in range(2000)]
    for first in range(0, 2000, 40):
        drafts = list(map(INVOICES.kind, invoices[first : first + 40]))
        change = Change("billing.invoice.create", save=drafts, result=None)
        api.ledger.commit(Call("acme"), NoneType, lambda _, change=change: change)
    store, sdk, read = api.ledger.backend.store, sdk_for(api), []
    listing = store.listing

    def counted(*arguments):
        page = listing(*arguments)
        read.extend(page)
        return page

    monkeypatch.setattr(store, "listing", counted)
    monkeypatch.setattr(store, "dump", None)
    monkeypatch.setattr("counterfoil.aws.table.Table.scan", None)

    assert [id_ for page in pages(sdk, 250) for id_ in page] == ids(*invoices)
    assert len(read) < 2500
    read.clear()
    assert found(sdk, tags={"all": tags(order="1234")}) == ids(invoices[1234])
    assert len(read) == 1
