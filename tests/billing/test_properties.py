"""Random invoices, edits and allocations, checked after each step against sums kept here."""

import random
from collections import Counter

import pytest
from fragment import BadRequestError

from tests.support.billing import Market, allocation, figures, planned
from tests.support.verifying import assert_verifies

USERS = ("ann", "bob", "cyd")
CURRENCIES = ("USD", "JPY")
SIGN = {"payin": 1, "payout": -1}
OPPOSITE = {"payin": "payout", "payout": "payin"}
HISTORIES = {"SqliteStore": 20, "DynamoStore": 2}
STEPS = 10


class History:
    """One invoice. `lines` and `paid` are what we sent, by (user, currency, direction)."""

    def __init__(self, market, seed):
        self.market, self.chance = market, random.Random(seed)
        self.lines, self.paid = {}, Counter()
        self.invoice = market.invoice()
        for _ in range(self.chance.randrange(4)):
            self.add_line()
        self.flow = market.start(self.invoice)

    def leg(self):
        return tuple(map(self.chance.choice, (USERS, CURRENCIES, tuple(SIGN))))

    def cents(self):
        return self.chance.choice([1, 50, 100, 100, 250, 2**53 + 1])

    def add_line(self):
        user, currency, direction = leg = self.leg()
        cents = self.chance.choice([0, *[self.cents()] * 9])
        line = self.market.line(user, cents, type=direction, currency_code=currency)
        self.invoice = self.market.edit(self.invoice, create=[line])
        self.lines[self.invoice.line_items[-1].id] = leg, cents

    def reprice_line(self):
        if self.lines:
            index, cents = self.chance.randrange(len(self.lines)), self.cents()
            self.invoice = self.market.reprice(self.invoice, index, cents)
            id_ = self.invoice.line_items[index].id
            self.lines[id_] = self.lines[id_][0], cents

    def delete_line(self):
        if self.lines:
            id_ = self.chance.choice(list(self.lines))
            self.invoice = self.market.edit(self.invoice, delete=[{"id": id_}])
            del self.lines[id_]

    def pay(self, leg, cents):
        user, currency, direction = leg
        share = allocation(self.invoice, user, SIGN[direction] * cents)
        spare = self.chance.choice([0, 0, 50])
        self.market.transaction(SIGN[direction] * (cents + spare), share, currency=currency)
        self.paid[leg] += cents

    def pay_anything(self):
        self.pay(self.leg(), self.cents())

    def pay_part(self):
        for leg, cents in list(self.outstanding().items())[:1]:
            self.pay(leg, self.chance.randint(1, cents))

    def follow_the_plan(self):
        for leg, cents in self.outstanding().items():
            self.pay(leg, cents)
        assert self.market.flow(self.invoice).status == "settled"

    def change_allocation(self):
        if hits := self.market.allocations(self.invoice):
            hit, cents = self.chance.choice(hits), self.cents()
            wire = self.market.sdk.transactions.retrieve(hit.transaction.id).data
            change = {"update": [{"id": hit.id, "amount": str(cents)}]}
            if cents > abs(int(wire.amount)):
                with pytest.raises(BadRequestError):
                    self.market.allocate(wire, **change)
                return
            self.market.allocate(wire, **change)
            leg = hit.user.external_id, wire.currency, hit.type.removeprefix("invoice_")
            self.paid[leg] += cents - int(hit.amount)

    def plan(self):
        sums = Counter()
        for p in planned(self.flow):
            sums[p.user.external_id, p.currency, p.direction] += int(p.amount)
        return sums

    def outstanding(self):
        return self.plan() - self.paid

    def step(self):
        edits = [self.add_line, self.add_line, self.reprice_line, self.delete_line]
        money = [self.pay_anything, self.pay_part, self.follow_the_plan, self.change_allocation]
        action, before, version = self.chance.choice(edits + money), self.flow, self.invoice.version
        action()
        self.flow = self.market.flow(self.invoice)

        if self.invoice.version > version:
            assert self.flow.payment_plan.version == before.payment_plan.version + 1
        if action != self.change_allocation:
            assert all(p in planned(self.flow) for p in planned(before) if p.status == "settled")
        billed = Counter()
        for leg, cents in self.lines.values():
            billed[leg] += cents
        self.check_plan(billed)
        self.check_books(billed)

    def check_plan(self, billed):
        plan, payments = self.plan(), planned(self.flow)
        assert all(batch.payments for batch in self.flow.payment_plan.batches)
        assert all(int(payment.amount) > 0 for payment in payments)
        waiting = [(p.user.id, p.currency, p.direction) for p in payments if p.status != "settled"]
        assert len(waiting) == len(set(waiting))

        remains = False
        for leg in {*plan, *billed, *self.paid}:
            back = (*leg[:2], OPPOSITE[leg[2]])
            assert plan[leg] - plan[back] == billed[leg] - billed[back]
            if self.paid[leg] <= billed[leg] and self.paid[back] <= billed[back]:
                assert plan[leg] == billed[leg]
            left, left_back = billed[leg] - self.paid[leg], billed[back] - self.paid[back]
            remains |= left > 0 or left != left_back
        assert (self.flow.status == "settled") == (not remains)
        is_open = self.market.sdk.invoices.search(filter={"status": "open"}).data.invoices
        assert (self.invoice.id in [invoice.id for invoice in is_open]) == remains

    def check_books(self, billed):
        shown = {b.currency: figures(b) for b in self.market.read(self.invoice).balances}
        for currency in CURRENCIES:
            left = tuple(
                sum(billed[user, currency, way] - self.paid[user, currency, way] for user in USERS)
                for way in SIGN
            )
            payins, payouts, _ = shown.get(currency, [(0, 0, 0)] * 3)
            assert self.market.booked(self.invoice, currency) == (payins[2], payouts[2]) == left


def test_plans_books_and_statuses_follow_any_history(api):
    market, seen = Market(api, USERS), set()
    for seed in range(HISTORIES[type(api.ledger.backend.store).__name__]):
        history = History(market, seed)
        for _ in range(STEPS):
            history.step()
            seen.add(history.flow.status)
        history.follow_the_plan()

    assert seen == {"pending", "partially_settled", "settled"}
    for currency in CURRENCIES:
        wires = [wire for wire in market.sdk.transactions.list().data if wire.currency == currency]
        bank = api.balance(f"asset:bank:{market.bank.id}", currency)
        loose = api.balance(f"liability:unallocated:{market.bank.id}", currency)
        assert bank == sum(int(wire.amount) for wire in wires)
        assert -loose == sum(int(wire.unallocated_amount) for wire in wires)
    assert_verifies(api)
