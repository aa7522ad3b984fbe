"""The finance API's invoices, their settlement and their PDFs."""

from counterfoil.api.finance import invoice_pdfs, invoices, profile, settlements
from counterfoil.aws.functions import HttpFunction

handler = HttpFunction(invoices.routes, invoice_pdfs.routes, settlements.routes, profile.routes)
