"""Opening accounts, and reading their present balances and their postings."""

from collections.abc import Iterator

from counterfoil.domain.accounts import Account, Guard, check_not_reserved
from counterfoil.domain.errors import NotFound, Refused
from counterfoil.service import balances, expiry
from counterfoil.service.books import READ_AHEAD, Books
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.ledger import Ledger
from counterfoil.service.ports import Conflict
from counterfoil.service.records import HOME, BalanceRow, Posting, Span
from counterfoil.service.retries import retrying


def create(ledger: Ledger, call: Call, account_id: str, guard: Guard) -> Account:
    def decide(books: Books) -> Change[Account] | Unchanged[Account]:
        check_not_reserved([account_id])
        existing = ledger.guards.of(books, [account_id]).get(account_id)
        if existing is None:
            account = Account(account_id, guard)
            return Change("account.open", open={account_id: guard}, result=account)
        if existing is not guard:
            raise Refused(
                f"account {account_id} exists with the guard {existing}, and a guard never changes",
                code="ACCOUNT_EXISTS",
                guard=existing,
            )
        return Unchanged(get(books, account_id))

    return ledger.commit(call, Account, decide)


def get(books: Books, account_id: str) -> Account:
    found = _read(books, Span(account_id, account_id), 1)
    if not found:
        raise _missing(account_id)
    return found[0]


def require(books: Books, account_id: str) -> None:
    if not books.home_rows([account_id]):
        raise _missing(account_id)


def listed(books: Books, span: Span) -> Iterator[Account]:
    """Accounts by rising id, fetched as they are consumed."""
    while page := _read(books, span, READ_AHEAD):
        yield from page
        if len(page) < READ_AHEAD:
            return
        span = span.after(page[-1].account_id)


def postings(books: Books, account_id: str, span: Span) -> Iterator[Posting]:
    """An account's postings in the order of their places, fetched as they are consumed."""
    while page := books.store.postings(books.tenant, account_id, span, READ_AHEAD):
        yield from page
        if len(page) < READ_AHEAD:
            return
        span = span.after(page[-1].place)


def _read(books: Books, span: Span, limit: int) -> list[Account]:
    accounts = [balances.account(rows) for rows in books.store.balances(books.tenant, span, limit)]
    holding = {
        account.account_id
        for account in accounts
        if any(b.held_debits_cents or b.held_credits_cents for b in account.balances)
    }
    if not holding:
        return accounts
    return retrying(books.clock, lambda: _without_lapsed_holds(books, span, limit, holding))


def _without_lapsed_holds(books: Books, span: Span, limit: int, holding: set[str]) -> list[Account]:
    lapsed = list(expiry.lapsed(books, holding))
    page = books.store.balances(books.tenant, span, limit)
    # An expiry recorded between the two reads would be taken off twice.
    if lapsed and lapsed != list(expiry.lapsed(books, holding)):
        raise Conflict

    freed: dict[str, list[BalanceRow]] = {}
    for line in (line for hold in lapsed for line in hold.entries):
        counters = {f"{line.currency}.held_{line.side}s": -line.amount_cents}
        freed.setdefault(line.account_id, []).append(BalanceRow(line.account_id, HOME, counters))
    return [balances.account(rows + freed.get(rows[0].account_id, [])) for rows in page]


def _missing(account_id: str) -> NotFound:
    return NotFound(f"there is no account {account_id}", id=account_id)
