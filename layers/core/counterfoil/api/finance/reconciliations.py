"""Reconciling an account against Stripe or against uploaded statements."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import AliasPath, Field, model_validator

from counterfoil.api.dialects import FINANCE, Ok, Problem
from counterfoil.api.paging import PageQuery, foreign_cursor
from counterfoil.api.replies import MAX_ANSWER_BYTES, Reply
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import AccountId, Body, EndTime, Id, Time, View
from counterfoil.domain.errors import Refused
from counterfoil.domain.matching.findings import Reason, Rule
from counterfoil.domain.matching.items import DEFAULT_TOLERANCE_SECONDS, MAX_TOLERANCE_SECONDS
from counterfoil.domain.money import AMOUNT_LIMIT
from counterfoil.domain.roles import Role
from counterfoil.service import files, spreadsheets
from counterfoil.service.jobs import Status
from counterfoil.service.reconciliation import reports, runs
from counterfoil.service.reconciliation.reports import Report
from counterfoil.service.reconciliation.runs import MAX_STATEMENTS, Asked

routes = Routes(FINANCE)


class Tolerances(Body):
    time_tolerance_seconds: Annotated[int, Field(ge=0, le=MAX_TOLERANCE_SECONDS)] = (
        DEFAULT_TOLERANCE_SECONDS
    )
    allow_small_delta_cents: Annotated[int, Field(ge=0, lt=AMOUNT_LIMIT)] = 0


class NewReconciliation(Body):
    provider: Id
    request_id: Id | None = None
    from_ts: Time | None = None
    to_ts: EndTime | None = None
    account_id: AccountId | None = None
    statement_id: Id | None = None
    statement_ids: Annotated[list[Id], Field(min_length=1, max_length=MAX_STATEMENTS)] | None = None
    options: Tolerances | None = None

    @model_validator(mode="after")
    def _one_way_to_name_statements(self) -> "NewReconciliation":
        if self.statement_id and self.statement_ids:
            raise ValueError("send statement_id or statement_ids, not both")
        return self


class Started(Ok):
    reconcile_id: str
    status: Status


class SummaryView(View):
    total_provider_records: int
    total_ledger_entries: int
    matches: int
    discrepancies: int
    by_reason: dict[Reason, int]


class ReconciliationView(View):
    reconcile_id: str
    status: Status
    request_id: str | None
    provider: str
    account_id: str
    statement_ids: list[str]
    from_ts: str
    to_ts: str
    time_tolerance_seconds: int
    allow_small_delta_cents: int
    created_at: str
    finished_at: str | None
    error: Problem | None
    summary: SummaryView | None = Field(None, validation_alias=AliasPath("report", "summary"))
    report_sha256: str | None = Field(None, validation_alias=AliasPath("report", "sha256"))


class DiscrepancyView(View):
    order_id: str | None
    reference: str | None
    ledger_amount: int
    provider_amount: int
    currency: str
    reason: Reason
    rule: Rule
    explanation: str
    provider_currency: str
    provider_fee: int
    ledger_ts: str | None
    provider_ts: str | None
    category: str | None
    description: str | None
    journal_ids: list[str]
    provider_ids: list[str]


class OneReconciliation(ReconciliationView, Ok):
    discrepancies: list[DiscrepancyView] = Field(default_factory=list)
    next_cursor: str | None = None


class ReconciliationPage(Ok):
    reconciliations: list[ReconciliationView]
    next_cursor: str | None


@routes.post("/reconcile", role=Role.SERVICE)
def start_reconciliation(request: Request, body: NewReconciliation) -> Started:
    """Start comparing an account with Stripe's records, or with uploaded statements."""
    options = body.options or Tolerances()
    named = [body.statement_id] if body.statement_id else body.statement_ids or []
    asked = Asked(
        body.provider,
        body.account_id,
        body.from_ts,
        body.to_ts,
        tuple(dict.fromkeys(named)),
        body.request_id,
        options.time_tolerance_seconds,
        options.allow_small_delta_cents,
    )
    return Started.model_validate(runs.start(request.ledger, request.call, asked))


@routes.get("/reconcile", role=Role.AUDITOR)
def list_reconciliations(request: Request, query: PageQuery) -> ReconciliationPage:
    """List reconciliations with their summaries, newest first."""
    found = runs.listed(request.books, query.after)
    views, cursor = query.page((place, ReconciliationView.model_validate(r)) for place, r in found)
    return ReconciliationPage(reconciliations=views, next_cursor=cursor)


@routes.get("/reconcile/<reconcile_id>", role=Role.AUDITOR)
def get_reconciliation(request: Request, reconcile_id: str, query: PageQuery) -> OneReconciliation:
    """Read a reconciliation's status and, once it is completed, a page of its discrepancies."""
    run = runs.get(request.books, reconcile_id)
    answer = OneReconciliation.model_validate(run)
    if run.report:
        found = _discrepancies(request, run.report, query.after or "0")
        answer.discrepancies, answer.next_cursor = query.page(found)
    return answer


@routes.get("/reconcile/<reconcile_id>/report", role=Role.AUDITOR, produces=("text/csv",))
def download_reconciliation_report(request: Request, reconcile_id: str) -> Reply:
    """Download every discrepancy and match as CSV. Its SHA-256 is in the closing audit event."""
    run = runs.get(request.books, reconcile_id)
    if run.report is None:
        raise Refused(
            f"reconciliation {reconcile_id} has the status {run.status}, and so no report",
            code="NO_REPORT",
            status=run.status,
        )
    blobs, tenant, filename = (
        request.ledger.backend.blobs,
        request.who.tenant,
        f"{reconcile_id}.csv",
    )
    if run.report.size_bytes > MAX_ANSWER_BYTES:
        stored = files.name(tenant, run.report.sha256)
        link = blobs.link(stored, filename=filename, content_type=spreadsheets.CONTENT_TYPE)
        return Reply.redirect(link)
    content = files.get(blobs, tenant, run.report.sha256)
    return Reply.download(content, spreadsheets.CONTENT_TYPE, filename)


def _discrepancies(
    request: Request, report: Report, after: str
) -> Iterator[tuple[str, DiscrepancyView]]:
    if not after.isdecimal():
        raise foreign_cursor()
    skip = int(after)
    rows = reports.discrepancies(request.ledger.backend.blobs, request.who.tenant, report, skip)
    for number, row in enumerate(rows, skip + 1):
        yield str(number), DiscrepancyView.model_validate(row)
