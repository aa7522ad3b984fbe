import gzip
import hashlib
import stat
import tarfile
import zlib
from pathlib import Path
from urllib.parse import urlparse

import pytest

from counterfoil.audit import merkle
from counterfoil.background import runner
from tests.support.books import PERSONAL, STATEMENT, fill, on_lane
from tests.support.exporting import exported
from tests.support.marks import local_only
from tests.support.verifying import assert_verifies


@pytest.fixture
def operator(api):
    return api.as_("operator")


def test_a_full_export_holds_the_log_lane_by_lane_with_its_files(operator, tmp_path):
    fill(operator)

    export = exported(operator, tmp_path / "out", pii_included=True)

    assert export.problems() == []
    events, manifest = export.events, export.manifest
    assert sorted(event.pop("index") for event in events) == list(range(len(events)))
    assert events == operator.every("/audit/events", "events")
    assert manifest["event_count"] == manifest["checkpoint"]["size"] == len(events)
    assert manifest["checkpoint"] == operator.post("/audit/checkpoint").ok["checkpoint"]
    with tarfile.open(export.tar_path) as tar:
        held = {member.name: tar.extractfile(member).read() for member in tar}
    assert held == {hashlib.sha256(STATEMENT).hexdigest(): STATEMENT}
    assert_verifies(operator)


@local_only
def test_the_request_of_the_spec_gives_read_only_files_at_the_address(api, folder):
    asked = {
        "request_id": "export-20251117-001",
        "from_ts": "2025-11-01T00:00:00Z",
        "to_ts": "2025-11-30T23:59:59Z",
        "pii_included": False,
    }

    answer = api.post("/exports/audit", asked).ok
    assert api.get("/exports/export-20251117-001").ok["status"] == "running"
    assert api.get("/exports/export-20251117-001/download").refusal == (409, "EXPORT_RUNNING")
    runner.drain(api.ledger)

    day = api.events()[-1].created_at[:10]
    path = folder / f"archive/local/{day}/acme/export-20251117-001.jsonl.gz"
    assert answer["export_id"] == "export-20251117-001"
    assert Path(urlparse(answer["s3_path"]).path) == path
    assert [stat.S_IMODE(each.stat().st_mode) for each in path.parent.iterdir()] == [0o400] * 2
    assert not any((folder / "blobs" / "exports" / "acme").glob("*"))
    assert api.events()[-1].data["facts"] == {
        "export_id": "export-20251117-001",
        "from_ts": "2025-11-01T00:00:00.000Z",
        "to_ts": "2025-11-30T23:59:59.000Z",
        "pii_included": False,
    }


@local_only
def test_without_personal_data_no_byte_of_it_is_in_any_file(operator, tmp_path):
    fill(operator)

    export = exported(operator.as_("auditor"), tmp_path / "out")

    text = gzip.decompress(export.path.read_bytes()) + export.manifest_path.read_bytes()
    for private in (*PERSONAL.split(), "first-key", '"private"', "salt"):
        assert private.encode() not in text
    assert export.problems() == []
    assert operator.get(f"/exports/{export.export_id}/files").status == 404


@local_only
def test_the_file_is_one_gzip_member(operator, tmp_path):
    content = exported(operator, tmp_path / "out").path.read_bytes()

    reader = zlib.decompressobj(wbits=31)
    assert reader.decompress(content) == gzip.decompress(content)
    assert (reader.eof, reader.unused_data) == (True, b"")


def test_a_range_verifies_and_reproduces_the_events_root_of_its_proof(api, clock, tmp_path):
    other = on_lane(api, 2)
    api.transfer(), other.transfer()
    clock.advance(days=1)
    inside = [other.transfer(), api.transfer(), other.transfer()]
    api.as_("auditor")
    times = sorted(event.created_at for event in api.events())
    period = {"from_ts": times[-4], "to_ts": times[-1]}
    clock.advance(days=1)
    api.transfer()

    export = exported(api, tmp_path / "out", **period)
    proof = api.post("/proofs/generate", {"range": period}).ok["proof"]["canonical_payload"]

    posting = [event for event in export.events if event["payload"]["data"]["journals"]]
    assert len(export.events) == 4
    assert {e["payload"]["data"]["journals"][0]["journal_id"] for e in posting} == set(inside)
    root = merkle.root(merkle.leaf_hash(bytes.fromhex(event["hash"])) for event in posting)
    assert root.hex() == proof["events_root"]
    report = export.verify()
    assert report.ok
    assert f"the balance of 3 journals, whose events_root is {root.hex()}" in report.checked


@local_only
def test_an_empty_range_gives_an_export_of_nothing_that_verifies(api, tmp_path):
    export = exported(api, tmp_path / "out", to_ts="2001-01-01")

    assert (export.events, export.manifest["lanes"], export.problems()) == ([], [], [])


@local_only
@pytest.mark.parametrize("role", ["auditor", "service"])
def test_only_an_operator_makes_or_downloads_an_export_with_personal_data(operator, tmp_path, role):
    path = f"/exports/{exported(operator, tmp_path / 'out', pii_included=True).export_id}"
    weaker = operator.as_(role)

    with weaker.writing_nothing():
        assert weaker.post("/exports/audit", {"pii_included": True}).status == 403
    assert [weaker.get(f"{path}/{file}").status for file in ("download", "files")] == [403, 403]
    assert weaker.get(f"{path}/manifest").json == weaker.get(path).ok["manifest"]


@local_only
def test_another_tenant_sees_nothing_of_an_export(operator, tmp_path):
    path = f"/exports/{exported(operator, tmp_path / 'out', pii_included=True).export_id}"
    stranger = operator.as_(tenant="other")

    assert {
        stranger.get(path + end).status for end in ("", "/download", "/manifest", "/files")
    } == {404}
    assert stranger.get("/exports").ok["exports"] == []


@local_only
@pytest.mark.parametrize("request_id", ["november", "../Müller & Söhne #7"])
def test_a_request_id_makes_one_export_and_never_a_path(api, folder, request_id):
    first = api.post("/exports/audit", {"request_id": request_id})
    again = api.post("/exports/audit", {"request_id": request_id})
    other = api.post("/exports/audit", {"request_id": request_id, "to_ts": "2030-01-01"})
    runner.drain(api.ledger)

    assert (again.ok, again.replayed) == (first.ok, True)
    assert other.refusal == (409, "IDEMPOTENCY_CONFLICT")
    assert [each["status"] for each in api.every("/exports", "exports")] == ["completed"]
    assert {file.parent.name for file in (folder / "archive").rglob("*.gz")} == {"acme"}


@local_only
def test_a_request_id_cannot_take_over_another_export(api):
    export_id = api.post("/exports/audit", {}).ok["export_id"]

    assert api.post("/exports/audit", {"request_id": export_id}).status == 409


@local_only
@pytest.mark.parametrize(
    ("body", "named"),
    [
        ({"from_ts": "2025-12-01", "to_ts": "2025-11-01"}, "to_ts"),
        ({"from_ts": "2025-11-01T00:00:00"}, "from_ts"),
        ({"pii_included": "false"}, "pii_included"),
        ({"pii": True}, "pii"),
    ],
)
def test_a_bad_request_names_its_field_and_starts_nothing(api, body, named):
    with api.writing_nothing():
        answer = api.post("/exports/audit", body)

    assert answer.refusal == (400, "VALIDATION_ERROR")
    assert named in answer.message
