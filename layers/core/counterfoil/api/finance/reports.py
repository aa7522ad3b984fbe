"""The trial balance."""

import re

from counterfoil.api import tables
from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.finance.accounts import AccountView
from counterfoil.api.finance.checkpoints import CheckpointView
from counterfoil.api.paging import PageQuery, foreign_cursor
from counterfoil.api.replies import Reply
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.tables import CSV, Format
from counterfoil.api.wire import EndTime, View
from counterfoil.domain.instants import LATEST
from counterfoil.domain.money import Money
from counterfoil.domain.roles import Role
from counterfoil.service import reports
from counterfoil.service.reports import Snapshot
from counterfoil.service.sealed import Cut

routes = Routes(FINANCE)

_HEADINGS = ("account_id", "currency", "debits_cents", "credits_cents", "balance_cents", "balance")


class TrialBalanceQuery(PageQuery):
    as_of: EndTime | None = None
    format: Format = "json"


class TotalView(View):
    currency: str
    debits_cents: int
    credits_cents: int


class TrialBalance(Ok):
    as_of: str | None
    checkpoint: CheckpointView
    totals: list[TotalView]
    accounts: list[AccountView]
    next_cursor: str | None


@routes.get("/reports/trial-balance", role=Role.AUDITOR, produces=(CSV,))
def trial_balance(request: Request, query: TrialBalanceQuery) -> TrialBalance | Reply:
    """Read every account's debits and credits. All pages come from one checkpoint."""
    cut, after = _resumed(request, query.after)
    snapshot = Snapshot(request.books, cut, query.as_of or LATEST)
    if query.format == "csv":
        return _as_csv(request, snapshot)
    views, cursor = query.page(
        (f"{cut.size} {account.account_id}", AccountView.model_validate(account))
        for account in snapshot.accounts(after)
    )
    return TrialBalance(
        as_of=query.as_of,
        checkpoint=CheckpointView.model_validate(cut.checkpoint),
        totals=[TotalView.model_validate(total) for total in snapshot.totals()],
        accounts=views,
        next_cursor=cursor,
    )


def _resumed(request: Request, place: str | None) -> tuple[Cut, str | None]:
    ledger, tenant = request.ledger, request.who.tenant
    if place is None:
        return reports.present_cut(ledger, tenant), None
    match = re.fullmatch(r"([0-9]{1,16}) (.+)", place)
    if match and (cut := reports.earlier_cut(ledger, tenant, int(match[1]))):
        return cut, match[2]
    raise foreign_cursor()


def _as_csv(request: Request, snapshot: Snapshot) -> Reply:
    rows = (
        (
            account.account_id,
            b.currency,
            b.debits_cents,
            b.credits_cents,
            b.balance_cents,
            Money(b.balance_cents, b.currency).major,
        )
        for account in snapshot.accounts()
        for b in account.balances
    )
    return tables.download(request, "trial-balance", _HEADINGS, rows)
