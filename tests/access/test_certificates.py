"""Client certificates: in real TLS handshakes, and as API Gateway reports them."""

import json
import os
import signal
from urllib.parse import quote

import httpx
import pytest

from counterfoil.api import catalog
from counterfoil.api.resolver import Api
from counterfoil.domain.errors import Refused
from counterfoil.domain.roles import Role
from counterfoil.service import keys
from counterfoil.service.changes import Call
from tests.support.certificates import Authority
from tests.support.client import escaped, journal
from tests.support.marks import local_only
from tests.support.processes import Server, counterfoil, race


class TlsServer(Server):
    def __init__(self, folder, authority, *arguments):
        own = authority.issue("server")
        super().__init__(folder, "--tls-cert", own.certificate, "--tls-key", own.key, *arguments)
        self.authority = authority
        self.url = self.url.replace("http:", "https:")
        self.http = self.presenting(None)

    def presenting(self, issued):
        context = self.authority.client_context(issued)
        return httpx.Client(base_url=self.url, verify=context, timeout=60, trust_env=False)

    def register(self, issued, role=Role.SERVICE):
        return keys.register(self.client().ledger, Call("acme"), issued.pem, role)


@pytest.fixture(scope="module")
def authority(tmp_path_factory):
    return Authority(tmp_path_factory.mktemp("certificates"), "ours")


@pytest.fixture(scope="module")
def secure(tmp_path_factory, authority):
    folder = tmp_path_factory.mktemp("tls") / "data"
    with TlsServer(folder, authority, "--client-ca", authority.certificate) as running:
        yield running


def test_a_certificate_registered_by_command_acts_as_a_key_does(secure, authority):
    issued, where = authority.issue("shop"), ("--data", secure.folder, "--tenant", "shop")
    arguments = ("--role", "service", "--name", "service:shop", "--certificate", issued.certificate)
    key_id = counterfoil("keys", "create", *where, *arguments).stdout.strip()

    with secure.presenting(issued) as http:
        assert http.post("/ledger/post", json=journal()).status_code == 200
        assert http.get("/api/v1/ledger/contracts").status_code == 200
        assert http.get("/billing/users").status_code == 200
        assert http.get("/webhooks").status_code == 403
        _, made, posted = http.get("/audit/events").json()["events"]

    assert (made["event_type"], posted["actor_id"]) == ("key.create", "service:shop")
    assert made["payload"]["data"]["facts"] == {
        "key_id": key_id,
        "role": "service",
        "name": "service:shop",
        "fingerprint": issued.fingerprint,
    }


def test_an_unregistered_certificate_is_refused(secure, authority):
    with secure.presenting(authority.issue("stranger")) as http:
        answer = http.get("/accounts")

    assert answer.status_code == 401
    assert "not registered" in answer.json()["error"]["message"]


def test_an_expired_certificate_and_another_authoritys_fail_the_handshake_though_registered(
    secure, authority, tmp_path
):
    for issued in (authority.issue("old", days=-1), Authority(tmp_path, "theirs").issue("shop")):
        secure.register(issued)
        with secure.presenting(issued) as http, pytest.raises(httpx.TransportError):
            http.get("/accounts")


def test_no_header_can_stand_for_a_certificate(secure, authority):
    issued = authority.issue("named")
    secure.register(issued)
    names = ["X-Client-Cert", "SSL_CLIENT_CERT", "X-Amzn-Mtls-Clientcert", "gunicorn.socket"]

    for text in (quote(issued.pem), issued.pem.replace("\n", ""), issued.fingerprint):
        assert secure.http.get("/accounts", headers=dict.fromkeys(names, text)).status_code == 401
        bearer = {"Authorization": f"Bearer {text}"}
        assert secure.http.get("/accounts", headers=bearer).status_code == 401


def test_a_key_in_a_header_decides_and_another_sites_page_gets_nothing(secure, authority):
    issued = authority.issue("operator")
    secure.register(issued, Role.OPERATOR)
    auditor = secure.client(role="auditor").credentials("/")

    with secure.presenting(issued) as http:
        statuses = [
            http.get("/webhooks", headers=headers).status_code
            for headers in (
                {},
                auditor,
                {"Authorization": "Bearer wrong"},
                {"Sec-Fetch-Site": "cross-site"},
            )
        ]

    assert statuses == [200, 403, 401, 401]


