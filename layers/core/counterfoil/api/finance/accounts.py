"""Accounts, their balances and their postings."""

from collections.abc import Iterable, Iterator
from typing import Annotated

from pydantic import Field

from counterfoil.api import tables
from counterfoil.api.dialects import FINANCE, Ok
from counterfoil.api.paging import PageQuery, RangeQuery
from counterfoil.api.replies import Reply
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.tables import CSV, Format
from counterfoil.api.wire import AccountId, Body, EndTime, Query, View
from counterfoil.domain.accounts import Guard
from counterfoil.domain.journals import Side
from counterfoil.domain.money import Money
from counterfoil.domain.roles import Role
from counterfoil.domain.values import MAX_ID_LENGTH
from counterfoil.service import accounts, reports
from counterfoil.service.records import SEPARATOR, PostedLine, Posting, Span

routes = Routes(FINANCE)

_HEADINGS = ("journal_id", "side", "amount_cents", "currency", "ts", "amount")


class NewAccount(Body):
    account_id: AccountId
    guard: Annotated[Guard, Field(strict=False)] = Guard.NONE


class AccountsQuery(PageQuery):
    prefix: Annotated[str, Field(max_length=MAX_ID_LENGTH)] = ""


class AccountQuery(Query):
    as_of: EndTime | None = None


class PostingsQuery(RangeQuery):
    format: Format = "json"


class BalanceView(View):
    currency: str
    debits_cents: int
    credits_cents: int
    balance_cents: int
    held_debits_cents: int
    held_credits_cents: int


class AccountView(View):
    account_id: str
    guard: Guard
    balances: list[BalanceView]


class OneAccount(Ok):
    account: AccountView


class AccountPage(Ok):
    accounts: list[AccountView]
    next_cursor: str | None


class PostingView(View):
    journal_id: str
    side: Side
    amount_cents: int
    currency: str
    ts: str


class PostingPage(Ok):
    postings: list[PostingView]
    next_cursor: str | None


@routes.post("/accounts", role=Role.SERVICE)
def open_account(request: Request, body: NewAccount) -> OneAccount:
    """Open an account, with a guard if it may not be overdrawn."""
    account = accounts.create(request.ledger, request.call, body.account_id, body.guard)
    return OneAccount(account=AccountView.model_validate(account))


@routes.get("/accounts", role=Role.AUDITOR)
def list_accounts(request: Request, query: AccountsQuery) -> AccountPage:
    """List accounts by id, with their balances."""
    span = Span.between(query.prefix, query.prefix).after(query.after)
    found = accounts.listed(request.books, span)
    views, cursor = query.page((a.account_id, AccountView.model_validate(a)) for a in found)
    return AccountPage(accounts=views, next_cursor=cursor)


@routes.get("/accounts/<account_id>", role=Role.AUDITOR)
def get_account(request: Request, account_id: str, query: AccountQuery) -> OneAccount:
    """Read an account's balance in each currency, now or as of any moment."""
    if query.as_of:
        account = reports.account(request.ledger, request.who.tenant, account_id, query.as_of)
    else:
        account = accounts.get(request.books, account_id)
    return OneAccount(account=AccountView.model_validate(account))


@routes.get("/accounts/<account_id>/postings", role=Role.AUDITOR, produces=(CSV,))
def list_postings(request: Request, account_id: str, query: PostingsQuery) -> PostingPage | Reply:
    """List an account's journal lines by `ts`, oldest first."""
    books, after = request.books, query.after or ""
    accounts.require(books, account_id)
    if query.format == "csv":
        return _as_csv(request, account_id, accounts.postings(books, account_id, query.span))
    # A page may end inside a journal, so the next starts at that journal again.
    span = Span(max(query.span.low, after.rpartition(SEPARATOR)[0]), query.span.high)
    lines = _lines(accounts.postings(books, account_id, span))
    views, cursor = query.page((place, view) for place, view in lines if place > after)
    return PostingPage(postings=views, next_cursor=cursor)


def _as_csv(request: Request, account_id: str, postings: Iterable[Posting]) -> Reply:
    rows = (
        (posting.journal_id, *line, posting.ts, _signed(line).major)
        for posting in postings
        for line in posting.lines
    )
    return tables.download(request, account_id, _HEADINGS, rows)


def _signed(line: PostedLine) -> Money:
    amount = Money(line.amount_cents, line.currency)
    return amount if line.side == "debit" else -amount


def _lines(postings: Iterable[Posting]) -> Iterator[tuple[str, PostingView]]:
    for posting in postings:
        for index, line in enumerate(posting.lines):
            view = PostingView(journal_id=posting.journal_id, ts=posting.ts, **line._asdict())
            yield f"{posting.place}{SEPARATOR}{index:03}", view
