import hashlib
from contextlib import suppress
from datetime import timedelta
from itertools import count

import pytest
import rfc8785

from counterfoil.background import runner
from counterfoil.domain import instants
from counterfoil.domain.errors import SigningFailure
from counterfoil.service import jobs, proofs, proving
from counterfoil.service.changes import Call, Change
from counterfoil.service.proving import Proof, Range
from tests.support.client import Client, in_process, journal
from tests.support.marks import local_only
from tests.support.trees import Killed, Watched, dying, naive_root, pad, post_on, raw, through

ALWAYS = {"from_ts": "2000-01-01", "to_ts": "2999-12-31"}


def prove(api, **asked):
    """The payload of a proof that comes at once, checked as an auditor would."""
    answer = api.post("/proofs/generate", asked).ok
    assert answer["status"] == "completed"
    return checked(api, answer["proof_id"])


def checked(api, proof_id):
    proof = api.get(f"/proofs/{proof_id}").ok["proof"]
    payload = proof["canonical_payload"]
    key = next(k for k in api.ledger.signing.registry() if k.signer_kid == proof["signer_kid"])
    assert proof["hash"] == hashlib.sha256(rfc8785.dumps(payload)).hexdigest()
    assert key.signed_hash(proof["hash"], proof["signature"])
    assert all(proof[name] == payload[name] for name in ("proof_id", "range", "ts"))
    return payload


def root_of(events):
    return naive_root(raw(e.hash for e in sorted(events, key=lambda e: e.position))).hex()


def ask(ledger):
    """Commit a request for a proof of everything, and run nothing."""
    proof_id = proofs.new_id(ledger)

    def decide(books):
        proof = Proof(proof_id, Range(instants.EARLIEST, instants.LATEST), books.now)
        return Change("proof.request", save=proofs.drafts(books, proof), result=proof_id)

    return ledger.commit(Call("acme"), str, decide)


def test_a_proof_covers_both_ends_of_its_range_on_every_lane_and_nothing_beyond(api, clock):
    events = []
    for number, lane in enumerate((0, 5, 2, 5, 0, 2, 5, 0)):
        clock.advance(seconds=1)
        events.append(post_on(api.ledger, lane, cents=2**number))
    inside = events[2:7]
    ends = {"from_ts": inside[0].created_at, "to_ts": inside[-1].created_at}

    payload = prove(api, range=ends)

    assert (payload["tenant"], payload["range"], payload["journal_count"]) == ("acme", ends, 5)
    assert payload["totals"] == {"USD": {"debits_cents": 124, "credits_cents": 124}}
    assert payload["events_root"] == root_of(inside)
    assert payload["checkpoint"]["size"] == len(api.events()) - 1


@local_only
def test_a_range_of_one_journals_posted_at_holds_that_journal(api, clock):
    for step in (0, 0, 0, -3600, 0, 0):
        clock.advance(seconds=step)
        posted_at = api.post("/ledger/post", journal(ts="2020-01-01")).ok["posted_at"]

        payload = prove(api, range={"from_ts": posted_at, "to_ts": posted_at})

        assert payload["journal_count"] == 1


@local_only
def test_an_empty_range_gives_a_valid_proof_of_nothing(api):
    api.transfer(ts="2020-06-01")

    payload = prove(api, range={"from_ts": "2020-01-01", "to_ts": "2020-12-31"})

    assert (payload["journal_count"], payload["totals"]) == (0, {})
    assert payload["events_root"] == hashlib.sha256().hexdigest()
    assert payload["range"]["to_ts"] == "2020-12-31T23:59:59.999Z"


def test_totals_are_exact_for_each_currency_and_text_beyond_53_bits(api):
    batch = [journal(cents=10**23), journal(cents=1), journal(cents=1500, currency="JPY")]
    api.post("/ledger/batch", {"journals": batch})

    payload = prove(api, range=ALWAYS)

    assert (payload["journal_count"], payload["event_count"]) == (3, 1)
    assert payload["totals"] == {
        "JPY": {"debits_cents": 1500, "credits_cents": 1500},
        "USD": {"debits_cents": str(10**23 + 1), "credits_cents": str(10**23 + 1)},
    }


