import json

import pytest

from counterfoil.api import bodies
from counterfoil.service import keys
from tests.support.client import journal, line
from tests.support.marks import local_only
from tests.support.verifying import assert_verifies

PATH = "/admin/resend-journal"


@pytest.fixture
def first(api):
    return api.as_("operator", name="lead")


@pytest.fixture
def second(api):
    return api.as_("operator", name="controller")


def asked(journal_id, second, **more):
    return {"journal_id": journal_id, "reason": "the shop lost it", "signoff": second.secret} | more


def test_a_resend_names_both_operators_and_moves_no_money(api, first, second):
    id_ = api.transfer()

    answer = first.post(PATH, asked(id_, second)).ok

    event = api.events()[-1]
    assert (event.event_type, event.actor_id) == ("admin.resend_journal", "lead")
    assert event.data["facts"] == {
        "journal_id": id_,
        "posted": False,
        "requested_by": "lead",
        "signed_off_by": "controller",
    }
    assert event.private["notes"] == {"reason": "the shop lost it"}
    assert "lost it" not in json.dumps(event.payload)
    assert answer["posted_at"] == api.get(f"/ledger/{id_}").ok["journal"]["posted_at"]
    assert api.balance("asset:cash") == 1999


def test_a_journal_that_never_arrived_is_posted_once(api, first, second):
    lost = journal()
    body = asked(lost["journal_id"], second, journal=lost)

    assert [first.post(PATH, body).ok["posted"] for _ in range(2)] == [True, False]
    assert api.post("/ledger/post", lost).replayed
    assert api.balance("asset:cash") == 1999
    assert_verifies(api)


@local_only
def test_an_unfit_signoff_is_403_and_writes_nothing(api, first, second):
    lost, revoked = journal(), api.as_("operator", name="gone")
    assert revoked.get("/webhooks").ok
    keys.revoke(api.ledger, "security", revoked.key_id)
    others = [
        first,
        api.as_("operator", name="Lead"),
        api.as_("operator", name=" lead "),
        api.as_("operator", tenant="other", name="controller"),
        api,
        api.as_("auditor"),
        api.as_("platform"),
        revoked,
    ]

    with api.writing_nothing():
        for signoff in [*(other.secret for other in others), "", "controller", "a.b.c"]:
            body = asked(lost["journal_id"], second, journal=lost, signoff=signoff)
            assert first.post(PATH, body).refusal == (403, "NOT_AUTHORIZED")


@local_only
def test_a_wrong_request_is_refused_and_does_not_echo_the_signoff(api, first, second):
    id_ = api.transfer()
    lopsided = {"entries": [line("a", "debit", 2), line("b", "credit", 1)]}
    cases = [
        ((404, "NOT_FOUND"), asked("never", second)),
        ((400, "VALIDATION_ERROR"), asked(id_, second, reason=" ")),
        ((400, "VALIDATION_ERROR"), asked(id_, second, signoff=[second.secret])),
        ((400, "VALIDATION_ERROR"), asked("new", second, journal=journal())),
        ((400, "LEDGER_IMBALANCE"), asked("new", second, journal=lopsided)),
        (
            (409, "IDEMPOTENCY_CONFLICT"),
            asked(id_, second, journal=journal(cents=5, journal_id=id_)),
        ),
    ]

    with api.writing_nothing():
        for refusal, body in cases:
            answer = first.post(PATH, body)
            assert answer.refusal == refusal
            assert second.secret[:20].encode() not in answer.content


@local_only
def test_neither_the_signoff_nor_a_hash_over_it_is_stored(api, first, second, folder):
    body = asked(api.transfer(), second)

    assert first.post(PATH, body, key="k").ok

    stored = b"".join(path.read_bytes() for path in folder.glob("ledger.*"))
    by_name = bodies.fingerprint("POST", PATH, body | {"signoff": "controller"}, decimals=False)
    assert second.secret.encode() not in stored
    assert api.events()[-1].private["request"]["fingerprint"] == by_name
    assert first.post(PATH, body, key="k").replayed
    third = api.as_("operator", name="treasurer")
    assert first.post(PATH, body | {"signoff": third.secret}, key="k").status == 409
