"""What the handlers add on Lambda: metrics, logs, and the gateway's own way with paths."""

import json
from dataclasses import asdict

import httpx
import pytest

from counterfoil.api.finance import journals
from counterfoil.aws.functions import BackgroundFunction, HttpFunction
from counterfoil.local.gateway import Gateway
from tests.support.client import Client, escaped, journal
from tests.support.template import resources_of


@pytest.fixture(autouse=True)
def environment(monkeypatch, ministack, ministack_resources):
    monkeypatch.setenv("AWS_ENDPOINT_URL", ministack.endpoint)
    for name, value in (asdict(ministack_resources) | {"stack": "books"}).items():
        monkeypatch.setenv(f"COUNTERFOIL_{name.upper()}", value)


@pytest.fixture
def backend(ministack_backend):
    return ministack_backend


@pytest.fixture
def api(ledger):
    function = HttpFunction(journals.routes)

    def as_the_gateway_does(event):
        return function(event | {"rawPath": event["rawPath"].replace("%", "%25")}, None)

    transport = httpx.WSGITransport(Gateway(as_the_gateway_does))
    return Client(httpx.Client(transport=transport, base_url="http://127.0.0.1"), ledger)


def metrics(capsys):
    return [json.loads(line) for line in capsys.readouterr().out.splitlines() if '"_aws"' in line]


def test_each_commit_is_counted_once_where_the_alarms_look(api, capsys):
    journal_id = api.transfer()
    api.transfer()
    api.get(f"/ledger/{journal_id}")

    first, second = metrics(capsys)
    assert first["Commits"] == second["Commits"] == [1]
    (described,) = second["_aws"]["CloudWatchMetrics"]
    alarm = resources_of("AWS::CloudWatch::Alarm")["ConflictsAlarm"]
    assert described["Namespace"] == alarm["Namespace"]
    assert described["Dimensions"] == [[dimension["Name"] for dimension in alarm["Dimensions"]]]
    assert second["Stack"] == "books"


def test_a_signing_failure_is_counted(api, ministack, ministack_resources, capsys):
    ministack.clients.kms.disable_key(KeyId=ministack_resources.event_key)

    assert api.post("/ledger/post", journal()).refusal == (500, "SIGNING_FAILURE")
    assert [line["SigningFailures"] for line in metrics(capsys)] == [[1]]


@pytest.mark.parametrize("journal_id", ["100% of INV/7", "%25", "%2F"])
def test_an_id_with_a_percent_sign_reads_back(api, journal_id):
    api.transfer(journal_id=journal_id)

    assert api.get(f"/ledger/{escaped(journal_id)}").ok["journal"]["journal_id"] == journal_id


def test_background_work_that_fails_keeps_its_metrics_and_not_its_message(capsys):
    def work(ledger, event):
        ledger.meter("SealingLag", 2.5)
        raise ValueError(event["name"])

    with pytest.raises(RuntimeError) as raised:
        BackgroundFunction(work)({"name": "Ada Lovelace"}, None)

    assert "ValueError" in str(raised.value)
    assert "Ada" not in str(raised.value)
    (line,) = metrics(capsys)
    assert line["_aws"]["CloudWatchMetrics"][0]["Metrics"] == [
        {"Name": "SealingLag", "Unit": "Seconds"}
    ]
