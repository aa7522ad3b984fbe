"""The product as a newcomer gets it: from a clone, a wheel or a git address."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import httpx
import pytest

from counterfoil.web import pages
from tests.support.processes import START_SECONDS, Server, free_port
from tests.tours import invoices

ROOT = Path(__file__).parents[1]


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def clone(tmp_path_factory, program):
    """A repository of the files as they are now, committed or not."""
    git, folder = program("git"), tmp_path_factory.mktemp("clone")
    if not (ROOT / ".git").exists():
        pytest.skip("this is not a git checkout")
    listed = run(git, "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT)
    for name in listed.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, folder / name)
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.com")
    for step in (["init"], ["add", "."], [*identity, "commit", "--no-verify", "-m", "Copy"]):
        run(git, *step, cwd=folder)
    return folder


def test_make_run_prints_a_request_that_works_when_pasted(clone, program, tmp_path):
    port, printed = free_port(), tmp_path / "printed"
    url, deadline = f"http://127.0.0.1:{port}", time.monotonic() + 10 * START_SECONDS
    with printed.open("w") as output:
        command = [program("make"), "run", f"PORT={port}"]
        make = subprocess.Popen(
            command, cwd=clone, stdout=output, stderr=output, start_new_session=True
        )
    try:
        while make.poll() is None and time.monotonic() < deadline and not _answers(url):
            time.sleep(0.5)
        assert _answers(url), printed.read_text()
        pasted = re.search(r"^  curl (.*)", printed.read_text(), re.MULTILINE)[1]
        assert '"ok":true' in run(program("curl"), "--noproxy", "*", *shlex.split(pasted))
    finally:
        os.killpg(make.pid, signal.SIGTERM)
        make.wait(60)

    run(clone / ".venv/bin/counterfoil", "verify", "--data", "data", cwd=clone)


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_an_installed_package_works_outside_the_checkout(clone, tmp_path, source):
    run(sys.executable, "-m", "venv", tmp_path / "venv")
    pip, command = tmp_path / "venv/bin/pip", tmp_path / "venv/bin/counterfoil"
    if source == "wheel":
        run(pip, "wheel", "--no-deps", "--wheel-dir", tmp_path, clone)
        run(pip, "install", "--no-compile", *tmp_path.glob("*.whl"))
    else:
        run(pip, "install", "--no-compile", f"git+{clone.as_uri()}")

    class Installed(Server):
        def command(self):
            return [command, *super().command()[3:]]

    run(command, "demo", "--data", "books", cwd=tmp_path)
    with Installed(tmp_path / "books", workers=1) as server:
        api = server.client(role="operator")
        invoices.tour(api)
        for page in ("/console", "/verifier", "/docs"):
            html = server.http.get(page, headers={"Accept": "text/html"}).raise_for_status()
            parts = re.findall(r'(?:src|href)="([^"]+\.(?:js|css))"', html.text)
            assert parts, page
            assert all(server.http.get(html.url.join(part)).is_success for part in parts), page
        for path in ("/openapi/finance.json", *(f"/assets/{name}" for name in pages.assets())):
            assert server.http.get(path).is_success, path
    run(command, "verify", "--data", "books", cwd=tmp_path)


def _answers(url):
    try:
        return httpx.get(f"{url}/health", trust_env=False).is_success
    except httpx.TransportError:
        return False
