"""Exports of the audit log, for auditors and for a restore."""

from counterfoil.api.dialects import FINANCE, Ok, Problem
from counterfoil.api.paging import RangeQuery
from counterfoil.api.replies import JSON, Reply
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, Id, RangeEnd, Time, View
from counterfoil.audit.manifests import EVENTS_SUFFIX, FILES_SUFFIX, MANIFEST_SUFFIX, REPEATED
from counterfoil.domain.roles import Role
from counterfoil.domain.values import JsonObject
from counterfoil.service.exports import requests
from counterfoil.service.exports.model import Scope
from counterfoil.service.exports.requests import CONTENT_TYPES, Standing
from counterfoil.service.jobs import Status

routes = Routes(FINANCE)


class NewExport(Body):
    request_id: Id | None = None
    from_ts: Time | None = None
    to_ts: RangeEnd | None = None
    pii_included: bool = False


class ExportAccepted(Ok):
    export_id: str
    s3_path: str


class ManifestView(View):
    export_id: str
    from_ts: str | None
    to_ts: str | None
    service: str
    env: str
    pii_included: bool
    pii_policy_version: str
    ts: str
    canonical_payload: JsonObject
    hash: str
    signature: str
    signer_kid: str


class ExportView(View):
    export_id: str
    status: Status
    s3_path: str
    from_ts: str | None
    to_ts: str | None
    pii_included: bool
    requested_at: str
    error: Problem | None


class OneExport(ExportView, Ok):
    manifest: ManifestView | None


class ExportPage(Ok):
    exports: list[ExportView]
    next_cursor: str | None


@routes.post("/exports/audit", role=Role.AUDITOR)
def request_export(request: Request, body: NewExport) -> ExportAccepted:
    """Start an export of the log, or of a range of it. Personal data takes an operator."""
    if body.pii_included:
        request.require(Role.OPERATOR, "export personal data")
    scope = Scope(body.from_ts, body.to_ts, body.pii_included)
    accepted = requests.request(request.ledger, request.call, scope, body.request_id)
    return ExportAccepted(export_id=accepted.export_id, s3_path=accepted.address)


@routes.get("/exports", role=Role.AUDITOR)
def list_exports(request: Request, query: RangeQuery) -> ExportPage:
    """List exports by when they were asked for, oldest first."""
    found = requests.listed(request.books, query.span.after(query.after))
    views, cursor = query.page((place, _view(request, standing)) for place, standing in found)
    return ExportPage(exports=views, next_cursor=cursor)


@routes.get("/exports/<export_id>", role=Role.AUDITOR)
def get_export(request: Request, export_id: str) -> OneExport:
    """Read an export's status and, once it is completed, its signed manifest."""
    standing = requests.get(request.books, export_id)
    signed = standing.export.manifest if standing.export.is_complete else None
    manifest = ManifestView(**signed.to_json(REPEATED)) if signed else None
    return OneExport(**dict(_view(request, standing)), manifest=manifest)


@routes.get(
    "/exports/<export_id>/download", role=Role.AUDITOR, produces=(CONTENT_TYPES[EVENTS_SUFFIX],)
)
def download_export(request: Request, export_id: str) -> Reply:
    """Download an export's events. One with personal data takes an operator."""
    return _download(request, export_id, EVENTS_SUFFIX)


@routes.get("/exports/<export_id>/manifest", role=Role.AUDITOR, produces=(JSON,))
def download_export_manifest(request: Request, export_id: str) -> Reply:
    """Download an export's manifest, as it lies in the archive."""
    return _download(request, export_id, MANIFEST_SUFFIX)


@routes.get(
    "/exports/<export_id>/files", role=Role.OPERATOR, produces=(CONTENT_TYPES[FILES_SUFFIX],)
)
def download_export_files(request: Request, export_id: str) -> Reply:
    """Download the statements, reports and PDFs that go with an export with personal data."""
    return _download(request, export_id, FILES_SUFFIX)


def _download(request: Request, export_id: str, suffix: str) -> Reply:
    standing = requests.get(request.books, export_id)
    if standing.export.scope.pii_included and suffix != MANIFEST_SUFFIX:
        request.require(Role.OPERATOR, "download personal data")
    return Reply.redirect(requests.link(request.ledger, standing, suffix))


def _view(request: Request, standing: Standing) -> ExportView:
    export, failure = standing.export, standing.failure
    return ExportView(
        export_id=export.export_id,
        status=standing.status,
        s3_path=requests.address(request.ledger, export),
        from_ts=export.scope.from_ts,
        to_ts=export.scope.to_ts,
        pii_included=export.scope.pii_included,
        requested_at=export.requested_at,
        error=Problem.model_validate(failure) if failure else None,
    )
