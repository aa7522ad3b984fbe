"""The PDFs of settled contracts."""

from counterfoil.api.settlement import invoices
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(invoices.routes)
