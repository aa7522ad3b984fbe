"""Plain values that every part shares: ids and free-form JSON."""

import re
from typing import Any, TypeAlias

JsonObject: TypeAlias = dict[str, Any]
"""JSON that we carry without interpreting it, such as a caller's context or a stored body."""

MAX_ID_LENGTH = 200
MAX_TENANT_ID_LENGTH = 64

_TENANT_ID = re.compile(rf"[A-Za-z0-9][A-Za-z0-9_.-]{{0,{MAX_TENANT_ID_LENGTH - 1}}}")


def parse_id(text: str) -> str:
    if not 1 <= len(text) <= MAX_ID_LENGTH:
        raise ValueError(f"an id has 1 to {MAX_ID_LENGTH} characters")
    if not text.isprintable() or text.isspace():
        raise ValueError("an id has printable characters only, and is not blank")
    return text


def parse_tenant_id(text: str) -> str:
    """Stricter than other ids, because a tenant's id becomes part of file and object names."""
    if not _TENANT_ID.fullmatch(text):
        raise ValueError(
            f"a tenant id has 1 to {MAX_TENANT_ID_LENGTH} letters, digits, '_', '.' or '-', "
            "and starts with a letter or digit"
        )
    return text
