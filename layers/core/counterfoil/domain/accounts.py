"""Accounts: their guards, their balances, and which of them belong to a contract or invoice."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from counterfoil.domain.errors import Refused
from counterfoil.domain.journals import Side
from counterfoil.domain.money import Money

_RESERVED = re.compile(
    r"(?P<contract>liability:escrow:(?:LEDGER|AGENT)-[A-Z0-9]{8})"
    r"|(?P<invoice>[a-z]+:billing:inv_[a-z0-9]{20}(?::.+)?)"
)


class Guard(StrEnum):
    NONE = "none"
    DEBITS_WITHIN_CREDITS = "debits_must_not_exceed_credits"
    CREDITS_WITHIN_DEBITS = "credits_must_not_exceed_debits"

    @property
    def spending_side(self) -> Side | None:
        """The side that uses funds up."""
        if self is Guard.NONE:
            return None
        return "debit" if self is Guard.DEBITS_WITHIN_CREDITS else "credit"


@dataclass(frozen=True, slots=True)
class Balance:
    currency: str
    debits_cents: int = 0
    credits_cents: int = 0
    held_debits_cents: int = 0
    held_credits_cents: int = 0

    @property
    def balance_cents(self) -> int:
        return self.debits_cents - self.credits_cents


@dataclass(frozen=True, slots=True)
class Account:
    account_id: str
    guard: Guard = Guard.NONE
    balances: tuple[Balance, ...] = ()


class InsufficientFunds(Refused):
    code = "INSUFFICIENT_FUNDS"

    def __init__(self, account_id: str, needed: Money, available: Money) -> None:
        super().__init__(
            f"account {account_id} has {available} available, and this needs {needed}",
            account_id=account_id,
            currency=needed.currency,
            needed_cents=needed.cents,
            available_cents=available.cents,
        )
        self.account_id = account_id


def check_not_reserved(account_ids: Iterable[str]) -> None:
    """Refuse accounts whose balance must stay equal to a contract's or an invoice's figures."""
    for account_id in account_ids:
        if match := _RESERVED.fullmatch(account_id):
            raise Refused(
                f"account {account_id} can be moved only through its {match.lastgroup}",
                code="ACCOUNT_RESERVED",
                account_id=account_id,
            )
