import re

import pytest

from counterfoil.web import pages
from tests.support.marks import local_only

pytestmark = local_only


@pytest.mark.parametrize("path", ["/console", "/verifier?contractId=<b>"])
def test_a_page_is_served_under_a_strict_policy(api, path):
    page = api.get(path, headers={"Accept": "text/html"}, auth=False)

    policy = dict(
        rule.split(" ", 1) for rule in page.headers["Content-Security-Policy"].split("; ")
    )
    assert page.headers["Content-Type"] == "text/html; charset=utf-8"
    assert policy.pop("require-trusted-types-for") == "'script'"
    assert policy["default-src"] == policy["frame-ancestors"] == "'none'"
    assert set(policy.values()) == {"'none'", "'self'"}
    for name in re.findall(r'"assets/([^"]+)"', page.content.decode()):
        assert name in pages.assets()


@pytest.mark.parametrize("name", ["none.js", "console.html", "ui", "..%2Fpages.py", "%2Fui/dom.js"])
def test_only_the_files_that_pages_load_are_served(api, name):
    assert api.get(f"/assets/{name}", auth=False).status == 404


def test_a_key_can_ask_whose_it_is(api):
    me = api.as_("auditor", name="year-end").get("/me").ok

    assert me == {"ok": True, "tenant": "acme", "actor_id": "year-end", "role": "auditor"}
    assert api.get("/me", auth=False).status == 401


def test_currencies_come_with_their_decimals(api):
    listed = api.get("/currencies", auth=False).ok["currencies"]

    decimals = {each["currency"]: each["decimals"] for each in listed}
    assert [decimals[code] for code in ("JPY", "USD", "KWD", "BTC", "ETH")] == [0, 2, 3, 8, 18]
