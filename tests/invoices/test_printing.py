import hashlib
import subprocess
import sys
from dataclasses import replace
from io import BytesIO

import pytest
from pypdf import PdfReader

from counterfoil.domain import invoice_paper
from counterfoil.pdf.invoice import render
from counterfoil.service import files, pdfs
from counterfoil.service.changes import Call
from counterfoil.service.invoices import INVOICES
from tests.support.invoices import issue, pdf_pages, read_invoice, settle
from tests.support.marks import local_only
from tests.support.processes import race
from tests.support.verifying import assert_verifies

PATH = "/invoices/INV-1/pdf"
SELLER = {"name": "Example Ltd", "address": "1 Example Street\nLondon", "tax_id": "GB000000000"}
FORM = pdfs.Form(INVOICES, lambda _, invoice, head: invoice_paper.printable(invoice, head))


def sha256(content):
    return hashlib.sha256(content).hexdigest()


def events(api, event_type):
    return [event for event in api.events() if event.event_type == event_type]


def logged_files(api):
    return [name for event in events(api, "invoice.pdf") for name in event.data["files"]]


def print_directly(api, call=None, base_url="https://a.example", seller_name=None):
    press = pdfs.Press(render, base_url)
    return pdfs.current(api.ledger, call or Call("acme"), press, FORM, "INV-1", seller_name)


def test_the_pdf_says_what_the_books_say_and_its_hash_is_logged(api):
    assert api.put("/profile", SELLER).ok
    issue(
        api,
        payer={"id": "buyer:1", "name": "<b>Acme & Sons</b>", "tax_id": "12-3456789"},
        ts="2025-11-17",
        due_date="2025-12-17",
        lines=[{"description": "翻訳 Перевод", "quantity": 4, "unit_price_cents": 2500}],
        note="Thank you",
        context={"order_id": "order-123"},
    )

    answer = api.get(PATH)

    (text,) = pdf_pages(answer)
    (created,) = events(api, "invoice.create")
    for expected in (
        *("Number INV-1", "Issued 17 Nov 2025", "Due 17 Dec 2025", "Order order-123"),
        *("Example Ltd", "1 Example Street", "Tax ID GB000000000", "<b>Acme & Sons</b>"),
        *("翻訳 Перевод 4 $25.00 $100.00", "Amount due (USD) $100.00", "Thank you"),
        f"http://127.0.0.1/verifier?hash={created.hash}",
    ):
        assert expected in text
    assert logged_files(api) == [sha256(answer.content)]
    assert answer.headers["Content-Disposition"] == 'attachment; filename="INV-1.pdf"'
    assert "X-Undrawable-Characters" not in answer.headers
    citation = pdfs.cited(api.ledger, created.hash)
    assert (citation.position, citation.files) == (created.position, (sha256(answer.content),))


def test_it_is_printed_again_only_when_what_it_says_has_changed(api, clock):
    issue(api)
    first = api.get(PATH).content
    clock.advance(days=3)
    api.transfer()
    assert api.as_("auditor").get(PATH).content == first

    settle(api, 4000)
    part_paid = api.get(PATH)
    assert api.put("/profile", SELLER).ok
    renamed = api.get(PATH)

    (text,) = pdf_pages(part_paid)
    assert "Partially paid" in text
    assert "Payments received -$40.00\nAmount due (USD) $60.00" in text
    assert events(api, "invoice.settle")[0].hash in text
    assert "Example Ltd" in pdf_pages(renamed)[0]
    assert logged_files(api) == [sha256(x) for x in (first, part_paid.content, renamed.content)]
    assert files.get(api.ledger.backend.blobs, "acme", sha256(first)) == first
    assert_verifies(api)


@local_only
@pytest.mark.parametrize(("currency", "printed"), [("JPY", "¥1,500"), ("KWD", "1.500 KWD")])
def test_amounts_have_their_currencys_decimals(api, currency, printed):
    issue(api, 1500, currency)

    assert f"Total {printed}" in pdf_pages(api.get(PATH))[0]


@local_only
def test_an_overpayment_is_shown_so_that_the_totals_add_up(api):
    issue(api)
    settle(api, 12_000)

    assert (
        "Total $100.00\nPayments received -$120.00\n"
        "Overpaid, held to your credit $20.00\nAmount due (USD) $0.00"
    ) in pdf_pages(api.get(PATH))[0]


