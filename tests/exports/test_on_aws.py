from urllib.parse import urlparse

import pytest
from botocore.exceptions import ClientError

from counterfoil.audit.signers import Algorithm
from counterfoil.service import rotation
from counterfoil.service.exports.model import EXPORTS
from counterfoil.service.ledger import Ledger
from tests.support.client import Client, in_process
from tests.support.exporting import Downloaded, finish, save
from tests.support.verifying import problems


def test_an_export_across_a_kms_rotation_is_locked_and_verifies(
    ministack, ministack_backend, tmp_path
):
    ledger = Ledger(ministack_backend)
    api = Client(in_process(ledger), ledger, role="operator")
    api.transfer()
    rotation.rotate(ledger, "test", Algorithm.RSA)
    api.transfer()

    accepted = api.post("/exports/audit", {"request_id": "all", "pii_included": True}).ok
    finish(api, "all")

    record, export = api.books.get(EXPORTS, "all"), Downloaded(tmp_path, "all")
    s3, bucket = ministack.client("s3"), urlparse(accepted["s3_path"]).netloc
    for suffix, version in record.versions.items():
        where = {"Bucket": bucket, "Key": record.stem + suffix, "VersionId": version}
        stored = s3.get_object(**where)
        (tmp_path / f"all{suffix}").write_bytes(stored["Body"].read())
        assert stored["Metadata"]["pii_included"] == "true"
        with pytest.raises(ClientError, match="AccessDenied"):
            s3.delete_object(**where)
    save(export.signers_path, api.get("/audit/signers").ok)
    assert export.problems() == problems(ledger) == []
    assert len({event["signer_kid"] for event in export.events}) == 2
    location = api.get("/exports/all/download").headers["Location"]
    assert f"versionId={record.versions['.jsonl.gz']}" in location
