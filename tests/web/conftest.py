import json
import subprocess
from pathlib import Path

import pytest
from playwright.sync_api import expect, sync_playwright

import counterfoil.web
from tests.support.console import Console

STATIC = Path(counterfoil.web.__file__).with_name("static")

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser(program):
    # Not for the whole run: while Playwright's loop is open, no other can start.
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program("chromium"))


@pytest.fixture
def page(browser):
    """A script's error, a dialog or a breach of the page's policy fails the test."""
    page, complaints = browser.new_page(), []
    page.on("pageerror", lambda error: complaints.append(error))
    page.on("dialog", lambda dialog: complaints.append(dialog.message) or dialog.dismiss())
    page.on("console", lambda line: "Policy" in line.text and complaints.append(line.text))
    yield page
    page.context.close()
    assert complaints == []


@pytest.fixture
def console(page, server):
    return Console(page, server.url)


@pytest.fixture
def in_node(program):
    """Calls a JavaScript function of each input, with some modules' exports in scope."""

    def run(imports, function, inputs):
        script = "".join(
            f"import {{ {names} }} from {json.dumps((STATIC / module).as_uri())};"
            for module, names in imports.items()
        )
        script += f"""
            globalThis.crypto ??= (await import("node:crypto")).webcrypto;
            const inputs = JSON.parse((await import("node:fs")).readFileSync(0, "utf8"));
            console.log(JSON.stringify(await Promise.all(inputs.map({function}))));"""
        command = [program("node"), "--input-type=module", "-e", script]
        done = subprocess.run(command, input=json.dumps(inputs), capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return json.loads(done.stdout)

    return run
