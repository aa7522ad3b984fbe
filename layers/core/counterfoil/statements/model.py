"""What a statement file says, in the same terms whichever format it came in."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

from counterfoil.domain.instants import Instant
from counterfoil.domain.money import Money


class Format(StrEnum):
    MT940 = "mt940"
    CAMT053 = "camt053"
    BAI2 = "bai2"
    OFX = "ofx"
    CSV = "csv"
    XLSX = "xlsx"


class Category(StrEnum):
    PAYMENT = "payment"
    REFUND = "refund"
    DISPUTE = "dispute"
    FEE = "fee"
    PAYOUT = "payout"
    CONVERSION = "conversion"
    INTEREST = "interest"
    REVERSAL = "reversal"


class DateOrder(StrEnum):
    DMY = "dmy"
    MDY = "mdy"
    YMD = "ymd"


@dataclass(frozen=True, slots=True)
class Options:
    """What the caller knows and the file may not say. `options.parse` builds it from text."""

    currency: str | None = None
    date_order: DateOrder | None = None
    decimal: str | None = None
    """The decimal mark, `.` or `,`."""
    encoding: str | None = None
    columns: Mapping[str, str] = field(default_factory=dict)
    """For tables: the header of the column that plays each role, as in `{"date": "Posted"}`."""


@dataclass(frozen=True, slots=True)
class Entry:
    """One movement. Amounts are signed, and money in is positive."""

    booked: date
    amount: Money
    """By how much the balance moved: a provider's net amount."""
    description: str = ""
    reference: str | None = None
    """The one to show: the provider's transaction id, or the best that the bank gives."""
    other_references: tuple[str, ...] = ()
    """Every other id found: end-to-end id, order or invoice number, Stripe's source."""
    entry_id: str | None = None
    """The bank's or provider's own id, which stays the same from one download to the next."""
    order_id: str | None = None
    """The merchant's order or invoice number, where the file has a column for it."""
    at: Instant | None = None
    """The exact time, only where the file gives both a time and its zone."""
    gross: Money | None = None
    fee: Money | None = None
    """Positive when charged, so that `gross - fee == amount`. Given whenever `gross` is."""
    category: Category | None = None
    reference_is_count: bool = False
    """Whether `reference` may just number the rows, and so differ in the next export."""

    @property
    def references(self) -> tuple[str, ...]:
        return (self.reference, *self.other_references) if self.reference else self.other_references


@dataclass(frozen=True, slots=True)
class Statement:
    """The entries of one account in one currency, in the file's order."""

    currency: str
    entries: tuple[Entry, ...]
    account: str | None = None
    opening: Money | None = None
    closing: Money | None = None
    drift: Money | None = None
    """For a table with a running balance: how far that strays from the entries."""

    @property
    def net(self) -> Money:
        return Money(sum(entry.amount.cents for entry in self.entries), self.currency)

    @property
    def difference(self) -> Money | None:
        """What the entries leave unexplained of the closing balance; `None` if nothing."""
        if self.opening is None or self.closing is None:
            return self.drift
        return (self.closing - self.opening - self.net) or None


@dataclass(frozen=True, slots=True)
class Reading:
    """A whole file. `warnings` has a sentence for each of the `differences`, among others."""

    format: Format
    statements: tuple[Statement, ...]
    warnings: tuple[str, ...] = ()

    @property
    def entries(self) -> list[Entry]:
        return [entry for statement in self.statements for entry in statement.entries]

    @property
    def differences(self) -> list[Money]:
        """Closing less opening less entries, for each statement that does not add up."""
        return [gap for statement in self.statements if (gap := statement.difference)]
