"""On AWS a stored file is at another origin, from which the console's policy forbids a fetch."""

import gzip
from urllib.parse import urlsplit

import pytest

from counterfoil.background import runner
from counterfoil.service.ledger import Ledger
from tests.support.client import Client, in_process


@pytest.fixture
def api(ministack_backend):
    ledger = Ledger(ministack_backend)
    return Client(in_process(ledger), ledger)


def test_an_export_is_downloaded_straight_from_s3(page, console, api):
    api.transfer(journal_id="sale-1")
    path = f"/exports/{api.post('/exports/audit', {}).ok['export_id']}/download"
    runner.drain(api.ledger)
    assert api.get(path).status == 302

    def answer(route):
        asked = route.request
        got = api.http.request(asked.method, asked.url, headers=asked.headers)
        route.fulfill(status=got.status_code, headers=dict(got.headers), body=got.content)

    # The API over the emulated stack answers in the local server's place.
    page.route(f"{console.url}/**", answer)
    console.sign_in(api)
    console.follow("Exports")
    with page.expect_download() as started:
        console.press("Events")

    assert "X-Amz-Signature" in urlsplit(started.value.url).query
    assert b"sale-1" in gzip.decompress(started.value.path().read_bytes())
    console.arrive("Exports")
