import hashlib
import json

import pytest

from counterfoil.audit.canonical import digest
from counterfoil.audit.proof_strings import MAX_PAYLOAD_BYTES
from tests.support.marks import local_only
from tests.support.settlement import (
    FEES,
    PAYEE,
    V1,
    approved_task,
    funded,
    new_task,
    proof_string,
    rows,
    task,
)
from tests.support.verifying import assert_verifies

ELIGIBLE = "AUTO_RELEASE_ELIGIBLE"
DIGEST = proof_string(rows(1)).removeprefix("json:sha256:")


def waiting(api):
    return [item["contractId"] for item in api.get(f"{V1}/agent/reviews").ok["data"]]


@local_only
@pytest.mark.parametrize(
    ("policy", "params", "payload", "review"),
    [
        ("minimum_rows_v1", {"minRows": 10}, rows(10), ELIGIBLE),
        ("minimum_rows_v1", {"minRows": 10}, rows(9), "REJECTED"),
        ("minimum_rows_v1", {"minRows": 1}, {"rows": "many"}, "HITL_REQUIRED"),
        ("minimum_rows_v1", {"minRows": 1}, [1, 2], "HITL_REQUIRED"),
        ("exact_hash_v1", {"sha256": DIGEST.upper()}, rows(1), ELIGIBLE),
        ("exact_hash_v1", {"sha256": DIGEST}, rows(2), "REJECTED"),
        ("manual_review_v1", None, rows(99), "HITL_REQUIRED"),
    ],
)
def test_a_policy_gives_its_verdict_and_only_an_approval_settles(
    api, policy, params, payload, review
):
    deal = task(api, policy, params)
    assert deal.prove(payload).ok

    queue = deal.verify(payload=payload).ok

    assert (queue["reviewStatus"], queue["hitlRequired"]) == (review, review == "HITL_REQUIRED")
    assert waiting(api) == ([deal.id] if review == "HITL_REQUIRED" else [])
    assert (deal.settle().status, deal.held()) == ((200, 0) if review == ELIGIBLE else (409, 2500))


@local_only
def test_a_policy_and_its_parameters_are_checked_at_creation(api):
    for policy, params, cause in [
        ("vibes_v1", {}, "send one of minimum_rows_v1, json_schema_v1"),
        ("minimum_rows_v1", {}, "minRows is required"),
        ("minimum_rows_v1", {"minRows": -1}, "whole number"),
        ("minimum_rows_v1", {"minRows": True}, "whole number"),
        ("minimum_rows_v1", {"minRows": 1.5}, "whole number"),
        ("minimum_rows_v1", {"minRows": 1, "maxRows": 2}, "only minRows"),
        ("exact_hash_v1", {"sha256": "abc"}, "64 hex digits"),
        ("json_schema_v1", {"schema": "object"}, "as an object"),
        ("manual_review_v1", {"who": "me"}, "takes none"),
    ]:
        with api.writing_nothing():
            answer = new_task(api, policy, params)
        assert (answer.status, cause in answer.message) == (400, True), answer


@local_only
def test_a_proof_string_may_hash_canonical_json_or_what_javascript_writes(api):
    stringified = '{"z":1e+21,"b":[0.1,1e-7,-0.5,100],"a":"é\u2028\\n","n":9007199254740992}'
    deal = task(api, "manual_review_v1")
    string = "json:sha256:" + hashlib.sha256(stringified.encode()).hexdigest()
    body = f'{{"contractId": "{deal.id}", "proofString": "{string}", "payload": {stringified}}}'

    assert api.post(f"{V1}/agent/proof", body.encode()).ok["proofString"] == string

    reordered = dict(sorted(json.loads(stringified).items()))
    assert deal.verify(payload=reordered).ok["hitlRequired"]
    assert api.get(f"{V1}/agent/proof", contractId=deal.id).ok["data"]["payload"] == reordered
    assert deal.prove({"b": 1.0, "a": 2.50}).ok
    assert_verifies(api)