def test_a_journals_proof_leaves_out_its_neighbours_in_a_batch(api):
    batch = [journal(cents=5), journal(cents=70)]
    api.post("/ledger/batch", {"journals": batch})
    event, journal_id = api.events()[-1], batch[1]["journal_id"]

    payload = prove(api, journal_id=journal_id)

    assert (payload["journal_id"], payload["journal_count"]) == (journal_id, 1)
    assert payload["totals"]["USD"]["debits_cents"] == 70
    assert payload["events_root"] == root_of([event])
    assert payload["journals"] == [
        {"journal_id": journal_id, **event.position._asdict(), "event_hash": event.hash}
    ]


def test_an_invoices_proof_covers_its_sale_and_its_payment(api):
    money = {"amount_cents": 900, "currency": "USD"}
    invoice = {"invoice_id": "inv-1", "payer": {"id": "b1", "name": "B"}, "due_date": "2030-01-01"}
    assert api.post("/invoices", invoice | money).ok
    api.transfer()
    payment = {"provider": "stripe", "reference": "pi_1", **money}
    settlement = {"settlement_id": "s-1", "invoice_id": "inv-1", "payment": payment}
    paid = api.post("/settlement", settlement).ok

    payload = prove(api, invoice_id="inv-1")

    assert (payload["invoice_id"], payload["journal_count"]) == ("inv-1", 2)
    assert payload["totals"]["USD"]["debits_cents"] == 1800
    assert payload["journals"][1]["journal_id"] == paid["journal_id"]


def test_a_repeat_gives_the_same_proof_and_the_log_names_who_asked(api):
    auditor = api.as_("auditor", name="audit-firm")
    asked = {"request_id": "req-1", "range": ALWAYS, "caller": {"requester": "Jane Doe"}}
    first = auditor.post("/proofs/generate", asked)

    with api.writing_nothing():
        again = auditor.post("/proofs/generate", asked)
        other = auditor.post("/proofs/generate", asked | {"caller": {}})

    assert again.replayed
    assert again.ok == first.ok
    assert other.refusal == (409, "IDEMPOTENCY_CONFLICT")
    request, completion = api.events()[-2:]
    assert (request.event_type, completion.event_type) == ("proof.request", "proof.complete")
    assert "audit-firm" in request.actor_id
    assert completion.data["facts"]["hash"] == first.ok["proof"]["hash"]
    assert "Jane" not in str([request.payload, completion.payload, first.ok["proof"]])


@local_only
@pytest.mark.parametrize(
    ("asked", "status", "words"),
    [
        ({}, 400, "exactly one of"),
        ({"range": ALWAYS, "journal_id": "j"}, 400, "exactly one of"),
        ({"range": {"from_ts": "2025-01-02", "to_ts": "2025-01-01"}}, 400, "before from_ts"),
        ({"range": {"from_ts": "2025-01-01T00:00:00", "to_ts": "2026-01-01"}}, 400, "offset"),
        ({"range": {"from_ts": "2025-01-01"}}, 400, "range.to_ts"),
        ({"journal_id": "nope"}, 404, "no journal nope"),
        ({"invoice_id": "nope"}, 404, "no invoice nope"),
    ],
)
def test_a_request_that_names_nothing_to_prove_is_refused(api, asked, status, words):
    with api.writing_nothing():
        answer = api.post("/proofs/generate", asked)

    assert answer.status == status
    assert words in answer.message


@local_only
def test_proofs_are_listed_oldest_first_and_only_to_their_tenant(api, clock):
    ids = []
    for _ in range(3):
        clock.advance(seconds=1)
        ids.append(prove(api, range=ALWAYS)["proof_id"])
    other = api.as_(tenant="other")

    assert [each["proof_id"] for each in api.every("/proofs", "proofs", limit=2)] == ids
    assert other.get("/proofs").ok["proofs"] == []
    assert other.get(f"/proofs/{ids[0]}").refusal == (404, "PROOF_NOT_FOUND")


@local_only
def test_a_large_range_goes_on_in_the_background_and_is_complete_as_of_its_checkpoint(
    api, monkeypatch
):
    monkeypatch.setattr(proving, "PAGE", 1)
    events = [post_on(api.ledger, lane % 2) for lane in range(10)]
    operator = api.as_("operator")

    answer = api.post("/proofs/generate", {"range": ALWAYS}).ok
    api.transfer()

    assert (answer["status"], answer["proof"]) == ("generating", None)
    assert operator.get("/health/proofs").ok["pending"] == 1
    runner.drain(api.ledger)
    assert checked(api, answer["proof_id"])["events_root"] == root_of(events)
    health = operator.get("/health/proofs").ok
    assert (health["pending"], health["last_proof_id"]) == (0, answer["proof_id"])


