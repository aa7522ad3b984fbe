"""Files that events name by hash: statements, reports and PDFs."""

import hashlib

from counterfoil.domain.errors import NotFound, Unavailable
from counterfoil.service.ports import Blobs


def name(tenant: str, sha256: str) -> str:
    return f"files/{tenant}/{sha256}"


def put(blobs: Blobs, tenant: str, content: bytes) -> str:
    """Store a file ahead of the commit whose `Change.files` will hold the returned hash."""
    sha256 = hashlib.sha256(content).hexdigest()
    blobs.put(name(tenant, sha256), content)
    return sha256


def get(blobs: Blobs, tenant: str, sha256: str) -> bytes:
    content = blobs.get(name(tenant, sha256))
    if content is None:
        raise NotFound(f"the file {sha256} is not in storage", code="FILE_MISSING")
    if hashlib.sha256(content).hexdigest() != sha256:
        raise Unavailable(f"the stored file {sha256} does not match its hash", code="FILE_DAMAGED")
    return content
