"""Posting, reversing and holding."""

from counterfoil.api.finance import batches, holds, journals
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(journals.routes, batches.routes, holds.routes)
