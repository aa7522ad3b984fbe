"""Holds as the write path knows them: which have run out, and the change that records it."""

from collections.abc import Collection, Iterator

from counterfoil.domain.holds import Hold, Status
from counterfoil.service.books import Books
from counterfoil.service.changes import Change, Unchanged
from counterfoil.service.kinds import Kind
from counterfoil.service.records import Span

_PENDING = "holds.pending"

# One listing serves the whole tenant: an entry per account would take a capture over 40 accounts
# past a transaction's limit.
HOLDS = Kind(
    "hold",
    Hold,
    id=lambda hold: hold.hold_id,
    listings=lambda hold: {_PENDING: hold.expires_at} if hold.status is Status.PENDING else {},
)


def lapsed(books: Books, account_ids: Collection[str] | None = None) -> Iterator[Hold]:
    """The holds that have run out but still count in balance rows, or those on some accounts."""
    for _, hold in books.listed(HOLDS, _PENDING, Span.between(None, books.now)):
        if account_ids is None or any(line.account_id in account_ids for line in hold.entries):
            yield hold


def expire(hold_id: str, books: Books) -> Change[None] | Unchanged[None]:
    hold = books.get(HOLDS, hold_id)
    if not hold.lapsed(books.now):
        return Unchanged(None)
    return Change(
        "hold.expire",
        save=[HOLDS(hold.at(books.now))],
        free=hold.entries,
        facts={"hold_id": hold_id},
        result=None,
    )
