"""The guard rule: what a guarded account can still spend, followed line by line."""

from collections import Counter
from collections.abc import Iterable, Mapping

from counterfoil.domain.accounts import Guard, InsufficientFunds
from counterfoil.domain.journals import Line
from counterfoil.domain.money import Money

Pocket = tuple[str, str]
"""An account and a currency."""


class Funds:
    """A step that would overdraw is refused whole, and later steps see the earlier ones."""

    def __init__(self, guards: Mapping[str, Guard], available: Mapping[Pocket, int]) -> None:
        self._spending = {id_: side for id_, g in guards.items() if (side := g.spending_side)}
        self._available = available
        self._moved: Counter[Pocket] = Counter()
        self.needed: dict[Pocket, int] = {}
        """The least that each pocket must have had at the start for every step to be allowed."""

    def post(self, lines: Iterable[Line]) -> None:
        self._step(lines, spent=-1, received=1)

    def hold(self, lines: Iterable[Line]) -> None:
        # Money that is only held on its way in cannot be spent.
        self._step(lines, spent=-1, received=0)

    def free(self, lines: Iterable[Line]) -> None:
        self._step(lines, spent=1, received=0)

    def _step(self, lines: Iterable[Line], *, spent: int, received: int) -> None:
        if not self._spending:
            return
        step: Counter[Pocket] = Counter()
        for line in lines:
            if side := self._spending.get(line.account_id):
                sign = spent if line.side == side else received
                step[line.account_id, line.currency] += sign * line.amount_cents

        for pocket, cents in step.items():
            left = self._available.get(pocket, 0) + self._moved[pocket]
            if left + cents < 0:
                account_id, currency = pocket
                raise InsufficientFunds(account_id, Money(-cents, currency), Money(left, currency))
        for pocket, cents in step.items():
            self._moved[pocket] += cents
            if -self._moved[pocket] > self.needed.get(pocket, 0):
                self.needed[pocket] = -self._moved[pocket]
