"""Serving the static files of a page, under a policy that lets nothing else run or load."""

from functools import cache
from pathlib import Path

from counterfoil.api.replies import Reply

HTML, CSS, JAVASCRIPT, SVG = "text/html", "text/css", "text/javascript", "image/svg+xml"

_FOLDER = Path(__file__).with_name("static")
_ASSET_TYPES = {".css": CSS, ".js": JAVASCRIPT, ".svg": SVG}
_TYPES = {".html": HTML, **_ASSET_TYPES}
_POLICY = (
    "default-src 'none'",
    "script-src 'self'",
    "style-src 'self'",
    "connect-src 'self'",
    "img-src 'self'",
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
    file = _FOLDER / name
    return Reply(file.read_bytes(), f"{_TYPES[file.suffix]}; charset=utf-8", headers=_HEADERS)


@cache
def assets() -> frozenset[str]:
    """The names of the files that pages load."""
    files = (file for file in _FOLDER.rglob("*") if file.suffix in _ASSET_TYPES)
    return frozenset(file.relative_to(_FOLDER).as_posix() for file in files)
