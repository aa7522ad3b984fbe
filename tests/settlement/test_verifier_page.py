import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.marks import local_only
from tests.support.settlement import funded


@pytest.fixture(scope="module")
def browser(program):
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program("chromium"))


@pytest.fixture
def page(browser, server):
    """The verifier. A script's error or a breach of the page's policy fails the test."""
    page, complaints = browser.new_page(), []
    page.on("pageerror", complaints.append)
    page.on("console", lambda line: "Policy" in line.text and complaints.append(line.text))
    page.goto(f"{server.url}/verifier")
    yield page
    page.close()
    assert complaints == []


def look_up(page, text, headline):
    page.get_by_label("Contract id").fill(text)
    page.get_by_role("button", name="Verify").click()
    expect(page.locator("#headline")).to_have_text(headline, timeout=60_000)


@local_only
def test_the_page_is_served_under_a_strict_policy(api):
    page = api.get("/verifier", contractId="<b>", headers={"Accept": "text/html"}, auth=False)

    policy = page.headers["Content-Security-Policy"]
    assert page.headers["Content-Type"] == "text/html; charset=utf-8"
    assert ("default-src 'none'" in policy, "unsafe" in policy) == (True, False)


def test_a_person_pastes_an_id_or_a_hash_and_sees_the_history(page, live):
    deal = funded(live)
    assert deal.release().ok
    audit_hash, sha256 = live.events()[-1].hash, deal.print().ok["data"]["sha256"]

    look_up(page, f" {deal.id.lower()} ", "Verified")
    expect(page.locator("#events .what")).to_have_text(
        ["Created", "Escrow funded", "Funds released"]
    )

    look_up(page, f"{audit_hash[:32]} {audit_hash[32:]}", "Verified")
    expect(page.locator("#events .what")).to_have_text(["Funds released"], timeout=60_000)
    expect(page.locator("#files")).to_have_text(sha256)


def test_markup_that_is_typed_stays_text(page):
    look_up(page, "<img src=x onerror=alert(1)>", "Not found")

    expect(page.locator("#summary")).to_contain_text("<img src=x onerror=alert(1)>")
    assert page.locator("img").count() == 0


def test_a_report_that_fails_marks_the_step(page, live):
    deal = funded(live)
    report = deal.public().json
    report["data"]["verified"] = False
    report["data"]["events"][1]["problems"] = ["it is not in the checkpoint's tree"]
    page.route("**/pipeline/verify?*", lambda route: route.fulfill(json=report))

    look_up(page, deal.id, "Not verified")

    expect(page.locator("#events .mark")).to_have_text(["✓ Verified", "✗ Failed"])
    expect(page.get_by_text("It is not in the checkpoint's tree.")).to_be_visible()
