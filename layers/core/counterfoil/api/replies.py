"""Answers that are not a wire model: pages, files and redirects."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from urllib.parse import quote

from counterfoil.audit.canonical import dumps

JSON = "application/json"

MAX_ANSWER_BYTES = 4 * 1024 * 1024
"""Lambda's answer holds 6 MB after encoding. Pages end here, and larger files are redirected."""


@dataclass(frozen=True)
class Reply:
    body: bytes
    content_type: str
    status: int = 200
    headers: Mapping[str, str] = field(default_factory=dict)

    @classmethod
    def json(cls, value: object, status: int = 200) -> "Reply":
        return cls(dumps(value), JSON, status)

    @classmethod
    def download(cls, content: bytes, content_type: str, filename: str) -> "Reply":
        return cls(content, content_type, headers={"Content-Disposition": attachment(filename)})

    @classmethod
    def redirect(cls, address: str) -> "Reply":
        return cls(b"", "text/plain", 302, {"Location": address})


def attachment(filename: str) -> str:
    """A `Content-Disposition` value that keeps any text a file name."""
    plain = re.sub(r"[^A-Za-z0-9._-]", "_", filename)
    encoded = quote(re.sub(r"[/\\]", "_", filename), safe="")
    return f'attachment; filename="{plain}"' + (
        f"; filename*=UTF-8''{encoded}" if encoded != plain else ""
    )
