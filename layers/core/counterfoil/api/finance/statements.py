"""Uploading banks' and providers' statement files."""

from pydantic import Field

from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.paging import PageQuery
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Query, View
from counterfoil.domain.errors import Invalid
from counterfoil.domain.roles import Role
from counterfoil.service.reconciliation import uploads
from counterfoil.statements.limits import UPLOAD
from counterfoil.statements.model import Format

routes = Routes(FINANCE)


class ReaderOptions(Query):
    currency: str | None = Field(None, description="The currency, if the file does not say.")
    date_order: str | None = Field(None, description="`dmy`, `mdy` or `ymd`.")
    decimal: str | None = Field(None, description="`point` or `comma`.")
    encoding: str | None = Field(None, description="A character set, such as `cp1250`.")
    columns: str | None = Field(None, description="A table's columns: `date=Posted,amount=4`.")


class StatementView(View):
    statement_id: str
    format: Format
    sha256: str
    entries: int
    currencies: list[str]
    from_ts: str | None
    to_ts: str | None
    warnings: list[str]
    uploaded_at: str


class OneStatement(StatementView, Ok):
    pass


class StatementPage(Ok):
    statements: list[StatementView]
    next_cursor: str | None


@routes.post("/statements", role=Role.SERVICE, max_body=UPLOAD.file_bytes)
def upload_statement(request: Request, body: bytes, query: ReaderOptions) -> OneStatement:
    """Upload a statement file in any known format. The same file again gives the same id."""
    if request.headers.get("content-type", "").lower().startswith("multipart/"):
        raise Invalid(
            "the body is a multipart form; send the file's bytes alone, "
            "as curl --data-binary @FILE does",
            field="Content-Type",
        )
    # The readers are slow to import, and only this route needs them.
    from counterfoil.statements import options, reader

    reading = reader.read(body, options.parse(**query.model_dump()))
    return OneStatement.model_validate(uploads.store(request.ledger, request.call, body, reading))


@routes.get("/statements", role=Role.AUDITOR)
def list_statements(request: Request, query: PageQuery) -> StatementPage:
    """List the uploaded statements, newest first."""
    found = uploads.listed(request.books, query.after)
    views, cursor = query.page((place, StatementView.model_validate(u)) for place, u in found)
    return StatementPage(statements=views, next_cursor=cursor)


@routes.get("/statements/<statement_id>", role=Role.AUDITOR)
def get_statement(request: Request, statement_id: str) -> OneStatement:
    """Read what an uploaded statement holds."""
    return OneStatement.model_validate(request.books.get(uploads.UPLOADS, statement_id))
