import gzip
import hashlib
import io
import json
import tarfile
import time

from tests.support.client import journal


def download(api, path):
    """A stack answers with a redirect to S3, which takes none of our credentials."""
    answer = api.get(path)
    if answer.status == 302:
        return api.http.get(answer.headers["Location"]).raise_for_status().content
    assert answer.status == 200, answer
    return answer.content


def tour(api):
    assert api.post("/ledger/post", journal(cents=19999) | {"journal_id": "sale-3001"}).ok
    asked = {"request_id": "export-20251117-001", "pii_included": True}
    export_id = api.post("/exports/audit", asked).ok["export_id"]

    deadline = time.monotonic() + 120
    while (found := api.get(f"/exports/{export_id}").ok)["status"] == "running":
        assert time.monotonic() < deadline
        time.sleep(0.2)
    assert found["status"] == "completed", found
    assert [each["export_id"] for each in api.get("/exports").ok["exports"]] == [export_id]

    events = download(api, f"/exports/{export_id}/download")
    assert hashlib.sha256(events).hexdigest() == found["manifest"]["canonical_payload"]["sha256"]
    assert b"sale-3001" in gzip.decompress(events)
    assert json.loads(download(api, f"/exports/{export_id}/manifest")) == found["manifest"]
    with tarfile.open(fileobj=io.BytesIO(download(api, f"/exports/{export_id}/files"))) as files:
        assert files.getnames() == []
