"""An answer too large for Lambda, which is kept as a file and redirected to."""

from counterfoil.api.replies import JSON, Reply
from counterfoil.api.requests import Request
from counterfoil.service import downloads

MAX_JSON_BYTES = 5 * 1024 * 1024
"""Above any page with its envelope, and below Lambda's 6 MB with room for the headers."""


def encoded_size(text: bytes) -> int:
    """Lambda counts an answer after it is put in a JSON string, where these two double."""
    return len(text) + text.count(b'"') + text.count(b"\\")


def fitted(request: Request, reply: Reply) -> Reply:
    """Lists end before the limit, but one invoice or contract can pass it alone."""
    if request.caller is None or encoded_size(reply.body) <= MAX_JSON_BYTES:
        return reply
    tenant = request.caller.tenant
    return Reply.redirect(downloads.link(request.ledger, tenant, reply.body, JSON, "answer.json"))
