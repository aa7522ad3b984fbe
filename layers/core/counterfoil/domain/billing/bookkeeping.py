"""The journals behind billing.

An invoice or a transaction stands for some balances, and the journal of any change to it is the
difference between those before and after. So the books cannot drift from the documents.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeAlias

from counterfoil.domain.billing.invoices import Invoice
from counterfoil.domain.billing.transactions import Direction, Transaction
from counterfoil.domain.journals import Journal, Line, credit, debit
from counterfoil.domain.money import Money

MARGIN = "revenue:billing"

_Balances: TypeAlias = Counter[tuple[str, str]]
"""Debits less credits, by account and currency."""


def invoice_account(invoice_id: str, direction: Direction) -> str:
    side = "asset" if direction == "payin" else "liability"
    return f"{side}:billing:{invoice_id}:{direction}s"


def bank_account(external_account_id: str) -> str:
    return f"asset:bank:{external_account_id}"


def unallocated_account(external_account_id: str) -> str:
    return f"liability:unallocated:{external_account_id}"


def invoice_journals(journal_id: str, before: Invoice | None, after: Invoice) -> list[Journal]:
    """One journal, or none if no total moved."""
    lines = tuple(_difference(_billed(before), _billed(after)))
    context = {"invoice_id": after.id, "external_id": after.external_id, "version": after.version}
    owner = f"invoice {after.id}"
    return [Journal(journal_id, lines, after.modified, context, owner)] if lines else []


def transaction_journals(
    journal_id: str, before: Transaction | None, after: Transaction
) -> list[Journal]:
    """One journal, or none if no total moved. Only the first touches the bank's account."""
    bank, reference = bank_account(after.account.id), after.external_id
    lines = tuple(
        replace(line, meta={"reference": reference}) if line.account_id == bank else line
        for line in _difference(_moved(before), _moved(after))
    )
    ts = max(after.posted, after.modified) if before else after.posted
    context = {"transaction_id": after.id, "payment_reference": reference, "version": after.version}
    return [Journal(journal_id, lines, ts, context, f"transaction {after.id}")] if lines else []


def _billed(invoice: Invoice | None) -> _Balances:
    balances: _Balances = Counter()
    if invoice is None:
        return balances
    for line in invoice.lines:
        cents = _inwards(line.direction, line.amount)
        balances[invoice_account(invoice.id, line.direction), line.currency] += cents
        balances[MARGIN, line.currency] -= cents
    return balances


def _moved(transaction: Transaction | None) -> _Balances:
    balances: _Balances = Counter()
    if transaction is None:
        return balances
    account_id, currency = transaction.account.id, transaction.amount.currency
    balances[bank_account(account_id), currency] = transaction.amount.cents
    for allocation in transaction.allocations:
        account = invoice_account(allocation.invoice_id, allocation.direction)
        balances[account, currency] -= _inwards(allocation.direction, allocation.amount)
    balances[unallocated_account(account_id), currency] = -transaction.unallocated.cents
    return balances


def _inwards(direction: Direction, amount: Money) -> int:
    return amount.cents if direction == "payin" else -amount.cents


def _difference(before: _Balances, after: _Balances) -> Iterator[Line]:
    for key in dict.fromkeys([*after, *before]):
        if cents := after[key] - before[key]:
            account_id, currency = key
            yield (debit if cents > 0 else credit)(account_id, Money(abs(cents), currency))
