"""The platform's fee on a settlement."""

from dataclasses import dataclass

from counterfoil.domain.money import Money

MICRO_TASK_BELOW = Money(1000, "USD")
MICRO_TASK_FEE = Money(15, "USD")


@dataclass(frozen=True, slots=True)
class FeeTerms:
    basis_points: int = 0
    enabled: bool = True
    micro_task: bool = True
    """Whether a small amount of dollars pays the flat fee in place of basis points."""

    def fee(self, amount: Money) -> Money:
        return self.accrued(amount, of=amount)

    def is_flat(self, whole: Money) -> bool:
        small = whole.currency == MICRO_TASK_BELOW.currency and whole < MICRO_TASK_BELOW
        return self.enabled and self.micro_task and small

    def accrued(self, paid: Money, *, of: Money) -> Money:
        """The fee that is due once `paid` of a whole has been paid out.

        The whole picks the rule, so paying in parts costs exactly what paying at once does.
        """
        if not self.enabled:
            return Money(0, paid.currency)
        if self.is_flat(of):
            return min(MICRO_TASK_FEE, paid)
        return paid.share(self.basis_points)


NO_FEE = FeeTerms(enabled=False)
