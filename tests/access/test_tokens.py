"""Tokens of an identity provider that runs on loopback."""

import base64
import hmac
import json
import subprocess
import sys
import time
from dataclasses import replace

import pytest
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from counterfoil.outside import oidc
from counterfoil.service import tenants
from tests.support.client import journal
from tests.support.listeners import IdentityProvider, signing_key
from tests.support.marks import local_only
from tests.support.processes import Server, counterfoil

REFUSED = (401, "NOT_AUTHORIZED")
DOWN = (503, "UNAVAILABLE")


@pytest.fixture
def provider(ledger):
    with IdentityProvider() as running:
        configure(ledger, oidc_issuer=running.url, oidc_audience=running.audience)
        yield running


def configure(ledger, **settings):
    ledger.settings = replace(ledger.settings, **settings)


def bearing(token):
    return {"auth": False, "headers": {"Authorization": f"Bearer {token}"}}


def read(api, token):
    return api.get("/accounts", **bearing(token))


def role_of(api, token):
    """The strongest role whose routes let the token in."""
    probes = {
        "operator": api.get("/webhooks", **bearing(token)),
        "service": api.post("/ledger/post", {}, **bearing(token)),
        "auditor": read(api, token),
    }
    return next((role for role, got in probes.items() if got.status not in (401, 403)), None)


def by_hand(header, claims, sign=lambda message: b""):
    def part(content):
        return base64.urlsafe_b64encode(content).rstrip(b"=")

    message = b".".join(part(json.dumps(value).encode()) for value in (header, claims))
    return (message + b"." + part(sign(message))).decode()


def test_a_token_posts_and_the_event_names_its_subject_and_not_its_email(api, provider):
    assert api.post("/ledger/post", journal(), **bearing(provider.token())).ok

    event = api.events()[-1]
    assert (event.event_type, event.actor_id) == ("ledger.post", "user-17")
    assert "example.com" not in json.dumps(event.to_json())


@local_only
def test_a_token_works_on_the_other_two_apis(api, provider):
    token = provider.token()

    assert api.get("/billing/users", **bearing(token)).ok
    assert api.get("/api/v1/ledger/contracts", headers={"x-ledger-api-key": token}).ok


@local_only
def test_unfit_tokens_are_refused_with_their_cause_and_write_nothing(api, provider):
    now, token, header = int(time.time()), provider.token, {"kid": "rsa-1"}
    public = signing_key("rsa-1")[0].public_key()
    pem = public.public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)
    unfit = [
        ("expired", token(exp=now - 600)),
        ("expired", token(exp=now - 1)),
        ("not valid yet", token(nbf=now + 600)),
        ("another audience", token(aud="other")),
        ("another issuer", token(iss=f"{provider.url}/other")),
        ("asymmetric", by_hand(header | {"alg": "none"}, provider.claims())),
        (
            "asymmetric",
            by_hand(
                header | {"alg": "HS256"},
                provider.claims(),
                lambda message: hmac.digest(pem, message, "sha256"),
            ),
        ),
        ("no such key", token("rsa-2")),
        ("signature is wrong", token(signed_with="rsa-2")),
        ("cannot be read", token(signed_with="ec-1")),
        ("second factor", token(amr=["pwd"])),
        ("second factor", token(amr=None)),
        ("second factor", token(amr="no-mfa", roles=["SuperAdmin", "ReadOnlyAuditor"])),
        ("lacks one of", token(exp=None)),
        ("lacks one of", token(sub=None)),
        ("lacks one of", token(aud=None)),
        ("cannot be read", token(exp=[])),
        ("cannot be read", token(exp=float("inf"))),
        ("sub is not", token(sub="line\nbreak")),
        ("tenant id", token(tenant=None)),
        ("tenant id", token(tenant=["acme"])),
        ("tenant id", token(tenant="_system")),
        ("does not exist", token(tenant="nobody")),
        ("asymmetric", by_hand({"alg": ["RS256"]}, {})),
        ("cannot be read", by_hand({"alg": "RS256", "kid": 7}, {})),
        ("cannot be read", by_hand([], {})),
        ("cannot be read", "a.b.c"),
        ("cannot be read", ".."),
    ]

    with api.writing_nothing():
        for cause, sent in unfit:
            answer = api.post("/ledger/post", journal(), **bearing(sent))
            assert (answer.refusal, cause in answer.message) == (REFUSED, True), (cause, answer)


@local_only
def test_the_providers_roles_and_scopes_map_to_ours(api, provider):
    cases = [
        ("auditor", {"roles": ["ReadOnlyAuditor"], "amr": None}),
        ("auditor", {"roles": "SecurityEngineer", "amr": None}),
        ("service", {"roles": None, "amr": None, "scope": "openid ledger:write"}),
        ("service", {"roles": ["ReadOnlyAuditor"], "scp": ["ledger:write"]}),
        ("operator", {"roles": ["ReadOnlyAuditor", "FinanceLead"], "amr": ["mfa"]}),
        ("operator", {"roles": ["SuperAdmin"], "amr": ["hwk"]}),
        (None, {"roles": ["operator", "platform", {}]}),
        (None, {"roles": None, "scope": "SuperAdmin"}),
    ]

    assert [role_of(api, provider.token(**claims)) for _, claims in cases] == [r for r, _ in cases]
    assert read(api, provider.token(roles=[])).status == 403


