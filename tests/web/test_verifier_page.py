import hashlib
import json

import pytest
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat
from playwright.sync_api import expect

from counterfoil.audit.signers import load_pem
from tests.support.settlement import funded

VERIFIED, FAILED = "Verified in this browser", "Does not verify"


@pytest.fixture(autouse=True)
def _on_the_verifier(page, server):
    page.goto(f"{server.url}/verifier")


def look_up(page, text):
    page.get_by_label("Contract id").fill(text)
    with page.expect_navigation():
        page.get_by_role("button", name="Verify").click()


def test_a_pasted_id_shows_the_history_and_the_fingerprints_of_its_keys(page, console, live):
    deal = funded(live)
    assert deal.release().ok

    look_up(page, f" {deal.id.lower()} ")

    expect(console.verdict).to_have_text(VERIFIED)
    expect(page.locator(".steps strong")).to_have_text(
        ["Created", "Escrow funded", "Funds released"]
    )
    keys = [load_pem(key["public_key_pem"]) for key in live.get("/audit/signers").ok["signers"]]
    encoded = [key.public_bytes(Encoding.DER, PublicFormat.SubjectPublicKeyInfo) for key in keys]
    shown = [text.replace(" ", "") for text in page.locator(".verdict code").all_inner_texts()]
    assert len(shown) == 2
    assert set(shown) <= {hashlib.sha256(der).hexdigest() for der in encoded}


def test_an_invoice_link_verifies_its_event_and_tells_its_pdf_from_another(page, console, live):
    invoice = {"invoice_id": "i-1", "amount_cents": 500, "currency": "USD", "payer": {"id": "b"}}
    assert live.post("/invoices", invoice).ok
    audit_hash, pdf = live.events()[-1].hash, live.get("/invoices/i-1/pdf").content

    page.goto(f"{console.url}/verifier?hash={audit_hash}")
    expect(console.verdict).to_have_text(VERIFIED)
    console.drop("i-1.pdf", pdf)
    expect(console.main).to_contain_text("The ledger issued this PDF")
    console.drop("i-1.pdf", pdf + b"\n")
    expect(console.main).to_contain_text("The ledger did not issue this PDF")

    look_up(page, f"{audit_hash[:32]} {audit_hash[32:].upper()}")
    expect(console.verdict).to_have_text(VERIFIED)


def test_the_browser_does_not_take_the_servers_word_for_a_history(page, console, live):
    deal = funded(live)
    honest = deal.public().json
    first = honest["data"]["events"][0]

    for lie in ({"signature": first["signature"]}, {"path": first["path"]}, {"problems": ["bad"]}):
        report = json.loads(json.dumps(honest))
        report["data"]["events"][1] |= lie
        report["data"]["verified"] = "problems" not in lie
        page.route("**/pipeline/verify?*", lambda route, _, told=report: route.fulfill(json=told))
        look_up(page, deal.id)

        expect(console.verdict).to_have_text(FAILED)
        expect(page.locator(".steps summary .mark")).to_have_text(["✓", "✕"])


def test_a_dropped_receipt_verifies_and_a_tampered_one_fails(page, console, live):
    live.transfer(cents=1999, journal_id="sale-1")
    receipt = live.get("/ledger/sale-1/receipt").content

    console.drop("receipt.json", receipt)
    expect(console.verdict).to_have_text(VERIFIED)
    assert console.rows()[0] == ["asset:cash", "19.99 USD", ""]

    console.drop("receipt.json", receipt.replace(b":1999,", b":9999,"))
    expect(console.verdict).to_have_text(FAILED)
    expect(console.main).to_contain_text("It was edited")
    assert console.rows() == []


def test_a_chosen_proof_verifies_and_what_is_no_proof_is_named(page, console, live):
    proof = live.post("/proofs/generate", {"journal_id": live.transfer(cents=1999)}).content
    chosen = {"name": "proof.json", "mimeType": "application/json", "buffer": proof}

    page.get_by_label("drop a receipt").set_input_files(chosen)
    expect(console.verdict).to_have_text(VERIFIED)
    assert console.rows() == [["USD", "19.99 USD", "19.99 USD"]]

    console.drop("notes.txt", b"Dear auditor")
    expect(console.alert).to_have_text("This is not JSON (line 1).")


def test_markup_that_is_typed_stays_text(page, console):
    look_up(page, "<img src=x onerror=alert(1)>")

    expect(console.main).to_contain_text("no record of “<img src=x onerror=alert(1)>”")
    assert page.locator("img").count() == 0
