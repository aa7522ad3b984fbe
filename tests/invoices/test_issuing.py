import pytest

from counterfoil.domain.invoices import MAX_INVOICE_LINES
from tests.support.client import escaped, line
from tests.support.invoices import (
    RECEIVABLE,
    REVENUE,
    invoice,
    issue,
    moved,
    read_invoice,
    settle,
)
from tests.support.marks import local_only

ESCROW = "liability:escrow:LEDGER-ABCD1234"


def sale_on_two_accounts(api):
    entries = [
        line("asset:orders", "debit", 6000),
        line("asset:orders", "debit", 4000),
        line("expense:discounts", "debit", 500),
        line("revenue:sales", "credit", 10_500),
    ]
    assert api.post("/ledger/post", {"journal_id": "sale", "entries": entries}).ok


def test_an_invoice_books_its_sale_and_reads_back(api):
    lines = [
        {"description": "Hosting", "quantity": 3, "unit_price_cents": 4000},
        {"description": "Discount", "unit_price_cents": -2000},
    ]

    issued = issue(api, currency="usd", lines=lines, due_date="2025-12-17", ts="2025-11-17")

    assert moved(api, issued["journal_id"]) == [(RECEIVABLE, 10_000), (REVENUE, -10_000)]
    assert api.get(f"/ledger/{issued['journal_id']}").ok["journal"]["ts"][:10] == "2025-11-17"
    found = read_invoice(api)
    assert (found["status"], found["paid_cents"], found["due_cents"]) == ("open", 0, 10_000)
    assert (found["currency"], found["due_date"]) == ("USD", "2025-12-17")
    assert [x["amount_cents"] for x in found["lines"]] == [12_000, -2000]


def test_an_invoice_with_a_journal_ref_posts_nothing(api):
    sale = api.transfer("asset:orders", "revenue:sales", 10_000)

    assert issue(api, journal_ref=sale)["journal_id"] == sale

    assert [x["journal_id"] for x in api.every("/journals", "journals")] == [sale]
    assert read_invoice(api)["receivable_account"] == "asset:orders"


@local_only
def test_of_several_debited_accounts_the_invoice_names_its_receivable(api):
    sale_on_two_accounts(api)

    issue(api, journal_ref="sale", receivable_account="asset:orders")
    settle(api)

    assert (api.balance("asset:orders"), api.balance("expense:discounts")) == (0, 500)


@local_only
@pytest.mark.parametrize(
    ("wrong", "status", "field"),
    [
        ({"journal_ref": "never-posted"}, 404, "journal_ref"),
        ({"receivable_account": None}, 400, "receivable_account"),
        ({"receivable_account": "revenue:sales"}, 400, "receivable_account"),
        ({"currency": "EUR"}, 400, "currency"),
        ({"amount_cents": 10_001}, 400, "amount_cents"),
    ],
)
def test_a_journal_that_did_not_book_this_sale_is_refused(api, wrong, status, field):
    sale_on_two_accounts(api)
    body = invoice(journal_ref="sale", receivable_account="asset:orders") | wrong

    with api.writing_nothing():
        answer = api.post("/invoices", body)

    assert (answer.status, answer.json["error"]["details"]["field"]) == (status, field)


def test_no_journal_that_an_invoice_depends_on_can_be_reversed(api):
    referred = api.transfer(cents=10_000)
    issue(api, invoice_id="INV-2", journal_ref=referred)

    for journal_id in (referred, issue(api)["journal_id"], settle(api)["journal_id"]):
        answer = api.post(f"/ledger/{journal_id}/reverse", {"reason": "A mistake"})
        assert answer.refusal == (409, "NOT_REVERSIBLE")


@local_only
def test_a_reversed_sale_cannot_be_invoiced(api):
    sale = api.transfer(cents=10_000)
    assert api.post(f"/ledger/{sale}/reverse", {"reason": "A mistake"}).ok

    assert api.post("/invoices", invoice(journal_ref=sale)).refusal == (409, "ALREADY_REVERSED")


