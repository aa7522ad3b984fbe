"""The rules of the billing API: invoices, the transactions that pay them, and payment plans."""
