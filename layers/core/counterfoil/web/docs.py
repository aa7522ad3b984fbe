"""The OpenAPI documents, and Redoc's page of them.

The documents are files that `make openapi` writes: making them here would import every route.
"""

import gzip
from dataclasses import replace
from importlib import resources

from counterfoil.api.dialects import FINANCE
from counterfoil.api.replies import JSON, Reply
from counterfoil.api.requests import Request
from counterfoil.api.routes import PUBLIC, Routes
from counterfoil.domain.errors import NotFound
from counterfoil.web import pages

routes = Routes(FINANCE)

YAML = "application/yaml"

_FILES = resources.files("counterfoil.web")
_DOCUMENTS = {
    f"{api}.{suffix}": media_type
    for api in ("finance", "settlement", "billing")
    for suffix, media_type in (("json", JSON), ("yaml", YAML))
}
# Redoc writes its own styles and markup, and searches in a worker made from a blob.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; connect-src 'self'; "
    "img-src data:; worker-src blob:; form-action 'none'; base-uri 'none'; frame-ancestors 'none'"
)
_REMOTE_LOGO = b"https://cdn.redoc.ly/redoc/logo-mini.svg"


@routes.get("/openapi/<name>", role=PUBLIC, produces=(JSON, YAML))
def openapi_document(request: Request, name: str) -> Reply:
    """An API's OpenAPI document."""
    if name not in _DOCUMENTS:
        raise NotFound(f"there is no such document; there are {', '.join(_DOCUMENTS)}")
    return Reply(_FILES.joinpath("openapi", name).read_bytes(), _DOCUMENTS[name])


@routes.get("/docs", role=PUBLIC, produces=(pages.HTML,))
def docs_page(request: Request) -> Reply:
    """The reference of the three APIs."""
    page = pages.static("docs.html")
    return replace(page, headers={**page.headers, "Content-Security-Policy": _POLICY})


@routes.get("/docs/redoc.js", role=PUBLIC, produces=(pages.JAVASCRIPT,))
def redoc_script(request: Request) -> Reply:
    """Redoc, which draws the reference."""
    bundle = gzip.decompress(_FILES.joinpath("redoc", "redoc.standalone.js.gz").read_bytes())
    return Reply(
        # No option turns the logo off. Redoc leaves out one that does not load.
        bundle.replace(_REMOTE_LOGO, b"data:,"),
        f"{pages.JAVASCRIPT}; charset=utf-8",
        headers={"Cache-Control": "max-age=86400"},
    )