@local_only
def test_an_undrawable_character_is_reported_with_every_download(api):
    issue(api, payer={"id": "1", "name": "Café ก🙂"})

    for answer in (api.get(PATH), api.get(PATH)):
        assert answer.headers["X-Undrawable-Characters"] == "U+0E01, U+1F642"
        assert "Café [U+0E01][U+1F642]" in pdf_pages(answer)[0]


@local_only
def test_a_broken_renderer_blocks_no_business_write(api, monkeypatch):
    with monkeypatch.context() as broken:
        broken.setitem(sys.modules, "counterfoil.pdf.invoice", None)
        issue(api)
        settle(api)
        assert api.get(PATH).status == 500

    assert (read_invoice(api)["status"], logged_files(api)) == ("paid", [])
    assert "Paid" in pdf_pages(api.get(PATH))[0]


@local_only
def test_a_missing_file_is_printed_again_and_a_damaged_one_is_refused(api):
    issue(api)
    first = api.get(PATH).content
    blobs, name = api.ledger.backend.blobs, files.name("acme", sha256(first))

    blobs.put(name, b"%PDF something else")
    assert api.get(PATH).refusal == (503, "FILE_DAMAGED")
    blobs.delete(name)
    with api.writing_nothing():
        assert api.get(PATH).content == first


@local_only
def test_a_file_too_large_for_an_answer_is_still_delivered(api, monkeypatch):
    issue(api)
    direct = api.get(PATH)
    monkeypatch.setattr("counterfoil.api.pdfs.MAX_ANSWER_BYTES", 100)

    assert api.get(PATH).content == direct.content


@local_only
def test_the_file_follows_the_public_address_and_not_a_requests_host(api):
    issue(api)
    first = print_directly(api)

    assert print_directly(api, base_url="https://b.example") == first
    api.ledger.settings = replace(api.ledger.settings, public_url="https://pay.example/")
    assert "https://pay.example/verifier?hash=" in pdf_pages(api.get(PATH))[0]


def test_a_name_given_for_a_reprint_stays_on_later_files(api):
    issue(api)

    def reprint(name):
        return print_directly(
            api, Call("acme", fingerprint=name).claim("key", name), seller_name=name
        )

    first, second = reprint("First Name"), reprint("Second Name")

    assert reprint("First Name") == first
    assert api.get(PATH).content == second.content
    settle(api)
    assert "Second Name" in pdf_pages(api.get(PATH))[0]


def test_racing_downloads_record_one_file(live):
    issue(live)

    contents = set(race(6, lambda _: live.get(PATH).content))

    assert [sha256(content) for content in contents] == logged_files(live)
    assert len(contents) == 1


def test_loading_the_routes_does_not_load_the_renderer():
    script = "import sys, counterfoil.api.finance.invoice_pdfs; exit('reportlab' in sys.modules)"

    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_profile_starts_as_the_tenants_name_and_is_replaced_whole(api):
    empty = {"address": None, "tax_id": None, "email": None}
    assert api.get("/profile").ok["profile"] == {"name": "acme", **empty}

    assert api.put("/profile", SELLER).ok["profile"] == empty | SELLER
    with api.writing_nothing():
        assert api.put("/profile", SELLER).ok
        for wrong in ({}, {"name": " "}, {"name": "x" * 201}, SELLER | {"vat": "1"}):
            assert api.put("/profile", wrong).refusal == (400, "VALIDATION_ERROR")
    assert api.put("/profile", {"name": "Renamed"}).ok

    assert api.get("/profile").ok["profile"] == {"name": "Renamed", **empty}
    assert api.as_(tenant="rival").get("/profile").ok["profile"]["name"] == "rival"


@local_only
def test_the_code_leads_to_a_verifier_that_needs_no_key_and_knows_the_file(api):
    issue(api)
    content = api.get(PATH).content
    (link,) = PdfReader(BytesIO(content)).pages[0]["/Annots"]

    shown = api.get(link.get_object()["/A"]["/URI"], auth=False)

    assert shown.ok["data"]["verified"] is True
    assert shown.ok["data"]["files"] == [sha256(content)]
    assert b"acme" not in shown.content.lower()
