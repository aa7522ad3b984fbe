"""Reading the books: accounts, journals, receipts and reports, and closing periods."""

from counterfoil.api.finance import accounts, checkpoints, journals, periods, reports
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(
    accounts.routes, journals.routes, checkpoints.routes, reports.routes, periods.routes
)
