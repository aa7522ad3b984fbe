"""A reconciliation's report: the whole as CSV, and its discrepancies in pages for the API."""

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from counterfoil.domain.instants import Instant
from counterfoil.domain.matching import items
from counterfoil.domain.matching.findings import Finding, Reason, Rule, explain, gross, net
from counterfoil.domain.matching.items import Item
from counterfoil.domain.money import Money
from counterfoil.service import files, spreadsheets
from counterfoil.service.kinds import decode, encode
from counterfoil.service.ports import Blobs
from counterfoil.service.spreadsheets import Cell

ROWS_PER_FILE = 1000
MAX_IDS_IN_ROW = 100
"""A page of JSON names no more of one finding's items. The CSV names them all."""

_VERSION = 1
_HEADINGS = (
    *("result", "order_id", "reference", "ledger_amount", "provider_amount", "currency", "reason"),
    *("rule", "explanation", "provider_currency", "provider_fee"),
    *("ledger_amount_major", "provider_amount_major", "ledger_ts", "provider_ts"),
    *("category", "description", "journal_ids", "provider_ids"),
)


@dataclass(frozen=True, slots=True)
class Summary:
    total_provider_records: int
    total_ledger_entries: int
    matches: int
    discrepancies: int
    by_reason: dict[Reason, int]


@dataclass(frozen=True, slots=True)
class Report:
    summary: Summary
    sha256: str
    size_bytes: int
    pages: tuple[str, ...]
    """The hashes of the files that hold the discrepancies, `ROWS_PER_FILE` in each."""


@dataclass(frozen=True, slots=True)
class Row:
    order_id: str | None
    reference: str | None
    ledger_amount: int
    provider_amount: int
    currency: str
    reason: Reason | None
    rule: Rule
    provider_currency: str
    provider_fee: int
    ledger_ts: Instant | None
    provider_ts: Instant | None
    category: str | None
    description: str | None
    journal_ids: tuple[str, ...]
    provider_ids: tuple[str, ...]

    @property
    def explanation(self) -> str:
        return explain(self.rule, self.reason)


@dataclass(frozen=True, slots=True)
class _Page:
    version: int
    rows: list[Row]


def store(
    blobs: Blobs, tenant: str, findings: Sequence[Finding], *, ledger: int, provider: int
) -> Report:
    """`ledger` and `provider` say how many items each side has in the range."""
    wrong = [finding for finding in findings if finding.reason]
    right = [finding for finding in findings if not finding.reason]
    reasons = Counter(finding.reason for finding in wrong)
    by_reason = {reason: reasons[reason] for reason in Reason if reasons[reason]}
    pages = (
        _Page(_VERSION, [_row(f, MAX_IDS_IN_ROW) for f in wrong[start : start + ROWS_PER_FILE]])
        for start in range(0, len(wrong), ROWS_PER_FILE)
    )
    table = spreadsheets.write(_HEADINGS, (_cells(_row(f, None)) for f in (*wrong, *right)))
    return Report(
        Summary(provider, ledger, len(right), len(wrong), by_reason),
        files.put(blobs, tenant, table),
        len(table),
        tuple(files.put(blobs, tenant, json.dumps(encode(_Page, p)).encode()) for p in pages),
    )


def discrepancies(blobs: Blobs, tenant: str, report: Report, skip: int = 0) -> Iterator[Row]:
    """Oldest first, fetched as they are consumed."""
    first, skip = divmod(skip, ROWS_PER_FILE)
    for sha256 in report.pages[first:]:
        yield from decode(_Page, json.loads(files.get(blobs, tenant, sha256))).rows[skip:]
        skip = 0


def _row(finding: Finding, most_ids: int | None) -> Row:
    ours, theirs, both = finding.ledger, finding.provider, finding.items
    related = (*both, finding.rival) if finding.rival else both
    return Row(
        order_id=next((item.order_id for item in related if item.order_id), None),
        reference=finding.reference or next((r for item in both for r in item.references), None),
        ledger_amount=gross(ours),
        provider_amount=gross(theirs),
        currency=both[0].currency,
        reason=finding.reason,
        rule=finding.rule,
        provider_currency=both[-1].currency,
        provider_fee=gross(theirs) - net(theirs),
        ledger_ts=_earliest(ours),
        provider_ts=_earliest(theirs),
        category=theirs[0].category if theirs else None,
        description=theirs[0].description or None if theirs else None,
        journal_ids=tuple(item.id for item in ours[:most_ids]),
        provider_ids=tuple(item.id for item in theirs[:most_ids] if item.id),
    )


def _earliest(side: Sequence[Item]) -> Instant | None:
    return items.instant(min(item.at for item in side)) if side else None


def _cells(row: Row) -> tuple[Cell, ...]:
    return (
        "discrepancy" if row.reason else "match",
        row.order_id,
        row.reference,
        row.ledger_amount,
        row.provider_amount,
        row.currency,
        row.reason,
        row.rule,
        row.explanation,
        row.provider_currency,
        row.provider_fee,
        Money(row.ledger_amount, row.currency).major,
        Money(row.provider_amount, row.provider_currency).major,
        row.ledger_ts,
        row.provider_ts,
        row.category,
        row.description,
        "; ".join(row.journal_ids),
        "; ".join(row.provider_ids),
    )