@local_only
def test_a_proof_that_does_not_match_is_refused(api):
    deal = task(api)
    assert deal.prove(rows(2)).ok

    with api.writing_nothing():
        wrong = deal.prove(rows(12), proof_string(rows(11)))
        assert deal.prove(rows(12), DIGEST).refusal == (400, "VALIDATION_ERROR")
        assert deal.verify(payload=rows(12)).refusal == (400, "PROOF_MISMATCH")
        assert deal.verify(payload=None).refusal == (400, "PROOF_MISMATCH")

    assert wrong.refusal == (400, "PROOF_MISMATCH")
    assert proof_string(rows(12)) in wrong.message


def test_a_new_proof_clears_the_verdict_until_one_is_approved(api):
    deal = task(api, feeBasisPoints=100)
    assert deal.judge({"files": []}) == "HITL_REQUIRED"

    assert deal.prove(rows(12)).ok
    assert (deal.read()["reviewStatus"], waiting(api)) == (None, [])
    assert deal.settle().refusal == (409, "NOT_VERIFIED")
    assert deal.verify().ok["reviewStatus"] == ELIGIBLE
    assert deal.prove(rows(0)).refusal == (409, "INVALID_STATE")

    assert deal.settle().ok["netSettlementAmount"] == 24.75
    assert [api.balance(PAYEE), api.balance(FEES), deal.held()] == [-2475, -25, 0]
    assert_verifies(api)


@local_only
def test_a_task_and_a_plain_contract_refuse_each_others_calls(api):
    fresh, approved, plain = task(api), approved_task(api), funded(api)

    with api.writing_nothing():
        assert fresh.release().refusal == approved.release().refusal == (409, "POLICY_REQUIRED")
        assert fresh.verify().refusal == fresh.settle().refusal == (409, "INVALID_STATE")
        assert plain.prove(rows(1)).refusal == (409, "NOT_AN_AGENT_TASK")
        assert api.get(f"{V1}/agent/proof", contractId=fresh.id).status == 404


def test_a_task_leaves_the_queue_when_it_is_decided_disputed_or_refunded(api):
    deals = [task(api, "manual_review_v1") for _ in range(4)]
    assert all(deal.judge({}) == "HITL_REQUIRED" for deal in deals)

    assert deals[0].override(api.as_("platform"), "REJECT").ok
    assert deals[1].do("dispute").ok
    assert deals[2].do("refund").ok

    assert waiting(api) == [deals[3].id]


def test_a_payload_of_a_megabyte_is_stored_once_and_settles(api):
    payload = {"rows": ["x" * 1020] * 1024, "pad": ""}
    payload["pad"] = "x" * (MAX_PAYLOAD_BYTES - len(json.dumps(payload, separators=(",", ":"))))
    deal = task(api)

    assert deal.prove({**payload, "pad": payload["pad"] + "x"}).status == 413
    assert deal.judge(payload) == ELIGIBLE
    assert deal.settle().ok

    assert api.get(f"{V1}/agent/proof", contractId=deal.id).ok["data"]["payload"] == payload
    assert sum(len(json.dumps(event.to_json())) > 100_000 for event in api.events()) == 1
    assert deal.public().ok["data"]["verified"]
    assert_verifies(api)


@local_only
def test_awkward_json_in_a_payload_or_metadata_still_verifies(api):
    text = '{"n":[1e20,-0.0,1e-400,5e-324,BIG],"😀":"\\u0000","\uffff":null,"2":{},"10":[]}'
    text = text.replace("BIG", "9" * 300)
    awkward = json.loads(text)
    deal = task(api, "manual_review_v1", metadata=awkward)
    string = "json:sha256:" + digest(awkward).hex()
    body = f'{{"contractId":"{deal.id}","proofString":"{string}","payload":{text}}}'

    assert api.post(f"{V1}/agent/proof", body.encode()).ok
    assert deal.verify(payload=awkward).ok

    assert api.get(f"{V1}/agent/proof", contractId=deal.id).ok["data"]["payload"] == awkward
    assert deal.public().ok["data"]["verified"]
    assert_verifies(api)
