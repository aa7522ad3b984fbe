import base64
import gzip
import hashlib
import json
import sqlite3
from contextlib import closing

import pytest
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import padding, utils

from counterfoil.background import runner
from tests.support.marks import local_only
from tests.support.settlement import V1, Deal, funded, task

VERIFY = f"{V1}/pipeline/verify"


def root_from(index, size, leaf, path):
    """RFC 9162, section 2.1.3.2, written apart from the ledger's own."""
    node, last = hashlib.sha256(b"\0" + bytes.fromhex(leaf)).digest(), size - 1
    for sibling in map(bytes.fromhex, path):
        left = index % 2 or index == last
        node = hashlib.sha256(b"\1" + (sibling + node if left else node + sibling)).digest()
        while left and index and not index % 2:
            index, last = index // 2, last // 2
        index, last = index // 2, last // 2
    return node.hex()


def test_an_outsider_can_check_every_signature_and_path_and_learns_no_figure(api):
    deal = funded(api, 4321, partyAId="Zoë Buyer", partyBId="Yusuf Seller")
    assert deal.release().ok

    answer = deal.public()

    data = answer.ok["data"]
    assert (data["verified"], data["contractId"]) == (True, deal.id)
    assert data["state"] == "FUNDS_RELEASED"
    types = [event["event_type"] for event in data["events"]]
    assert types == ["contract.create", "contract.fund", "contract.release"]
    signers = api.get("/audit/signers", auth=False).ok["signers"]
    pems = {signer["signer_kid"]: signer["public_key_pem"].encode() for signer in signers}
    for event in data["events"]:
        serialization.load_pem_public_key(pems[event["signer_kid"]]).verify(
            base64.b64decode(event["signature"]),
            bytes.fromhex(event["hash"]),
            padding.PKCS1v15(),
            utils.Prehashed(hashes.SHA256()),
        )
        root = root_from(event["index"], data["checkpoint"]["size"], event["hash"], event["path"])
        assert root == data["checkpoint"]["root"]
    for secret in (":4321", ":432100", "Buyer", "Seller", '"acme"', "payload", "actor"):
        assert secret not in answer.content.decode()
    assert api.get("/verifier", contractId=deal.id, auth=False).ok == answer.json


@local_only
def test_an_invoices_audit_hash_leads_to_its_event_and_its_file(api):
    deal = funded(api)
    audit_hash = api.events()[-1].hash
    assert api.get(VERIFY, hash=audit_hash, auth=False).status == 404
    sha256 = deal.print().ok["data"]["sha256"]

    data = api.get(VERIFY, hash=audit_hash.upper(), utm_source="mail", auth=False).ok["data"]

    assert (data["verified"], data["files"], data["contractId"]) == (True, [sha256], None)
    assert [event["hash"] for event in data["events"]] == [audit_hash]


@local_only
def test_an_unknown_or_missing_subject_is_refused_in_the_envelope(api):
    for path in (VERIFY, "/verifier"):
        assert api.get(path, contractId="LEDGER-00000000", auth=False).refusal == (404, "NOT_FOUND")
        for query in ({}, {"hash": "abc"}, {"contractId": "\0"}, {"contractId": "x" * 2000}):
            answer = api.get(path, auth=False, **query)
            assert (answer.status, answer.json["success"]) == (400, False)


FUNDING = "event LIKE '%contract.fund%'"
DAMAGE = {
    "amount": f"UPDATE events SET event = replace(event, 'ts\":10000', 'ts\":1') WHERE {FUNDING}",
    "private": f"UPDATE events SET event = replace(event, 'buyer', 'thief') WHERE {FUNDING}",
    "signer": f"UPDATE events SET event = json_set(event, '$.signer_kid', 'x') WHERE {FUNDING}",
    "signature": f"UPDATE events SET event = json_set(event, '$.signature', '') WHERE {FUNDING}",
    "dropped": f"DELETE FROM events WHERE {FUNDING}",
    "tail": "DELETE FROM events WHERE event LIKE '%contract.dispute%'",
    "state": "UPDATE documents SET body = replace(body, 'DISPUTED', 'REFUNDED') "
    "WHERE kind = 'contract'",
    "step": "DELETE FROM documents WHERE kind = 'contract_step' AND id LIKE '%/2'",
}


@local_only
@pytest.mark.parametrize("sealed", [True, False], ids=["sealed", "unsealed"])
@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_to_the_stored_history_shows_on_the_next_call(api, folder, damage, sealed):
    deal = funded(api)
    assert deal.do("dispute").ok
    assert not sealed or deal.public().ok["data"]["verified"]

    (path,) = [path for path in folder.iterdir() if path.suffix in (".db", ".sqlite", ".sqlite3")]
    with closing(sqlite3.connect(path)) as database, database:
        assert database.execute(DAMAGE[damage]).rowcount == 1

    data = deal.public().ok["data"]
    assert data["verified"] is False
    assert data["problems"] or any(event["problems"] for event in data["events"])


@local_only
def test_an_export_without_personal_data_holds_no_name_or_address(api):
    name, email = "Zoë Quillfeather", "zoe@quill.example"
    platform, about = api.as_("platform"), {"name": name, "email": email}
    entry = {"debit_account": "a", "credit_account": "b", "transaction_type": "SALE", "amount": 1}
    assert api.post(f"{V1}/ledger/entries", {**entry, "metadata_json": about}).ok
    sale = {"templateId": "plan", "escrowAmount": 5, "buyerEmail": email, "metadata": about}
    bought = Deal(api, api.post(f"{V1}/licensee/escrow/create", sale).ok["data"]["contractId"])
    assert bought.release(reason=name).ok
    assert bought.print(tenantName=name).ok
    deal = funded(api, milestones=[{"title": name}])
    assert deal.do("dispute", reason=email).ok
    assert deal.arbitrate(platform, 1, reason=name).ok
    reviewed = task(api, "manual_review_v1")
    assert reviewed.judge(about) == "HITL_REQUIRED"
    assert reviewed.override(platform, "APPROVE", reason=name).ok

    export_id = api.post("/exports/audit", {}).ok["export_id"]
    runner.drain(api.ledger)

    exported = gzip.decompress(api.get(f"/exports/{export_id}/download").content).decode()
    assert all(contract.id in exported for contract in (bought, deal, reviewed))
    assert "quill" not in exported.lower()
    assert email in json.dumps([event.private for event in api.events()])