@local_only
def test_the_claims_names_and_the_role_map_are_settings(api, provider):
    configure(
        api.ledger,
        oidc_tenant_claim="https://example.com/tenant",
        oidc_roles_claim="realm_access.roles",
        oidc_role_map="Book keeper=service, scope:books=auditor",
    )
    claims = {"tenant": None, "https://example.com/tenant": "acme"}

    def role(*roles, **more):
        return role_of(api, provider.token(**claims, **more, realm_access={"roles": roles}))

    assert (role("Book keeper"), role(scope="books"), role("SuperAdmin")) == (
        "service",
        "auditor",
        None,
    )


@local_only
@pytest.mark.parametrize("kid", ["rsa-2", "ec-1", "ed-1"])
def test_a_rotated_key_is_accepted_at_once_and_the_withdrawn_one_no_longer(api, provider, kid):
    assert read(api, provider.token()).ok

    provider.published = [kid]

    assert read(api, provider.token(kid)).ok
    assert read(api, provider.token()).refusal == REFUSED


@local_only
def test_keys_are_fetched_once_and_a_withdrawn_one_lapses(api, provider, clock):
    assert all(read(api, provider.token()).ok for _ in range(5))
    assert len(provider.requests) == 2

    provider.published = []
    clock.advance(seconds=oidc.KEEP_KEYS_SECONDS)

    assert read(api, provider.token()).refusal == REFUSED


@local_only
def test_unknown_key_ids_do_not_hammer_the_provider(api, provider, clock, monkeypatch):
    monkeypatch.setattr(oidc, "PAUSE_SECONDS", 100)
    tokens = [provider.token(f"made-up-{n}", signed_with="ec-1") for n in range(50)]

    assert {read(api, token).refusal for token in tokens} == {REFUSED}
    assert [request.path for request in provider.requests].count("/keys") == 2

    provider.published.append("ed-1")
    clock.advance(seconds=100)
    assert read(api, provider.token("ed-1")).ok


@local_only
@pytest.mark.parametrize(
    "broken", [(500, b"{}"), (302, b""), (200, b"<html>"), (200, b"[]"), (200, b'{"issuer": 1}')]
)
def test_a_provider_that_is_down_gives_503_and_is_left_in_peace(
    api, provider, clock, broken, monkeypatch
):
    monkeypatch.setattr(oidc, "PAUSE_SECONDS", 100)
    provider.broken = broken

    assert {read(api, provider.token()).refusal for _ in range(10)} == {DOWN}
    assert len(provider.requests) == 1
    assert api.get("/accounts").ok

    provider.broken = None
    clock.advance(seconds=100)
    assert read(api, provider.token()).ok


@local_only
def test_an_outage_does_not_prolong_the_trust_in_cached_keys(api, provider, clock):
    assert read(api, provider.token()).ok
    provider.__exit__()

    assert read(api, provider.token("rsa-2")).refusal == DOWN
    assert read(api, provider.token()).ok
    clock.advance(seconds=oidc.KEEP_KEYS_SECONDS)
    assert read(api, provider.token()).refusal == DOWN


@local_only
def test_a_tenant_that_is_being_restored_takes_no_token(api, provider):
    api.books.keep(tenants.RESTORING(tenants.Restoring("later", "0" * 64)))

    answer = api.post("/ledger/post", journal(), **bearing(provider.token(tenant="later")))

    assert answer.refusal == REFUSED
    assert api.ledger.backend.store.head("later", 0) is None


@local_only
def test_a_token_signs_off_unless_it_lacks_a_second_factor_or_is_the_same_subject(api, provider):
    body = {"journal_id": api.transfer(), "reason": "the shop lost it"}

    def resend(**claims):
        sent = body | {"signoff": provider.token(**claims)}
        return api.post("/admin/resend-journal", sent, key="k", **bearing(provider.token()))

    assert resend(jti="another token").status == 403
    assert resend(sub="user-18", amr=["pwd"]).status == 403
    assert resend(sub="user-18").ok["signed_off_by"] == "user-18"
    assert resend(sub="user-18", jti="a fresh token").replayed


@local_only
def test_without_an_audience_no_token_is_accepted_and_keys_still_work(api, provider):
    configure(api.ledger, oidc_audience="")

    assert read(api, provider.token(aud="")).refusal == DOWN
    assert api.get("/accounts").ok


@local_only
@pytest.mark.parametrize(
    ("settings", "named"),
    [
        ({"oidc_issuer": "http://id.example.com"}, "only on loopback"),
        ({"oidc_issuer": "id.example.com"}, "COUNTERFOIL_OIDC_ISSUER is wrong"),
        ({"oidc_role_map": "Boss=platform"}, "COUNTERFOIL_OIDC_ROLE_MAP is wrong"),
    ],
)
def test_a_wrong_setting_is_named(ledger, provider, settings, named):
    with pytest.raises(ValueError, match=named):
        replace(ledger.settings, **settings).claim_rules()


def test_the_real_server_takes_its_provider_from_the_environment(folder, monkeypatch):
    with IdentityProvider() as provider:
        monkeypatch.setenv("COUNTERFOIL_OIDC_ISSUER", provider.url)
        server = Server(folder, workers=1, environment={"COUNTERFOIL_OIDC_AUDIENCE": "counterfoil"})
        half_set = counterfoil("serve", "--data", folder, "--port", server.port)
        with server:
            assert read(server.client("acme"), provider.token()).ok

    assert half_set.returncode == 1
    assert "needs COUNTERFOIL_OIDC_AUDIENCE" in half_set.stderr


def test_pyjwt_is_not_loaded_before_a_token_arrives():
    code = "import sys, counterfoil.api.resolver; print({'jwt', 'cryptography'} & set(sys.modules))"

    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"
