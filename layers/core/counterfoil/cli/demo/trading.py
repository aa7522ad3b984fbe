"""Six weeks of trade at the marketplace, as journals. The same day gives the same weeks."""

import random
from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta

from counterfoil.domain.values import JsonObject

DAYS = 42
BANK = "asset:bank:operating"
CLEARING = "asset:stripe:clearing"
COMMISSION = "revenue:commission"
SELLERS = {
    "ridge-roasters": "Ridge Roasters",
    "kiln-ceramics": "Kiln Ceramics",
    "millbrook-dairy": "Millbrook Dairy",
}


@dataclass(frozen=True, slots=True)
class BankLine:
    day: date
    cents: int
    reference: str
    description: str


@dataclass
class Trade:
    journals: list[JsonObject] = field(default_factory=list)
    bank: list[BankLine] = field(default_factory=list)
    balances: Counter[str] = field(default_factory=Counter)
    """The demo's own sums, to hold the ledger's against."""
    orders: int = 0

    def book(self, day: date, hour: int, id_: str, description: str, moves: dict[str, int]) -> None:
        """`moves` are cents by account, debits positive."""
        entries = [
            {
                "account_id": account_id,
                "side": "debit" if cents > 0 else "credit",
                "amount_cents": abs(cents),
                "currency": "USD",
            }
            for account_id, cents in moves.items()
        ]
        ts = f"{day}T{hour:02}:{len(self.journals) * 17 % 60:02}:00Z"
        context = {"description": description}
        self.journals.append({"journal_id": id_, "ts": ts, "entries": entries, "context": context})
        self.balances.update(moves)
        if BANK in moves:
            self.bank.append(BankLine(day, moves[BANK], id_, description))

    def bank_in(self, day: date, id_: str, description: str, other: str, cents: int) -> None:
        self.book(day, 6, id_, description, {BANK: cents, other: -cents})

    def bank_out(self, day: date, id_: str, description: str, other: str, cents: int) -> None:
        self.book(day, 7, id_, description, {other: cents, BANK: -cents})


def until(today: date) -> Trade:
    trade, chance, first = Trade(), random.Random(7), today - timedelta(DAYS)
    trade.bank_in(first, "capital-1", "Share capital paid in", "equity:capital", 1_200_000)
    for number in range(DAYS):
        day, (week, weekday) = first + timedelta(number), divmod(number, 7)
        if week and weekday == 0:
            due = trade.balances[CLEARING]
            trade.bank_in(day, f"stripe-payout-{week}", "Stripe payout", CLEARING, due)
        if week and weekday == 2:
            _pay_sellers(trade, day, week)
        if number % 28 == 4:
            trade.bank_out(day, f"rent-{day:%Y-%m-%d}", "Warehouse rent", "expense:rent", 145_000)
        if number % 14 == 10:
            cost = chance.randrange(21_000, 26_000)
            trade.bank_out(day, f"courier-{week + 1}", "Courier service", "expense:delivery", cost)
        for hour in sorted(chance.sample(range(8, 19), chance.randint(1, 2 + week // 2))):
            _sell(trade, day, hour, chance.choice(list(SELLERS)), chance.randrange(90, 950) * 100)
    return trade


def _sell(trade: Trade, day: date, hour: int, seller: str, cents: int) -> None:
    trade.orders += 1
    card_fee, commission = cents * 29 // 1000 + 30, cents * 15 // 100
    moves = {
        CLEARING: cents - card_fee,
        "expense:fees:stripe": card_fee,
        f"liability:payable:{seller}": commission - cents,
        COMMISSION: -commission,
    }
    trade.book(day, hour, f"order-{1000 + trade.orders}", f"Order from {SELLERS[seller]}", moves)


def _pay_sellers(trade: Trade, day: date, week: int) -> None:
    for seller, name in SELLERS.items():
        payable = f"liability:payable:{seller}"
        if owed := -trade.balances[payable]:
            trade.bank_out(day, f"payout-{week}-{seller}", f"Payout to {name}", payable, owed)
