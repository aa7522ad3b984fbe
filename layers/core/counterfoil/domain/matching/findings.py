"""What a comparison finds: matches and discrepancies, each with the rule that produced it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import StrEnum

from counterfoil.domain.matching.items import Item


class Reason(StrEnum):
    PROVIDER_MISSING = "provider_missing"
    LEDGER_MISSING = "ledger_missing"
    AMOUNT_MISMATCH = "amount_mismatch"
    CURRENCY_MISMATCH = "currency_mismatch"
    DUPLICATE_PROVIDER = "duplicate_provider"
    DUPLICATE_LEDGER = "duplicate_ledger"
    TIMING_WINDOW = "timing_window"
    OTHER = "other"


class Rule(StrEnum):
    REFERENCE = "reference"
    REFERENCE_TOTAL = "reference_total"
    REFERENCE_AND_FEE = "reference_and_fee"
    SMALL_DELTA = "small_delta"
    AMOUNT_AND_DATE = "amount_and_date"
    REVERSED = "reversed"
    NO_AMOUNT = "no_amount"
    AMOUNTS_DIFFER = "amounts_differ"
    CURRENCIES_DIFFER = "currencies_differ"
    SIGNS_DIFFER = "signs_differ"
    REPEATED = "repeated"
    AMBIGUOUS = "ambiguous"
    NO_COUNTERPART = "no_counterpart"
    STATEMENT_BALANCE = "statement_balance"


_WORDING = {
    Rule.REFERENCE: "The reference and the amount agree.",
    Rule.REFERENCE_TOTAL: "The items under this reference come to the same total on both sides.",
    Rule.REFERENCE_AND_FEE: "The reference and the amount agree, and the fee is booked apart.",
    Rule.SMALL_DELTA: "The amounts differ by no more than is allowed, and the reference agrees or "
    "nothing else fits by amount and date.",
    Rule.AMOUNT_AND_DATE: "Each is the only item of this amount near the other's date.",
    Rule.REVERSED: "The journal and its reversal cancel out, and the provider has neither.",
    Rule.NO_AMOUNT: "It moves no money.",
    Rule.AMOUNTS_DIFFER: "The reference agrees, but neither the gross nor the net amount does.",
    Rule.CURRENCIES_DIFFER: "The reference agrees, but the currencies differ.",
    Rule.SIGNS_DIFFER: "The reference agrees, but one side has money in and the other money out.",
    Rule.REPEATED: "Another item with this reference and amount is matched already.",
    Rule.AMBIGUOUS: "Several items fit by amount and date, and no reference tells them apart.",
    Rule.NO_COUNTERPART: "Nothing is left on the other side with this reference, or with this "
    "amount near this date.",
    Rule.STATEMENT_BALANCE: "The statement's opening balance and entries miss its closing "
    "balance by this amount.",
}


@dataclass(frozen=True, slots=True)
class Finding:
    """Items that belong together. It is a match if it has no `reason`."""

    rule: Rule
    ledger: Sequence[Item] = ()
    provider: Sequence[Item] = ()
    reason: Reason | None = None
    reference: str | None = None
    """The one that joined the items, if one did."""
    rival: Item | None = None
    """For a duplicate: the item of the other side that it would have matched."""

    @property
    def items(self) -> tuple[Item, ...]:
        return (*self.ledger, *self.provider)


def explain(rule: Rule, reason: Reason | None) -> str:
    late = " Part of it lies just outside the range." if reason is Reason.TIMING_WINDOW else ""
    return _WORDING[rule] + late


def gross(items: Iterable[Item]) -> int:
    return sum(item.gross for item in items)


def net(items: Iterable[Item]) -> int:
    return sum(item.net for item in items)


class Pool:
    """The findings so far. An item enters one finding, and is then no longer open."""

    def __init__(self) -> None:
        self.findings: list[Finding] = []
        self._taken: set[Item] = set()

    def open(self, items: Iterable[Item]) -> list[Item]:
        return [item for item in items if item not in self._taken]

    def add(self, finding: Finding) -> None:
        self._taken.update(finding.ledger, finding.provider)
        self.findings.append(finding)

    def enlarge(self, index: int, finding: Finding) -> None:
        """Put a finding in the place of one whose items it includes."""
        self._taken.update(finding.ledger, finding.provider)
        self.findings[index] = finding
