import random
from urllib.parse import parse_qs, urlsplit

import httpx
import pytest
from botocore.exceptions import ClientError

from counterfoil.aws.archive import PART_BYTES, S3Archive
from counterfoil.aws.blobs import S3Blobs
from counterfoil.domain.errors import Unavailable


def test_a_blob_is_stored_replaced_and_deleted(ministack_backend):
    blobs = ministack_backend.blobs
    blobs.put("acme/report.csv", b"first")
    blobs.put("acme/report.csv", b"second")
    assert blobs.get("acme/report.csv") == b"second"

    blobs.delete("acme/report.csv")

    assert blobs.get("acme/report.csv") is None


def test_a_missing_bucket_is_not_a_missing_blob(ministack):
    with pytest.raises(Unavailable, match="NoSuchBucket"):
        S3Blobs(ministack.clients, "no-such-bucket").get("anything")


def test_a_link_downloads_the_blob_under_a_name_that_stays_text(ministack_backend):
    ministack_backend.blobs.put("a.pdf", b"%PDF")

    link = ministack_backend.blobs.link("a.pdf", filename='é"\r\n.pdf', content_type="text/plain")

    query = parse_qs(urlsplit(link).query)
    assert query["X-Amz-Algorithm"] == ["AWS4-HMAC-SHA256"]
    assert query["response-content-disposition"] == [
        "attachment; filename*=UTF-8''%C3%A9%22%0D%0A.pdf"
    ]
    assert httpx.get(link, trust_env=False).content == b"%PDF"


@pytest.mark.parametrize("size", [0, PART_BYTES, PART_BYTES + 1])
def test_an_archived_file_reads_back_whatever_its_parts(ministack_backend, size):
    content = random.Random(size).randbytes(size)
    chunks = (content[i : i + 3_000_000] for i in range(0, size, 3_000_000))

    version = ministack_backend.archive.put("prod/x.gz", chunks, {})

    with ministack_backend.archive.open("prod/x.gz", version) as stream:
        assert stream.read() == content


def test_a_version_survives_overwriting_and_cannot_be_deleted(
    ministack, ministack_resources, ministack_backend
):
    archive, s3 = ministack_backend.archive, ministack.clients.s3
    version = archive.put("prod/x.gz", [b"true"], {"service": "finance"})
    where = {"Bucket": ministack_resources.archive_bucket, "Key": "prod/x.gz", "VersionId": version}

    archive.put("prod/x.gz", [b"forged"], {})
    with pytest.raises(ClientError, match="AccessDenied"):
        s3.delete_object(**where)

    assert s3.head_object(**where)["Metadata"] == {"service": "finance"}
    link = archive.link("prod/x.gz", version, filename="x.gz", content_type="application/gzip")
    assert httpx.get(link, trust_env=False).content == b"true"


def test_a_source_that_fails_leaves_no_file_and_no_upload(
    ministack, ministack_resources, ministack_backend
):
    def chunks():
        yield bytes(PART_BYTES + 1)
        raise Unavailable("the table is down")

    with pytest.raises(Unavailable, match="the table is down"):
        ministack_backend.archive.put("prod/x.gz", chunks(), {})

    s3, bucket = ministack.clients.s3, ministack_resources.archive_bucket
    assert not s3.list_multipart_uploads(Bucket=bucket).get("Uploads")
    assert not s3.list_objects_v2(Bucket=bucket).get("Contents")


def test_a_bucket_that_locks_nothing_is_no_archive(ministack, ministack_resources):
    S3Archive(ministack.clients, ministack_resources.archive_bucket).check()

    with pytest.raises(Unavailable):
        S3Archive(ministack.clients, ministack_resources.blobs_bucket).check()
