import gzip
import json
from decimal import Decimal

import pytest
from playwright.sync_api import expect

from counterfoil.verify import verify_json
from tests.support.client import lines
from tests.support.settlement import funded, task

STATEMENT = b"""Date,Amount,Currency,Reference,Description
2025-11-17,199.99,USD,sale-1,Card payment
2025-11-18,-15.00,USD,,Account fee
2025-11-19,54.00,USD,sale-2,Card payment
"""


@pytest.fixture
def shop(live):
    live.transfer("asset:bank", "revenue:sales", 19999, journal_id="sale-1", ts="2025-11-17")
    live.transfer("asset:bank", "revenue:sales", 4500, journal_id="sale-2", ts="2025-11-19")
    return live


def test_an_account_leads_to_a_journal_and_its_verified_receipt(page, console, shop):
    console.sign_in(shop)
    assert console.rows()[:2] == [
        ["asset", "244.99", "0.00", "244.99 USD Dr"],
        ["bank", "244.99", "0.00", "244.99 USD Dr"],
    ]

    console.follow("bank", "asset:bank")
    assert console.rows() == [
        ["17 Nov 2025", "sale-1", "199.99", "", "199.99 USD Dr"],
        ["19 Nov 2025", "sale-2", "45.00", "", "244.99 USD Dr"],
    ]
    expect(page.get_by_role("img", name="Debit balance in USD")).to_be_visible()
    page.get_by_label("From").fill("2025-11-18")
    console.press("Show")
    expect(page.locator("tbody tr")).to_have_count(1)
    assert console.rows() == [["19 Nov 2025", "sale-2", "45.00", "", "244.99 USD Dr"]]

    console.follow("sale-2")
    expect(console.verdict).to_have_text("Verified in this browser")
    _, saved = console.download("Download the receipt")
    assert verify_json(json.loads(saved), signers=shop.get("/audit/signers").ok).ok


def test_a_tampered_receipt_fails_and_so_does_a_true_one_beside_other_lines(page, console, shop):
    console.sign_in(shop)

    for path, flaw in (("/receipt", "It was edited"), ("", "not the one in the receipt")):
        lie = shop.get(f"/ledger/sale-1{path}").content.replace(b":19999,", b":19990,")
        page.route(f"**/ledger/sale-1{path}", lambda r, _, b=lie: r.fulfill(body=b), times=1)
        console.open("journals", "sale-1")

        expect(console.verdict).to_have_text("Does not verify")
        expect(page.locator(".checks")).to_contain_text(flaw)


def test_a_dropped_statement_shows_its_discrepancies_side_by_side(page, console, shop):
    console.sign_in(shop)
    console.follow("Reconciliation")

    console.drop("november.csv", STATEMENT)
    page.get_by_label("Account in the books").fill("asset:bank")
    console.press("Reconcile")

    console.arrive("Reconciliation result")
    differing, missing = (
        page.get_by_role("article").filter(has_text=reason).locator(".half")
        for reason in ("Amounts differ", "Not in the books")
    )
    expect(differing).to_contain_text(["45.00 USD", "54.00 USD"])
    expect(missing).to_contain_text(["Nothing", "−15.00 USD"])
    expect(page.get_by_role("article")).to_have_count(2)
    assert b"sale-1" in console.download("Download the full report")[1]


def test_a_statement_that_names_no_currency_can_be_given_one(page, console, live):
    console.sign_in(live)
    console.open("reconciliation")

    console.drop("bare.csv", b"Date,Amount\n2025-11-17,199.99\n")
    expect(console.alert).to_contain_text("currency")
    page.get_by_label("Currency").fill("EUR")
    console.press("Read it again")

    expect(page.locator(".facts")).to_contain_text("EUR")


def test_amounts_are_exact_and_have_their_currencys_decimals(console, live):
    for cents, currency in ((10**23 + 1, "ETH"), (2**53 + 1, "USD"), (500, "JPY"), (5, "KWD")):
        live.transfer(f"a:{currency}", f"b:{currency}", cents, currency, journal_id=currency)
    deal = funded(live, Decimal("90071992547409.93"))
    console.sign_in(live)

    console.open("trial-balance")
    assert [row[3] for row in console.rows()[:4]] == [
        "100,000.000000000000000001 ETH Dr",
        "500 JPY Dr",
        "0.005 KWD Dr",
        "90,071,992,547,409.93 USD Dr",
    ]
    console.open("contracts")
    assert console.rows()[0][-1] == "90,071,992,547,409.93 USD"
    for page, id_ in (("contracts", deal.id), ("accounts", "b:USD"), ("journals", "USD")):
        console.open(page, id_)
        expect(console.main).to_contain_text("90,071,992,547,409.93 USD")
    expect(console.verdict).to_have_text("Verified in this browser")


def test_a_long_list_goes_on_with_its_running_balance(page, console, live):
    many = [line for _ in range(250) for line in lines("asset:till", "revenue:sales", 100)]
    for number in range(3):
        assert live.post("/ledger/post", {"journal_id": f"day-{number}", "entries": many}).ok
    console.sign_in(live)

    console.open("accounts", "asset:till")
    expect(console.main).to_contain_text("These are the first 500 postings")
    console.press("Show more")

    expect(page.locator("tbody tr")).to_have_count(750)
    expect(page.locator("tbody tr").last).to_contain_text("750.00 USD")
    expect(page.get_by_role("button", name="Show more")).to_be_hidden()


