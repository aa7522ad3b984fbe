"""A stack from outside, be it emulated or real. Each test leaves a tenant named `smoke-…`."""

import gzip
from urllib.parse import urlsplit

import pytest
from botocore.exceptions import ClientError

from tests import tours
from tests.stack.deployed import eventually, new_tenant_id
from tests.support.client import escaped, journal

TOURS = tours.every()


def test_a_key_from_the_command_posts_a_journal_that_verifies(stack):
    tenant = new_tenant_id()
    secret = stack.command("keys", "create", "--tenant", tenant, "--role", "service").strip()

    answer = stack.http.post(
        "/ledger/post", json=journal(), headers={"Authorization": f"Bearer {secret}"}
    )

    assert answer.status_code == 200, answer.text
    stack.command("verify", "--tenant", tenant)


@pytest.mark.parametrize("name", TOURS)
def test_a_tour_passes(stack, name):
    TOURS[name](stack.operator())


def test_any_id_passes_through_the_gateway(stack):
    api, id_ = stack.operator(), "INV/2025/001 Müller & Söhne #7? 100%"
    api.transfer(journal_id=id_)

    assert api.get(f"/ledger/{escaped(id_)}").ok["journal"]["journal_id"] == id_
    assert api.get(f"/ledger/{escaped(id_)}/receipt").ok["receipt"]["path"]


def test_the_gateway_leaves_refusals_to_the_functions(stack):
    api = stack.operator()

    assert api.get("/nowhere").refusal == (404, "NOT_FOUND")
    assert "/api/v1" in api.get("/v1/ledger/entries").message
    assert api.get("/accounts", auth=False).refusal[0] == 401


def test_a_journal_too_large_for_an_item_reads_back(stack):
    api, context = stack.operator(), {f"note{n}": "x" * 1000 for n in range(450)}
    journal_id = api.transfer(context=context)

    assert api.get(f"/ledger/{journal_id}").ok["journal"]["context"] == context


def test_a_post_is_sealed_without_anyone_asking(stack):
    api = stack.operator()
    before = api.post("/audit/checkpoint").ok["checkpoint"]["size"]

    api.transfer()

    eventually(lambda: api.get("/audit/checkpoint").ok["checkpoint"]["size"], lambda n: n > before)


def test_an_export_completes_and_its_version_cannot_be_deleted(stack):
    api = stack.operator()
    journal_id = api.transfer()

    asked = api.post("/exports/audit", {"pii_included": False}).ok
    path = f"/exports/{asked['export_id']}"
    done = eventually(lambda: api.get(path).ok, lambda export: export["status"] != "running")

    assert done["status"] == "completed", done
    assert journal_id.encode() in gzip.decompress(api.get(f"{path}/download").content)

    s3, address = stack.s3, urlsplit(asked["s3_path"])
    where = {"Bucket": address.netloc, "Key": address.path.lstrip("/")}
    where["VersionId"] = s3.head_object(**where)["VersionId"]
    assert s3.head_object(**where)["ObjectLockRetainUntilDate"]
    with pytest.raises(ClientError, match="AccessDenied"):
        s3.delete_object(**where)


def test_all_that_these_tests_wrote_verifies(stack):
    stack.command("verify")
