"""Using the console and the verifier as a person does."""

import re

from playwright.sync_api import expect

from tests.support.client import escaped

_CARRY = """([name, bytes]) => {
    const carried = new DataTransfer();
    carried.items.add(new File([new Uint8Array(bytes)], name));
    return carried;
}"""
_GO = """(address) => {
    history.pushState(null, "", address);
    dispatchEvent(new Event("hashchange"));
}"""
_CELLS = """(rows) => rows.map((row) =>
    [...row.cells].filter((cell) => cell.checkVisibility()).map((cell) => cell.innerText))"""


class Console:
    def __init__(self, page, url):
        self.page, self.url, self.main = page, url, page.locator("main")

    def sign_in(self, client):
        self.page.goto(f"{self.url}/console")
        self.page.get_by_label("API key").fill(client.secret)
        self.page.keyboard.press("Enter")
        self.arrive("Accounts")

    def arrive(self, title=None):
        """Wait until the page has all its parts."""
        heading = self.page.get_by_role("heading", level=1)
        expect(heading).to_have_text(title or re.compile("."))
        expect(self.page.locator(".loading")).to_have_count(0)

    def open(self, name, id_=None, query=""):
        address = f"#/{name}/{escaped(id_)}" if id_ else f"#/{name}"
        self.page.evaluate(_GO, address + query)
        self.arrive()

    def follow(self, text, title=None):
        self.page.get_by_role("link", name=text, exact=True).first.click()
        self.arrive(title or text)

    def press(self, text):
        self.page.get_by_role("button", name=text, exact=True).click()

    def download(self, text):
        with self.page.expect_download() as started:
            self.press(text)
        return started.value.suggested_filename, started.value.path().read_bytes()

    def rows(self):
        """The text of each table row's visible cells."""
        found = self.page.locator("tbody tr, tfoot tr").evaluate_all(_CELLS)
        return [[" ".join(text.split()) for text in row] for row in found]

    def drop(self, name, content):
        carried = self.page.evaluate_handle(_CARRY, [name, list(content)])
        self.page.locator(".drop").dispatch_event("drop", {"dataTransfer": carried})

    @property
    def verdict(self):
        return self.page.locator(".verdict h2")

    @property
    def alert(self):
        return self.page.get_by_role("alert")
