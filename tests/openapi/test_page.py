import pytest
from playwright.sync_api import expect, sync_playwright

# Were the page to ask for another host, the test would see the request, but it would not leave.
ISOLATED = ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"]


@pytest.fixture
def page(program):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program("chromium"), args=ISOLATED)
        page = browser.new_page(viewport={"width": 1400, "height": 900})
        page.set_default_timeout(120_000)
        yield page


def test_the_reference_can_be_read_and_searched_without_a_request_to_another_host(page, server):
    asked, complaints = [], []
    page.on("request", lambda request: asked.append(request.url.removeprefix("blob:")))
    page.on("pageerror", complaints.append)
    page.on("console", lambda line: line.type == "error" and complaints.append(line.text))

    page.goto(f"{server.url}/docs")
    page.get_by_role("heading", name="Counterfoil finance API").wait_for()
    expect(page.locator(".redoc-json").first).to_contain_text("top-up-1001")
    expect(page.get_by_role("link", name="YAML")).to_have_attribute("href", "/openapi/finance.yaml")

    page.get_by_role("link", name="Settlement", exact=True).click()
    page.get_by_role("heading", name="Counterfoil settlement API").wait_for()
    page.get_by_label("Search").fill("arbitration")
    page.locator("[data-role='search:results']").get_by_text("Freeze what is left").wait_for()

    assert f"{server.url}/openapi/settlement.json" in asked
    assert [url for url in asked if not url.startswith(f"{server.url}/")] == []
    assert complaints == []