def test_a_waiting_proof_is_read_approved_with_a_platform_key_and_settled(page, console, live):
    deal = task(live, "manual_review_v1", {})
    assert deal.judge({"rows": []}) == "HITL_REQUIRED"
    platform = live.as_("platform").secret
    console.sign_in(live)
    console.follow("Review queue")
    console.follow(deal.id)
    expect(page.locator("pre")).to_contain_text('"rows": []')

    page.get_by_label("Reason").fill("Read it")
    page.get_by_label("Platform key").fill(live.secret)
    console.press("Approve")
    expect(console.alert).to_contain_text("platform")
    page.get_by_label("Platform key").fill(platform)
    page.keyboard.press("Enter")
    assert deal.read()["reviewStatus"] == "HITL_REQUIRED"
    console.press("Approve")
    console.press("Release the escrow")

    assert console.download("Download the PDF")[1].startswith(b"%PDF")
    assert deal.state == "FUNDS_RELEASED"
    assert platform not in page.evaluate("JSON.stringify([sessionStorage, localStorage])")


def test_a_proof_and_an_export_are_made_and_fetched(page, console, shop):
    console.sign_in(shop.as_("auditor"))

    console.follow("Proofs")
    console.press("Make a proof")
    expect(console.verdict).to_have_text("Verified in this browser")
    assert console.rows() == [["USD", "244.99 USD", "244.99 USD"]]

    console.follow("Exports")
    expect(page.get_by_label("Personal data")).to_have_count(0)
    console.press("Export")
    name, content = console.download("Events")
    assert (name.endswith(".jsonl.gz"), b"sale-1" in gzip.decompress(content)) == (True, True)

    console.follow("Reconciliation")
    expect(page.locator(".drop")).to_have_count(0)


def test_a_wrong_key_is_refused_and_signing_out_forgets_the_right_one(page, console, live):
    page.goto(f"{console.url}/console#/invoices")
    for key, words in (
        ("cf_0", "unknown"),
        ("clé ✓", "not a key"),
        (live.as_("platform").secret, "role"),
    ):
        page.get_by_label("API key").fill(key)
        console.press("Sign in")
        expect(console.alert).to_contain_text(words)

    page.get_by_label("API key").fill(f" {live.secret} ")
    console.press("Sign in")
    console.arrive("Invoices")
    page.reload()
    console.arrive("Invoices")
    console.press("Sign out")
    page.reload()
    console.arrive("Sign in")


def test_every_page_says_when_it_is_empty_or_cannot_be_loaded(page, console, live):
    console.sign_in(live)
    for name in page.locator("nav a[href^='#']").all_inner_texts():
        console.follow(name)
        expect(page.locator(".empty")).to_be_visible()

    console.open("journals", "no/such?journal")
    expect(console.alert).to_contain_text("no/such?journal")
    console.follow("Go to Journals", "Journals")

    page.route("**/invoices", lambda route: route.abort(), times=1)
    console.open("invoices")
    expect(console.alert).to_contain_text("The ledger did not answer")
    console.press("Try again")
    console.arrive("Invoices")

    page.route("**/journals", lambda route: route.fulfill(status=204))
    console.open("journals")
    expect(console.alert).to_contain_text("too large to show")

    revoked = {"ok": False, "error": {"code": "UNAUTHENTICATED", "message": "it was revoked"}}
    page.route("**/proofs", lambda route: route.fulfill(status=401, json=revoked))
    console.follow("Proofs", "Sign in")
    expect(console.alert).to_have_text("It was revoked.")


def test_the_keyboard_alone_folds_the_tree_and_opens_an_account(page, console, shop):
    console.sign_in(shop)

    for key in ("Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    assert [row[0] for row in console.rows()] == ["asset", "revenue", "sales"]
    for key in ("Tab", "Tab", "Enter"):
        page.keyboard.press(key)

    console.arrive("revenue:sales")
    expect(page.get_by_role("heading", level=1)).to_be_focused()


def test_a_period_that_ends_before_it_starts_is_refused_in_its_form(page, console, shop):
    console.sign_in(shop)
    console.open("journals")

    page.get_by_label("From").fill("2025-11-19")
    page.get_by_label("To", exact=True).fill("2025-11-18")
    console.press("Show")
    expect(page.locator("input[name=to]:invalid")).to_be_focused()

    page.get_by_label("From").fill("2025-11-17")
    console.press("Show")
    expect(page.locator("tbody tr")).to_have_count(1)


def test_waiting_for_an_export_keeps_the_keyboards_place(page, console, live):
    export = {"requested_at": "2025-11-17T09:00:00Z", "pii_included": False}
    listed = [
        {**export, "export_id": "exp_1", "status": "completed"},
        {**export, "export_id": "exp_2", "status": "running"},
    ]
    page.route("**/exports?*", lambda route: route.fulfill(json={"exports": listed}))
    console.sign_in(live)
    console.open("exports")
    button = page.get_by_role("button", name="Manifest")
    button.focus()

    for _ in range(2):
        page.wait_for_event("request")
    expect(button).to_be_focused()

    listed[1]["status"] = "completed"
    expect(button).to_have_count(2)


@pytest.mark.parametrize("path", ["/console", "/verifier"])
def test_a_file_that_misses_the_drop_zone_does_not_replace_the_page(page, console, path):
    page.goto(console.url + path)

    assert page.evaluate("""() => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([], "receipt.json"));
        return !dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
    }""")
