"""Serving the static files of a page, under a policy that lets nothing else run or load."""

from functools import cache
from importlib import resources
from pathlib import PurePosixPath

from counterfoil.api.replies import Reply

HTML, CSS, JAVASCRIPT = "text/html", "text/css", "text/javascript"

_TYPES = {".html": HTML, ".css": CSS, ".js": JAVASCRIPT}
_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    "img-src data:",
    "form-action 'self'",
    "base-uri 'none'",
    "frame-ancestors 'none'",
    # A browser then refuses to read any string as markup.
    "require-trusted-types-for 'script'",
)
_HEADERS = {"Content-Security-Policy": "; ".join(_POLICY), "Referrer-Policy": "no-referrer"}


@cache
def static(name: str) -> Reply:
    """A file of `web/static`. The name is ours, never a caller's."""
    content = resources.files("counterfoil.web").joinpath("static", name).read_bytes()
    return Reply(content, f"{_TYPES[PurePosixPath(name).suffix]}; charset=utf-8", headers=_HEADERS)
