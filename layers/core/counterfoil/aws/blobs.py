"""Blobs in an S3 bucket."""

from urllib.parse import quote

from counterfoil.aws.clients import Clients, calling

LINK_SECONDS = 300


class S3Blobs:
    def __init__(self, clients: Clients, bucket: str) -> None:
        self._clients = clients
        self._bucket = bucket

    def put(self, name: str, content: bytes) -> None:
        with calling("S3"):
            self._clients.s3.put_object(Bucket=self._bucket, Key=name, Body=content)

    def get(self, name: str) -> bytes | None:
        with calling("S3"):
            s3 = self._clients.s3
            try:
                return s3.get_object(Bucket=self._bucket, Key=name)["Body"].read()
            except s3.exceptions.NoSuchKey:
                return None

    def delete(self, name: str) -> None:
        with calling("S3"):
            self._clients.s3.delete_object(Bucket=self._bucket, Key=name)

    def link(self, name: str, *, filename: str, content_type: str) -> str:
        where = {"Bucket": self._bucket, "Key": name}
        return download_link(self._clients, where, filename, content_type)


def download_link(clients: Clients, where: dict[str, str], filename: str, content_type: str) -> str:
    headers = {
        "ResponseContentType": content_type,
        "ResponseContentDisposition": f"attachment; filename*=UTF-8''{quote(filename, safe='')}",
    }
    with calling("S3"):
        return clients.s3.generate_presigned_url("get_object", where | headers, LINK_SECONDS)
