"""Searching invoices and transactions. Each search walks the narrowest listings that will do."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from counterfoil.domain.billing.filters import (
    BalanceFilter,
    InvoiceFilter,
    TransactionFilter,
    tags_fit,
)
from counterfoil.domain.billing.invoices import Invoice
from counterfoil.domain.billing.tags import Tags
from counterfoil.domain.billing.transactions import Transaction
from counterfoil.service.billing import documents
from counterfoil.service.billing.documents import INVOICES, TRANSACTIONS, USERS
from counterfoil.service.billing.indexes import (
    AT_A_TIME,
    MAX_MERGED_LISTINGS,
    Search,
    Walk,
    pattern_term,
)
from counterfoil.service.books import Books
from counterfoil.service.chunks import chunks
from counterfoil.service.records import Span


@dataclass(frozen=True, slots=True)
class Detail:
    invoice: Invoice
    transaction_tags: Mapping[str, Tags]
    """The present tags of each transaction that is allocated to it."""


def details(books: Books, invoices: Iterable[Invoice]) -> Iterator[Detail]:
    for chunk in chunks(invoices, AT_A_TIME):
        ids = {allocation.transaction.id for invoice in chunk for allocation in invoice.allocations}
        found = books.find_many(TRANSACTIONS.kind, ids)
        for invoice in chunk:
            paying = (found[allocation.transaction.id] for allocation in invoice.allocations)
            yield Detail(invoice, {transaction.id: transaction.tags for transaction in paying})


def invoices(books: Books, wanted: InvoiceFilter, after: str | None) -> Search[Detail]:
    index = documents.INVOICE_INDEX
    listings = (
        index.holding(wanted.tags.map(pattern_term))
        or index.holding(wanted.user_ids.map(str))
        or [documents.OPEN_INVOICES if wanted.implies_open else INVOICES.kind.name]
    )
    span = Span.between(wanted.created_from, wanted.created_to).after(after)
    walk = Walk(books, INVOICES.kind, listings, span)
    return Search(_matching(books, wanted, walk), walk)


def transactions(books: Books, wanted: TransactionFilter, span: Span) -> Search[Transaction]:
    walk = Walk(books, TRANSACTIONS.kind, _transaction_listings(wanted), span)
    return Search((pair for pair in walk if wanted.fits(pair[1])), walk)


def _matching(
    books: Books, wanted: InvoiceFilter, walk: Walk[Invoice]
) -> Iterator[tuple[str, Detail]]:
    candidates: Iterable[tuple[str, Invoice]] = (pair for pair in walk if wanted.fits(pair[1]))
    if wanted.balance:
        candidates = _within(books, wanted.balance, candidates)
    tags = wanted.transaction_tags
    for chunk in chunks(candidates, AT_A_TIME):
        found = details(books, (invoice for _, invoice in chunk))
        for (place, _), detail in zip(chunk, found, strict=True):
            if not tags or any(tags_fit(tags, each) for each in detail.transaction_tags.values()):
                yield place, detail


def _within(
    books: Books, wanted: BalanceFilter, candidates: Iterable[tuple[str, Invoice]]
) -> Iterator[tuple[str, Invoice]]:
    for chunk in chunks(candidates, AT_A_TIME):
        owing = [set(wanted.user_ids(invoice)) for _, invoice in chunk]
        fitting = {id_ for ids in owing for id_ in ids}
        if wanted.user_tags:
            users = books.find_many(USERS.kind, fitting).values()
            fitting = {user.id for user in users if tags_fit(wanted.user_tags, user.tags)}
        yield from (pair for pair, ids in zip(chunk, owing, strict=True) if ids & fitting)


def _transaction_listings(wanted: TransactionFilter) -> list[str]:
    if tagged := documents.TRANSACTION_INDEX.holding(wanted.tags.map(pattern_term)):
        return tagged
    # The unreconciled are few however old the books are, which is not true of an account's.
    if wanted.reconciled is False:
        return [documents.status_listing(reconciled=False)]
    if wanted.account_ids is not None and len(wanted.account_ids) <= MAX_MERGED_LISTINGS:
        return [documents.account_listing(id_) for id_ in wanted.account_ids]
    if wanted.reconciled:
        return [documents.status_listing(reconciled=True)]
    return [TRANSACTIONS.kind.name]
