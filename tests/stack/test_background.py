"""The stream, the schedules and the state machine, with the emulator's time and keys in hand."""

from dataclasses import replace

from counterfoil.local.backend import PolledJobs
from counterfoil.service import sealed
from counterfoil.service.ledger import Ledger
from tests.stack.deployed import eventually
from tests.support.client import Client, in_process
from tests.support.clock import MovableClock
from tests.support.template import FUNCTIONS


def directly(stack, ledger):
    """Two clients of one new tenant: through the stack, and through `ledger` in this process."""
    api = stack.operator(ledger)
    return api, Client(in_process(ledger), ledger, api.tenant, "operator")


def finished(emulated, tenant, *kinds):
    return eventually(
        lambda: emulated.executions(tenant),
        lambda found: set(found) >= set(kinds) and "RUNNING" not in found.values(),
    )


def test_the_stream_has_a_post_sealed(emulated):
    api = emulated.stack.operator()
    api.transfer()
    events = len(api.events())

    eventually(lambda: sealed.latest(api.books), lambda cut: cut and cut.size == events)

    assert "Sign" in {call["operation"] for call in emulated.calls(FUNCTIONS["sealer"])}


def test_the_daily_schedule_proves_and_reconciles_yesterday(emulated, stripe_server):
    clock = MovableClock()
    clock.advance(days=-1)
    api, yesterday = directly(emulated.stack, Ledger(emulated.stack.ledger.backend, clock=clock))
    account, when = stripe_server.account(), clock.now()
    account.add("charge", 1999, when, payment_intent="pi_booked")
    account.add("charge", 500, when, payment_intent="pi_not_booked")
    yesterday.transfer("asset:stripe:clearing", ts=when, context={"payment_reference": "pi_booked"})
    assert api.put("/providers/stripe", {"api_key": account.key}).ok

    emulated.fire("Daily")

    statuses = finished(emulated, api.tenant, "proof", "reconcile")
    assert statuses == {"proof": "SUCCEEDED", "reconcile": "SUCCEEDED"}
    proof = api.get(f"/proofs/daily-{when[:10]}").ok["proof"]
    assert proof["canonical_payload"]["totals"]["USD"]["debits_cents"] == 1999
    (run,) = api.get("/reconcile").ok["reconciliations"]
    assert (run["summary"]["matches"], run["summary"]["by_reason"]["ledger_missing"]) == (1, 1)


def test_the_sweep_starts_a_job_that_was_committed_and_never_started(emulated):
    backend = replace(emulated.stack.ledger.backend, jobs=PolledJobs())
    api, unstarted = directly(emulated.stack, Ledger(backend))
    export_id = unstarted.post("/exports/audit", {"pii_included": True}).ok["export_id"]

    emulated.fire("Sweep")

    assert finished(emulated, api.tenant, "export") == {"export": "SUCCEEDED"}
    assert api.get(f"/exports/{export_id}").ok["status"] == "completed"


def test_a_job_that_fails_every_retry_is_marked_failed(emulated):
    backend = replace(emulated.stack.ledger.backend, jobs=PolledJobs())
    api, unstarted = directly(emulated.stack, Ledger(backend))
    kms, key = emulated.client("kms"), emulated.stack.resources.event_key
    export_id = unstarted.post("/exports/audit", {"pii_included": False}).ok["export_id"]

    kms.disable_key(KeyId=key)
    try:
        emulated.fire("Sweep")
        assert finished(emulated, api.tenant, "export") == {"export": "FAILED"}
    finally:
        kms.enable_key(KeyId=key)

    export = api.get(f"/exports/{export_id}").ok
    assert (export["status"], export["error"]["code"]) == ("failed", "SIGNING_FAILURE")


def test_functions_follow_a_rotation_and_the_old_signatures_still_verify(emulated):
    api = emulated.stack.operator()
    api.transfer()
    before = api.events()[-1].signer_kid

    emulated.stack.command("signers", "rotate")

    def next_signer():
        api.transfer()
        return api.events()[-1].signer_kid

    eventually(next_signer, lambda kid: kid != before)
    emulated.stack.command("verify", "--tenant", api.tenant)
