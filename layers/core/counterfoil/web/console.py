"""The console's page, and the files that it and the verifier load. None of them holds any data."""

from counterfoil.api import bodies
from counterfoil.api.dialects import FINANCE
from counterfoil.api.replies import Reply
from counterfoil.api.requests import Request
from counterfoil.api.routes import PUBLIC, Routes
from counterfoil.domain.errors import NotFound
from counterfoil.web import pages

routes = Routes(FINANCE)


@routes.get("/console", role=PUBLIC, produces=(pages.HTML,))
def console_page(request: Request) -> Reply:
    """The console: a page that asks for a key, and then uses the API with it."""
    return pages.static("console.html")


@routes.get("/assets/<name>", role=PUBLIC, produces=(pages.CSS, pages.JAVASCRIPT, pages.SVG))
def page_asset(request: Request, name: str) -> Reply:
    """A script, a style sheet or an icon of the console or the verifier."""
    if name not in pages.assets():
        raise NotFound(f"there is no file {bodies.shown(name)}")
    return pages.static(name)