@local_only
def test_an_escrow_cannot_be_a_receivable(api):
    answer = api.post("/invoices", invoice(receivable_account=ESCROW))

    assert answer.refusal == (409, "ACCOUNT_RESERVED")


def test_an_invoice_id_deduplicates_under_any_key_even_after_payment(api):
    first = api.post("/invoices", invoice(), key="a")
    settle(api, 4000)

    with api.writing_nothing():
        repeats = [api.post("/invoices", invoice(), key=key) for key in ("a", "b", None)]
        different = api.post("/invoices", invoice(9999))

    assert [(x.json, x.replayed) for x in repeats] == [(first.json, True)] * 3
    assert different.refusal == (409, "IDEMPOTENCY_CONFLICT")
    assert (read_invoice(api)["paid_cents"], api.balance(RECEIVABLE)) == (4000, 6000)


@local_only
def test_bad_input_is_named_and_writes_nothing(api):
    one = {"description": "Part", "unit_price_cents": 1}
    cases = [
        *(({"amount_cents": x}, "amount_cents") for x in (0, -1, 19.99, 1.0, "12", True, 10**24)),
        *(({"due_date": x}, "due_date") for x in ("2025-02-30", "20251217", "0000-01-01", 5)),
        ({"currency": " "}, "currency"),
        ({"invoice_id": ""}, "invoice_id"),
        ({"payer": "Acme"}, "payer"),
        ({"payer": {"name": "Acme"}}, "payer.id"),
        ({"payer": {"id": "1", "name": " "}}, "payer.name"),
        ({"ts": "2025-11-17T12:00:00"}, "ts"),
        ({"lines": [one]}, "lines come to 1"),
        ({"lines": [one | {"quantity": 0}]}, "lines[0].quantity"),
        ({"lines": [one | {"unit_price_cents": 1.5}]}, "lines[0].unit_price_cents"),
        ({"lines": [one] * (MAX_INVOICE_LINES + 1)}, f"at most {MAX_INVOICE_LINES}"),
        ({"due": "2025-12-17"}, "due is not a known field"),
    ]

    with api.writing_nothing():
        for wrong, named in cases:
            answer = api.post("/invoices", invoice() | wrong)
            assert answer.refusal == (400, "VALIDATION_ERROR"), wrong
            assert named in answer.message


def test_any_printable_id_can_be_read_paid_and_printed(api):
    for id_ in ("INV/2025/001", "Müller & Söhne #7", "a/pdf", "a/settlements", "𠮷" * 200):
        issue(api, invoice_id=id_, payer={"id": id_})
        settle(api, 10_001, invoice_id=id_, settlement_id=id_, payment={"reference": id_})

        assert read_invoice(api, id_)["status"] == "paid"
        assert api.get(f"/settlement/{escaped(id_)}").ok["settlement"]["invoice_id"] == id_
        assert api.balance(f"liability:unapplied:{id_}") == -1
        assert api.get(f"/invoices/{escaped(id_)}/pdf").content.startswith(b"%PDF")


def test_the_list_pages_in_order_and_its_cursor_keeps_the_status(api, clock):
    for id_ in "ecadb":
        clock.advance(seconds=1)
        issue(api, invoice_id=id_)
    settle(api, invoice_id="c")
    settle(api, 1, invoice_id="d")

    def ids(**query):
        return "".join(
            x["invoice_id"] for x in api.every("/invoices", "invoices", limit=2, **query)
        )

    assert ids() == "ecadb"
    assert [ids(status=x) for x in ("open", "partially_paid", "paid")] == ["eab", "d", "c"]
    assert api.get("/invoices", status="void").refusal == (400, "VALIDATION_ERROR")


def test_another_tenant_finds_none_of_it(api):
    issue(api, invoice_id="INV-1")
    paid = settle(api, 1)
    other = api.as_(tenant="rival")

    paths = [f"/invoices/INV-1{end}" for end in ("", "/pdf", "/settlements")]
    for path in (*paths, f"/settlement/{paid['settlement_id']}"):
        assert other.get(path).status == 404
    assert other.get("/invoices").ok["invoices"] == []
    assert other.post("/invoices", invoice(1, journal_ref=paid["journal_id"])).status == 404
