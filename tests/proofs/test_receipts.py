import pytest

from counterfoil.audit import merkle
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.events import chain_hash
from counterfoil.audit.signers import Algorithm
from tests.support.client import escaped, journal
from tests.support.marks import local_only
from tests.support.trees import raw


def assert_verifies(api, receipt):
    event, checkpoint = receipt["event"], Checkpoint.from_json(receipt["checkpoint"])
    leaf = merkle.leaf_hash(chain_hash(event["payload"], event["prev_hash"]))
    root, path = bytes.fromhex(checkpoint.root), raw(receipt["path"])
    assert merkle.includes(root, checkpoint.size, receipt["index"], leaf, path)
    assert checkpoint.signer(api.ledger.signing.registry())


def test_a_receipt_seals_first_verifies_and_holds_nothing_private(api):
    api.post("/audit/checkpoint")
    api.transfer(journal_id="INV/2025/001", context={"name": "Jane Doe"})

    with api.writing_nothing():
        answer = api.get(f"/ledger/{escaped('INV/2025/001')}/receipt")

    receipt = answer.ok["receipt"]
    assert_verifies(api, receipt)
    assert receipt["event"]["payload"]["data"]["journals"][0]["journal_id"] == "INV/2025/001"
    assert "private" not in receipt["event"]
    assert b"Jane" not in answer.content
    assert "acme" not in receipt["checkpoint"]["note"]


@local_only
def test_each_journal_of_a_batch_has_a_receipt_also_with_an_amount_beyond_53_bits(api):
    batch = [journal(cents=10**23), journal()]
    api.post("/ledger/batch", {"journals": batch})

    for each in batch:
        assert_verifies(api, api.get(f"/ledger/{each['journal_id']}/receipt").ok["receipt"])


def test_a_later_checkpoint_is_shown_to_extend_an_earlier_one(api):
    old = api.get("/audit/checkpoint").ok["checkpoint"]
    for _ in range(3):
        api.transfer()
    assert api.get("/audit/checkpoint").ok["checkpoint"] == old
    new = api.post("/audit/checkpoint").ok["checkpoint"]

    path = api.get("/audit/consistency", **{"from": old["size"], "to": new["size"]}).ok["path"]

    assert new["size"] == old["size"] + 3 == len(api.events())
    old_root, new_root = raw([old["root"], new["root"]])
    assert merkle.extends(old_root, old["size"], new_root, new["size"], raw(path))
    assert api.get("/audit/consistency", **{"from": 2, "to": 2}).ok["path"] == []


@local_only
def test_after_a_rotation_the_same_log_goes_on_under_the_new_key(api):
    old = Checkpoint.from_json(api.post("/audit/checkpoint").ok["checkpoint"])
    key = api.ledger.backend.signer.rotate(Algorithm.ED25519)
    api.transfer()

    new = Checkpoint.from_json(api.post("/audit/checkpoint").ok["checkpoint"])

    registry = api.ledger.signing.registry()
    assert new.origin == old.origin
    assert new.signer(registry) == key
    assert old.signer(registry) not in (None, key)


@local_only
@pytest.mark.parametrize(
    ("sizes", "field"),
    [
        ({"from": 0, "to": 1}, "from"),
        ({"from": 2, "to": 1}, "from"),
        ({"from": "one", "to": 1}, "from"),
        ({"to": 1}, "from"),
        ({"from": 1}, "to"),
        ({"from": 1, "to": 10**30}, "to"),
    ],
)
def test_sizes_that_the_log_never_had_are_refused_by_name(api, sizes, field):
    api.post("/audit/checkpoint")

    answer = api.get("/audit/consistency", **sizes)

    assert answer.refusal == (400, "VALIDATION_ERROR")
    assert answer.json["error"]["details"]["field"] == field


@local_only
def test_another_tenant_gets_no_receipt_and_has_a_log_of_its_own(api):
    journal_id, other = api.transfer(), api.as_(tenant="other")

    assert other.get(f"/ledger/{journal_id}/receipt").refusal == (404, "NOT_FOUND")
    ours, theirs = (each.post("/audit/checkpoint").ok["checkpoint"] for each in (api, other))
    assert Checkpoint.from_json(ours).origin != Checkpoint.from_json(theirs).origin