def test_clients_that_share_a_worker_each_get_their_own_books(secure):
    clients = [secure.client() for _ in range(8)]

    race(8, lambda n: [clients[n].transfer(cents=n + 1) for _ in range(10)])

    assert [client.balance("asset:cash") for client in clients] == [10 * n for n in range(1, 9)]


def test_odd_ids_and_large_bodies_fare_as_they_do_without_tls(secure):
    api = secure.client()
    for id_ in ("INV/2025/001", "%2F+?😀 #7", "/a/../b"):
        api.transfer(journal_id=id_)
        assert api.get(f"/ledger/{escaped(id_)}").ok["journal"]["journal_id"] == id_
    assert api.post("/ledger/post", b" " * 8_000_000).refusal == (413, "PAYLOAD_TOO_LARGE")


def test_health_reports_mtls_only_where_certificates_are_asked_for(
    secure, folder, authority, monkeypatch
):
    monkeypatch.setenv("COUNTERFOIL_MTLS", "1")

    with TlsServer(folder, authority) as tls_only:
        assert tls_only.http.get("/health").json()["mTLS"] is False

    assert secure.http.get("/health").json()["mTLS"] is True


def test_ctrl_c_stops_it_cleanly_and_its_workers_do_not_outlive_a_kill(folder, authority):
    with TlsServer(folder, authority) as server:
        os.killpg(server.process.pid, signal.SIGINT)
        assert server.process.wait(60) == 0
        assert "ERROR" not in server.log.read_text()

        server.start().kill()
        with pytest.raises(httpx.TransportError):
            server.http.get("/health")


def test_a_mistake_in_the_files_gets_its_cause(folder, authority):
    one, other = authority.issue("one"), authority.issue("other")
    mistakes = {
        "both --tls-cert": ("serve", "--client-ca", authority.certificate),
        "unencrypted key": ("serve", "--tls-cert", one.certificate, "--tls-key", other.key),
        "certificate in": ("keys", "create", "--role", "platform", "--certificate", one.key),
    }

    for cause, command in mistakes.items():
        port = ("--port", Server(folder).port) if command[0] == "serve" else ()
        run = counterfoil(*command, *port, "--data", folder)
        assert run.returncode
        assert cause in " ".join(run.stderr.replace("│", "").split())
        assert "Traceback" not in run.stderr


def through_api_gateway(handler, pem):
    event = {
        "version": "2.0",
        "rawPath": "/accounts",
        "rawQueryString": "",
        "headers": {},
        "requestContext": {
            "authentication": {"clientCert": {"clientCertPem": pem, "subjectDN": "CN=shop"}},
            "http": {"method": "GET", "path": "/accounts"},
            "requestId": "1",
            "stage": "$default",
        },
    }
    answer = handler(event)
    return answer["statusCode"], json.loads(answer["body"])["ok"]


def test_a_certificate_that_api_gateway_reports_works_until_it_is_revoked(ledger, clock, authority):
    handler, issued = Api(ledger, catalog.groups()), authority.issue("aws")
    key_id = keys.register(ledger, Call("acme"), issued.pem, Role.AUDITOR)
    assert through_api_gateway(handler, issued.pem) == (200, True)
    assert through_api_gateway(handler, authority.issue("x").pem + issued.pem) == (401, False)

    keys.revoke(ledger, "security", key_id)
    clock.advance(seconds=60)

    assert through_api_gateway(handler, issued.pem) == (401, False)


@local_only
def test_a_certificate_belongs_to_one_tenant_and_is_registered_once(ledger, authority):
    pem = authority.issue("twice").pem
    keys.register(ledger, Call("acme"), pem, Role.AUDITOR)

    with pytest.raises(Refused, match="registered already"):
        keys.register(ledger, Call("other"), pem, Role.OPERATOR)
    assert ledger.backend.store.head("other", 0) is None
