"""Runs the examples of each page, top to bottom, against a server of the page's own.

`sh` and `python` blocks run. A `json` block straight after one is what it must print: fields may
be left out, "…" in a string stands for any text, and "…" as a list's last item for more items.
"""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.processes import Server

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]

_BLOCK = re.compile(r"^```(\w*)\n(.*?)^```\n(?:\s*```json\n(.*?)^```\n)?", re.DOTALL | re.MULTILINE)
_LINK = re.compile(r"\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)")


def examples(page):
    return [block for block in _BLOCK.findall(page.read_text()) if block[0] in ("sh", "python")]


def fits(shown, printed):
    if isinstance(shown, dict):
        return isinstance(printed, dict) and all(
            name in printed and fits(item, printed[name]) for name, item in shown.items()
        )
    if isinstance(shown, list):
        if shown[-1:] == ["…"] and isinstance(printed, list):
            shown, printed = shown[:-1], printed[: len(shown) - 1]
        same_length = isinstance(printed, list) and len(shown) == len(printed)
        return same_length and all(map(fits, shown, printed))
    if isinstance(shown, str) and "…" in shown:
        pattern = ".*".join(map(re.escape, shown.split("…")))
        return isinstance(printed, str) and bool(re.fullmatch(pattern, printed, re.DOTALL))
    return shown == printed and isinstance(shown, bool) == isinstance(printed, bool)


def documents(text):
    """The JSON values that were printed, one after another."""
    values, text = [], text.strip()
    while text:
        value, end = json.JSONDecoder().raw_decode(text)
        values.append(value)
        text = text[end:].lstrip()
    return values


def script(blocks, outputs):
    steps = ["set -e -o pipefail"]
    for number, (language, code, _) in enumerate(blocks):
        if language == "python":
            code = f"python - <<'END_OF_EXAMPLE'\n{code}END_OF_EXAMPLE\n"
        steps.append(f"echo 'example {number}' >&2\n{{\n{code}}} >'{outputs}/{number}'")
    return "\n".join(steps)


@pytest.mark.parametrize("page", [p for p in PAGES if examples(p)], ids=lambda page: page.stem)
def test_the_examples_run_and_print_what_is_shown(page, folder, tmp_path_factory, program):
    blocks, outputs = examples(page), tmp_path_factory.mktemp("outputs")
    for name in ("curl", "jq", "openssl", "node"):
        if any(re.search(rf"\b{name} ", code) for _, code, _ in blocks):
            program(name)

    with Server(folder, workers=1) as server:
        given = {
            "URL": server.url,
            "KEY": server.client("acme", "operator").secret,
            "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}",
            "NO_PROXY": "127.0.0.1",
            "no_proxy": "127.0.0.1",
        }
        run = subprocess.run(
            ["bash", "-c", script(blocks, outputs)],
            cwd=folder.parent,
            env=os.environ | given,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=600,
        )

    assert run.returncode == 0, run.stderr
    for number, (_, code, shown) in enumerate(blocks):
        printed = (outputs / str(number)).read_text(errors="replace")
        if shown:
            assert fits(documents(shown), documents(printed)), f"{code}\nprinted\n{printed}"
        else:
            assert not re.search(r'"(ok|success)": ?false|^\{"error"', printed), code + printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_every_link_leads_somewhere(page):
    for path, anchor in _LINK.findall(_BLOCK.sub("", page.read_text())):
        target = page.parent / path if path else page
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.MULTILINE)
            slugs = [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings]
            assert anchor in slugs, f"{path}#{anchor}"
