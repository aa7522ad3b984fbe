"""An invoice's figures, by currency: in all, and for each user."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from counterfoil.domain.billing.directory import Ref
from counterfoil.domain.billing.invoices import Invoice, LineItem
from counterfoil.domain.billing.transactions import Allocation, Direction


@dataclass(frozen=True, slots=True)
class Figures:
    expected: int
    """The sum of line items."""
    actual: int
    """The sum of allocations."""

    @property
    def remaining(self) -> int:
        return self.expected - self.actual


@dataclass(frozen=True, slots=True)
class Balance:
    currency: str
    payins: Figures
    payouts: Figures

    @property
    def net(self) -> Figures:
        return Figures(
            self.payins.expected - self.payouts.expected, self.payins.actual - self.payouts.actual
        )

    def due(self, direction: Direction) -> Figures:
        """What has to move one way before a user is square, against what has.

        Whatever moved beyond the line items has to move back, so it counts in both directions.
        That one rule covers an overpayment, a refund, and a price cut after payment.
        """
        excess = max(0, -self.payins.remaining, -self.payouts.remaining)
        figures = self.payins if direction == "payin" else self.payouts
        return Figures(figures.expected + excess, figures.actual)


def overall(invoice: Invoice) -> list[Balance]:
    return _balances([*invoice.lines, *invoice.allocations])


def by_user(invoice: Invoice) -> dict[Ref, list[Balance]]:
    """Everyone with a line item or an allocation, in order of appearance."""
    items: dict[Ref, list[LineItem | Allocation]] = defaultdict(list)
    for line in invoice.lines:
        items[line.user].append(line)
    for allocation in invoice.allocations:
        items[allocation.user].append(allocation)
    return {user: _balances(theirs) for user, theirs in items.items()}


def is_open(invoice: Invoice) -> bool:
    """Whether some user has still to pay or be paid."""
    return any(
        balance.due("payin").remaining or balance.due("payout").remaining
        for balances in by_user(invoice).values()
        for balance in balances
    )


def _balances(items: Iterable[LineItem | Allocation]) -> list[Balance]:
    expected: Counter[tuple[str, Direction]] = Counter()
    actual: Counter[tuple[str, Direction]] = Counter()
    for item in items:
        sums = expected if isinstance(item, LineItem) else actual
        amount = item.amount
        sums[amount.currency, item.direction] += amount.cents
    return [
        Balance(
            currency,
            Figures(expected[currency, "payin"], actual[currency, "payin"]),
            Figures(expected[currency, "payout"], actual[currency, "payout"]),
        )
        for currency in sorted({currency for currency, _ in (*expected, *actual)})
    ]