@local_only
def test_a_short_range_in_a_long_log_reads_little_of_it(api):
    pad(api.ledger, 0, 3000)
    event = post_on(api.ledger, 0)
    pad(api.ledger, 0, 3000)
    api.post("/audit/checkpoint")
    store = Watched(api.ledger.backend.store)
    ledger = through(api.ledger, store=store)

    standing = proofs.generate(ledger, Call("acme"), Range(*[event.created_at] * 2), None, {})

    assert standing.proof.signed.canonical_payload["events_root"] == root_of([event])
    assert store.records < 200


@pytest.mark.parametrize("landed", [False, True])
def test_a_proof_killed_at_any_write_of_any_stage_finishes_with_the_same_result(
    api, monkeypatch, landed
):
    monkeypatch.setattr(proving, "PAGE", 52)
    events = [post_on(api.ledger, lane, cents=7) for lane in (0, 1, 1, 1)]
    api.post("/audit/checkpoint")
    stages = set()

    for commits in count(1):
        proof_id, killed = ask(api.ledger), True
        with suppress(Killed):
            runner.run_job(dying(api.ledger, commits, landed=landed), "acme", f"proof/{proof_id}")
            killed = False
        stages.add(jobs.find(api.books, "proof", proof_id).stage)

        assert runner.run_job(through(api.ledger), "acme", f"proof/{proof_id}")

        payload = checked(api, proof_id)
        assert (payload["events_root"], payload["journal_count"]) == (root_of(events), 4)
        assert payload["totals"]["USD"] == {"debits_cents": 28, "credits_cents": 28}
        if not killed:
            break

    assert stages == {None, "add up", "sign"}
    assert [event.event_type for event in api.events()].count("proof.complete") == commits


@local_only
def test_a_proof_that_cannot_be_signed_fails_with_that_code_and_shows_in_the_health(api):
    def refuse(name, *_):
        if name == "sign" and down:
            raise SigningFailure("the key cannot be used")

    down = False
    ledger = through(api.ledger, signer=Watched(api.ledger.backend.signer, refuse))
    operator, proof_id = Client(in_process(ledger), ledger, role="operator"), ask(ledger)
    down = True

    with pytest.raises(SigningFailure):
        runner.run_job(ledger, "acme", f"proof/{proof_id}")
    assert operator.get(f"/proofs/{proof_id}").ok["status"] == "generating"
    runner.fail_job(ledger, "acme", f"proof/{proof_id}")

    found = operator.get(f"/proofs/{proof_id}").ok
    assert found["status"] == "failed"
    assert found["error"] == {"code": "SIGNING_FAILURE", "message": "the key cannot be used"}
    health = operator.get("/health/proofs").ok
    assert (health["failed"], health["errors"]) == (1, {"SIGNING_FAILURE": 1})
    refused = operator.post("/proofs/generate", {"range": ALWAYS})
    assert refused.refusal == (500, "SIGNING_FAILURE")


@local_only
def test_an_unfinished_proof_that_has_no_job_as_after_a_restore_is_taken_up_again(api):
    proof_id = ask(api.ledger)
    api.books.keep(drop=[jobs.JOBS.key("acme", f"acme/proof/{proof_id}")])

    assert api.get(f"/proofs/{proof_id}").ok["status"] == "generating"
    runner.drain(api.ledger)

    assert checked(api, proof_id)["journal_count"] == 0


def test_each_day_with_postings_gets_one_proof_and_an_idle_day_or_tenant_none(api, clock):
    idle = api.as_(tenant="idle")
    first = instants.to_datetime(post_on(api.ledger, 0).created_at).date()
    clock.advance(days=2)
    post_on(api.ledger, 0)
    clock.advance(days=1)
    post_on(api.ledger, 0)

    for _ in range(2):
        runner.daily(through(api.ledger))
        runner.drain(api.ledger)

    days = [first, first + timedelta(days=2)]
    assert [p["proof_id"] for p in api.get("/proofs").ok["proofs"]] == [f"daily-{d}" for d in days]
    assert [checked(api, f"daily-{day}")["journal_count"] for day in days] == [1, 1]
    assert idle.get("/proofs").ok["proofs"] == []
