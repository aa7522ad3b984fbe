"""The documents of billing, and the listings that show them."""

from collections.abc import Iterator
from typing import TypeVar

from counterfoil.domain.billing import balances, flows
from counterfoil.domain.billing.directory import ExternalAccount, Product, User
from counterfoil.domain.billing.flows import Flow
from counterfoil.domain.billing.invoices import Invoice
from counterfoil.domain.billing.transactions import Transaction
from counterfoil.service.billing.indexes import AT_A_TIME, Index, tag_term
from counterfoil.service.billing.registries import Registry, entity_kind
from counterfoil.service.books import Books
from counterfoil.service.chunks import chunks
from counterfoil.service.kinds import Kind

V = TypeVar("V", Invoice, Transaction)

# An edit can move every term, at two actions each. Beside that, an invoice's edit takes at most 17
# of a commit's 100 actions, and a transaction's 11, with 7 more for each of its 10 invoices.
INVOICE_INDEX = Index("billing_invoice", max_terms=32)
TRANSACTION_INDEX = Index("billing_transaction", max_terms=8)

OPEN_INVOICES = "billing_invoice:open"


def account_listing(account_id: str) -> str:
    return f"billing_transaction:{account_id}"


def status_listing(*, reconciled: bool) -> str:
    return f"billing_transaction:{'reconciled' if reconciled else 'unreconciled'}"


def _invoice_listings(invoice: Invoice) -> list[str]:
    terms = [*map(tag_term, invoice.tags), *(line.user.id for line in invoice.lines)]
    return INVOICE_INDEX.listings(terms) + ([OPEN_INVOICES] if balances.is_open(invoice) else [])


def _transaction_listings(transaction: Transaction) -> list[str]:
    return [
        account_listing(transaction.account.id),
        status_listing(reconciled=not transaction.unallocated),
        *TRANSACTION_INDEX.listings(map(tag_term, transaction.tags)),
    ]


USERS = Registry(entity_kind("billing_user", User), "user", "user")
PRODUCTS = Registry(entity_kind("billing_product", Product), "prod", "product", "code")
ACCOUNTS = Registry(entity_kind("billing_account", ExternalAccount), "acct", "external account")
INVOICES = Registry(
    entity_kind("billing_invoice", Invoice, _invoice_listings), "inv", "invoice", "invoice_id"
)
TRANSACTIONS = Registry(
    entity_kind("billing_transaction", Transaction, _transaction_listings), "txn", "transaction"
)
FLOWS = Registry(entity_kind("billing_flow", Flow), flows.ID_PREFIX, "payment flow")

# A version is kept here once the next one replaces it.
PAST_INVOICES = Kind("billing_past_invoice", Invoice, id=lambda i: f"{i.id}.{i.version}")
PAST_TRANSACTIONS = Kind(
    "billing_past_transaction", Transaction, id=lambda t: f"{t.id}.{t.version}"
)


def history(books: Books, past: Kind[V], current: V, after_version: int) -> Iterator[V]:
    """Versions in rising order, ending with the current one."""
    for versions in chunks(range(after_version + 1, current.version), AT_A_TIME):
        yield from books.find_many(past, [f"{current.id}.{v}" for v in versions]).values()
    if after_version < current.version:
        yield current
