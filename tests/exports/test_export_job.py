import io
import json

import pytest

from counterfoil.domain.errors import SigningFailure, Unavailable
from counterfoil.service import jobs
from counterfoil.service.books import Books
from counterfoil.service.exports import archiving, packing
from tests.support.books import edit, fill
from tests.support.exporting import download, exported, finish
from tests.support.marks import local_only

pytestmark = local_only


class Killed(BaseException):
    pass


@pytest.fixture
def operator(api):
    operator = api.as_("operator")
    fill(operator)
    return operator


@pytest.fixture
def small_pages(monkeypatch):
    monkeypatch.setattr(packing, "PAGE_BYTES", 4000)
    monkeypatch.setattr(packing, "PAGE_LEAVES", 6)
    monkeypatch.setattr(archiving, "DELETIONS_PER_STEP", 3)


def failure_of(api):
    export_id = api.post("/exports/audit", {"pii_included": True}).ok["export_id"]
    finish(api, export_id)
    found = api.get(f"/exports/{export_id}").ok
    assert (found["status"], found["manifest"]) == ("failed", None)
    assert api.get(f"/exports/{export_id}/download").refusal == (500, "AUDIT_EXPORT_ERROR")
    return found["error"]


def leftovers(folder):
    return list((folder / "blobs" / "exports").rglob("*.[0-9]*"))


@pytest.mark.usefixtures("small_pages")
def test_a_job_killed_after_each_step_finishes_with_the_same_result(
    operator, folder, tmp_path, monkeypatch
):
    export_id = operator.post("/exports/audit", {"pii_included": True}).ok["export_id"]
    keep, stages = Books.keep, []

    def killed_before_saving_its_place(books, *drafts, **options):
        if any(draft.kind is jobs.JOBS for draft in drafts):
            raise Killed
        keep(books, *drafts, **options)

    more = True
    while more:
        stages.append(jobs.find(operator.books, "export", export_id).stage or "seal")
        with monkeypatch.context() as patch:
            patch.setattr(Books, "keep", killed_before_saving_its_place)
            with pytest.raises(Killed):
                jobs.advance(operator.ledger, "acme", archiving.JOB, export_id)
        more = jobs.advance(operator.ledger, "acme", archiving.JOB, export_id)

    export = download(operator, export_id, tmp_path / "out")
    assert set(stages) == set(archiving.JOB.stages)
    assert min(map(stages.count, ("pack", "check order", "tidy"))) > 1
    assert export.problems() == []
    assert [event["hash"] for event in export.events] == [e.hash for e in operator.events()]
    assert leftovers(folder) == []


@pytest.mark.usefixtures("small_pages")
def test_what_is_posted_while_the_job_runs_is_left_for_the_next_export(operator, tmp_path):
    export_id = operator.post("/exports/audit", {}).ok["export_id"]
    count = len(operator.events())
    while jobs.advance(operator.ledger, "acme", archiving.JOB, export_id):
        operator.transfer()
        operator.post("/audit/checkpoint")

    export = download(operator, export_id, tmp_path / "out")
    assert (len(export.events), export.problems()) == (count, [])


@pytest.mark.usefixtures("small_pages")
@pytest.mark.parametrize(
    ("sql", "cause"),
    [
        (
            "UPDATE events SET event = replace(event, ':2500,', ':25,') WHERE lane = 1 AND seq = 1",
            "lane 1 seq 1: the event was edited",
        ),
        ("DELETE FROM events WHERE lane = 1 AND seq = 2", "lane 1 seq 2 is missing"),
        (
            "UPDATE documents SET body = json_set(body, '$.indexes[1]', 0) "
            "WHERE kind = '~leaf_indexes' AND id = '1/0'",
            "do not give the checkpoint's root",
        ),
    ],
)
def test_damaged_books_fail_the_export_before_anything_is_locked(operator, folder, sql, cause):
    edit(folder, sql)

    error = failure_of(operator)

    assert error["code"] == "AUDIT_EXPORT_ERROR"
    assert cause in error["message"]
    assert (list((folder / "archive").iterdir()), leftovers(folder)) == ([], [])
    assert "export.fail" in [event.event_type for event in operator.events()]


@pytest.mark.parametrize("suffix", [".jsonl.gz", ".files.tar", ".manifest.json"])
def test_a_file_that_reads_back_differently_fails_the_export(operator, monkeypatch, suffix):
    archive = operator.ledger.backend.archive
    read = archive.open

    def rotten(name, version):
        with read(name, version) as stream:
            content = stream.read()
        return io.BytesIO(content[:-1] if name.endswith(suffix) else content)

    monkeypatch.setattr(archive, "open", rotten)

    assert f"{suffix} was read back from the archive" in failure_of(operator)["message"]


def test_an_archive_that_is_down_fails_the_export_with_the_cause(operator, monkeypatch):
    def down(*_):
        raise Unavailable("S3 is busy")

    monkeypatch.setattr(operator.ledger.backend.archive, "put", down)

    assert failure_of(operator) == {"code": "AUDIT_EXPORT_ERROR", "message": "S3 is busy"}


def test_a_signer_that_is_down_fails_the_export_as_a_signing_failure(operator, monkeypatch):
    def down(_):
        raise SigningFailure("KMS is busy")

    export_id = operator.post("/exports/audit", {}).ok["export_id"]
    monkeypatch.setattr(operator.ledger.signing, "sign_hash", down)
    finish(operator, export_id)

    assert operator.get(f"/exports/{export_id}").ok["error"]["code"] == "SIGNING_FAILURE"


def test_an_export_killed_while_giving_up_takes_no_further_step(operator, folder, monkeypatch):
    ledger, backend = operator.ledger, operator.ledger.backend
    export_id = operator.post("/exports/audit", {}).ok["export_id"]
    job = ledger, operator.tenant, archiving.JOB, export_id
    while not leftovers(folder):
        jobs.advance(*job)

    def killed(*_):
        monkeypatch.setattr(backend.store, "commit", killed)
        raise Killed

    monkeypatch.setattr(backend.blobs, "delete", killed)
    with pytest.raises(Killed):
        jobs.fail(*job, jobs.Failure("AUDIT_EXPORT_ERROR", "S3 is busy"))
    monkeypatch.undo()
    finish(operator, export_id)

    found = operator.get(f"/exports/{export_id}").ok
    assert (found["status"], found["error"]["message"]) == ("failed", "S3 is busy")
    assert [event.event_type for event in operator.events()].count("export.fail") == 1
    assert leftovers(folder) == []


def test_each_file_is_locked_with_the_five_metadata_fields(operator, tmp_path, monkeypatch):
    archive, sent = operator.ledger.backend.archive, []
    put = archive.put
    monkeypatch.setattr(archive, "put", lambda *given: sent.append(given[2]) or put(*given))

    export = exported(operator, tmp_path / "out", pii_included=True)

    metadata = {"service": "counterfoil", "env": "local", "pii_policy_version": "1"}
    assert sent == [metadata | {"pii_included": "true", "ts": export.manifest["ts"]}] * 3
    assert json.loads(export.manifest_path.read_bytes()).items() >= metadata.items()
