"""The billing API."""

from counterfoil.api.billing import (
    directory,
    flows,
    invoice_pdfs,
    invoice_search,
    invoices,
    transaction_search,
    transactions,
)
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(
    directory.routes,
    invoices.routes,
    invoice_search.routes,
    invoice_pdfs.routes,
    transactions.routes,
    transaction_search.routes,
    flows.routes,
)
