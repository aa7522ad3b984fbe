"""The archive in an S3 bucket, whose default retention locks every version that is written."""

import base64
import hashlib
import io
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, suppress
from itertools import chain
from typing import TYPE_CHECKING, BinaryIO

from botocore.response import StreamingBody

from counterfoil.aws.blobs import download_link
from counterfoil.aws.clients import Clients, calling
from counterfoil.domain.errors import Unavailable

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer
    from mypy_boto3_s3.type_defs import CompletedPartTypeDef

PART_BYTES = 8 * 1024 * 1024
"""S3 takes 10,000 parts, so a file may have 80 GB."""


class S3Archive:
    def __init__(self, clients: Clients, bucket: str) -> None:
        self._clients = clients
        self._bucket = bucket

    def address(self, name: str) -> str:
        return f"s3://{self._bucket}/{name}"

    def put(self, name: str, chunks: Iterable[bytes], metadata: Mapping[str, str]) -> str:
        parts = _parts(chunks)
        first = next(parts)
        if len(first) == PART_BYTES:
            return self._put_in_parts(name, chain([first], parts), metadata)
        with calling("S3"):
            return self._clients.s3.put_object(
                Bucket=self._bucket,
                Key=name,
                Body=first,
                Metadata=dict(metadata),
                ChecksumSHA256=_checksum(first),
            )["VersionId"]

    def open(self, name: str, version: str) -> BinaryIO:
        with calling("S3"):
            found = self._clients.s3.get_object(Bucket=self._bucket, Key=name, VersionId=version)
        return io.BufferedReader(_Download(found["Body"]), buffer_size=256 * 1024)

    def link(self, name: str, version: str, *, filename: str, content_type: str) -> str:
        where = {"Bucket": self._bucket, "Key": name, "VersionId": version}
        return download_link(self._clients, where, filename, content_type)

    def check(self) -> None:
        with calling("S3"):
            lock = self._clients.s3.get_object_lock_configuration(Bucket=self._bucket)
        if "Rule" not in lock["ObjectLockConfiguration"]:
            raise Unavailable("the archive's bucket has no default retention, so it locks nothing")

    def _put_in_parts(self, name: str, parts: Iterable[bytes], metadata: Mapping[str, str]) -> str:
        with calling("S3"), ExitStack() as unless_complete:
            s3 = self._clients.s3
            upload_id = s3.create_multipart_upload(
                Bucket=self._bucket, Key=name, Metadata=dict(metadata), ChecksumAlgorithm="SHA256"
            )["UploadId"]
            unless_complete.callback(self._abort, name, upload_id)
            sent = [self._upload(name, upload_id, *part) for part in enumerate(parts, start=1)]
            stored = s3.complete_multipart_upload(
                Bucket=self._bucket, Key=name, UploadId=upload_id, MultipartUpload={"Parts": sent}
            )
            unless_complete.pop_all()
            return stored["VersionId"]

    def _upload(
        self, name: str, upload_id: str, number: int, part: bytes
    ) -> "CompletedPartTypeDef":
        checksum = _checksum(part)
        stored = self._clients.s3.upload_part(
            Bucket=self._bucket,
            Key=name,
            UploadId=upload_id,
            PartNumber=number,
            Body=part,
            ChecksumSHA256=checksum,
        )
        return {"PartNumber": number, "ETag": stored["ETag"], "ChecksumSHA256": checksum}

    def _abort(self, name: str, upload_id: str) -> None:
        # The first failure is the one to report, and a lifecycle rule clears what is left.
        with suppress(Unavailable), calling("S3"):
            self._clients.s3.abort_multipart_upload(
                Bucket=self._bucket, Key=name, UploadId=upload_id
            )


class _Download(io.RawIOBase):
    def __init__(self, body: StreamingBody) -> None:
        self._body = body

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: "WriteableBuffer") -> int:
        target = memoryview(buffer)
        with calling("S3"):
            chunk = self._body.read(len(target))
        target[: len(chunk)] = chunk
        return len(chunk)

    def close(self) -> None:
        self._body.close()
        super().close()


def _checksum(content: bytes) -> str:
    """Object Lock refuses an upload that carries none."""
    return base64.b64encode(hashlib.sha256(content).digest()).decode()


def _parts(chunks: Iterable[bytes]) -> Iterator[bytes]:
    """At least one part, and all but the last of `PART_BYTES`."""
    pending = bytearray()
    for chunk in chunks:
        pending += chunk
        while len(pending) > PART_BYTES:
            yield bytes(pending[:PART_BYTES])
            del pending[:PART_BYTES]
    yield bytes(pending)
