import json

import pytest
from fragment import AuthenticationError, NotFoundError, PermissionDeniedError

from tests.support.billing import Market, sdk_for, tag_values, tags
from tests.support.marks import local_only


def test_users_are_created_listed_and_edited_by_either_id(market, sdk):
    name = "Müller & Söhne #7/EU"
    user = sdk.users.create(external_id=name, tags=tags(a="1", b="2", c="3")).data

    edits = {"create": tags(d="4"), "update": tags(a="9"), "delete": [{"key": "b"}, {"key": "x"}]}
    sdk.users.update(name, tags=edits)
    edited = sdk.users.update(user.id, tags={"set": tags(c="8", e="5")}).data

    assert tag_values(edited) == {"a": "9", "c": "8", "d": "4", "e": "5"}
    assert sdk.users.list().data == [*market.users.values(), edited]


def test_products_and_external_accounts_are_read_back(market, sdk):
    lamp = sdk.products.create(code="lamp 2%", description="Desk lamp").data

    assert (lamp.description, lamp.update_version, lamp.workspace_id) == ("Desk lamp", 1, "acme")
    assert sdk.products.retrieve("lamp 2%").data == lamp
    assert sdk.products.list().data == [market.product, lamp]
    assert sdk.external_accounts.list().data == [market.bank]


def test_a_repeated_create_gives_the_first_result_and_another_body_is_refused(market, sdk):
    invoice = market.sale()
    flow = {"external_id": "x", "invoice": {"id": invoice.id}, "type": "single_invoice_settlement"}
    lines = [market.line("buyer", 5)]
    for create, sent, other in [
        (sdk.users.create, {"external_id": "x"}, {"tags": tags(a="1")}),
        (sdk.products.create, {"code": "x"}, {"description": "Another"}),
        (sdk.external_accounts.create, {"external_id": "x", "name": "A"}, {"name": "B"}),
        (sdk.invoices.create, {"invoice_id": "x", "line_items": lines}, {"line_items": []}),
        (sdk.transactions.create, market.new_transaction(5, external_id="x"), {"amount": "6"}),
        (market.flows.create, flow, {"invoice": {"id": market.sale().id}}),
    ]:
        first = create(**sent)

        with market.api.writing_nothing():
            assert create(**sent) == first
        assert market.refused(409, " x ", create, **sent | other) == "IDEMPOTENCY_CONFLICT"


@local_only
def test_a_refused_create_leaves_its_external_id_free(market):
    market.refused(404, "nobody", market.invoice, ("nobody", 5), invoice_id="order")

    assert market.invoice(("buyer", 5), invoice_id="order").version == 1


@local_only
def test_the_callers_ids_stay_out_of_the_public_part_of_the_log(api):
    market = Market(api, users=["pat@example.com"])
    invoice = market.invoice(("pat@example.com", 500), invoice_id="order for pat")
    market.start(invoice, external_id="flow for pat")
    market.pay(invoice, "pat@example.com", 500, external_id="wire from pat")

    assert "pat" not in json.dumps([event.payload for event in api.events()])


def test_tenants_share_nothing_though_they_use_the_same_names(market):
    invoice = market.sale()
    flow = market.start(invoice)
    other = Market(market.api.as_(tenant="globex"))

    assert other.users["buyer"].id != market.users["buyer"].id
    assert other.sdk.invoices.list().data == []
    for read, id_ in [
        (other.sdk.invoices.retrieve, invoice.id),
        (other.flows.retrieve, flow.id),
        (other.payments.retrieve, flow.payment_plan.batches[0].payments[0].payment_id),
    ]:
        with pytest.raises(NotFoundError):
            read(id_)


@local_only
def test_an_auditor_reads_and_searches_but_does_not_write(market):
    market.sale()
    auditor = sdk_for(market.api.as_("auditor"))

    assert len(auditor.invoices.search(filter={}).data.invoices) == 1
    with pytest.raises(PermissionDeniedError):
        auditor.users.create(external_id="x")
    with pytest.raises(AuthenticationError):
        auditor.users.list(extra_headers={"Authorization": "Bearer wrong"})
