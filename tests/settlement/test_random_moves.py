"""Contracts driven through random moves, against a model that knows only the documented rules."""

import random
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal

from tests.support.settlement import FEES, PAYEE, PROCESSOR, draft, rows, task
from tests.support.verifying import assert_verifies

SEED = 20251117
MOVES = {"sqlite": 500, "dynamodb": 60}
"""moto copies its whole table for each transaction, so it gets a short run."""

FINAL = {"FUNDS_RELEASED", "REFUNDED", "CANCELLED"}
OPEN = {"ESCROW_FUNDED", "PARTIALLY_RELEASED", "PROOF_SUBMITTED"}
APPROVED = {"AUTO_RELEASE_ELIGIBLE", "HITL_APPROVED"}
WEIGHTS = {
    "fund": 2,
    "release": 5,
    "prove": 4,
    "verify": 4,
    "override": 2,
    "settle": 3,
    "arbitrate": 3,
    "dispute": 1,
    "refund": 1,
    "cancel": 1,
}


def dollars(cents):
    return Decimal(cents).scaleb(-2)


@dataclass
class Model:
    agent: bool
    escrow: int
    basis_points: int | None
    state: str
    funded: int = 0
    released: int = 0
    refunded: int = 0
    rows: int = 0
    review: str | None = None

    @property
    def left(self):
        return self.escrow - self.released - self.refunded

    @property
    def fee(self):
        if self.basis_points is None:
            return 0
        if self.escrow < 1000:
            return min(15, self.released)
        exact = Decimal(self.released) * self.basis_points / 10_000
        return int(exact.to_integral_value(ROUND_HALF_UP))


class Walk:
    """One contract and its model. Any move is tried in any state."""

    def __init__(self, api, platform, chance):
        self.platform, self.chance, self.accepted = platform, chance, set()
        agent, cents = chance.random() < 0.5, chance.randint(1, chance.choice([40, 1500, 10**9]))
        points = chance.choice([None, 10_000, chance.randrange(10_000), chance.randrange(300)])
        self.deal = (task if agent else draft)(api, amount=dollars(cents), feeBasisPoints=points)
        self.it = Model(agent, cents, points, "ESCROW_FUNDED" if agent else "DRAFT", cents * agent)

    def step(self):
        (move,) = self.chance.choices(list(WEIGHTS), WEIGHTS.values())
        answer, lawful, changes = getattr(self, move)(self.it)
        assert answer.status == (200 if lawful else 409), (move, self.it, answer)
        if lawful:
            vars(self.it).update(changes)
            self.accepted.add((move, self.it.state))

        it, contract, held = self.it, self.deal.read(), self.deal.held()
        assert (contract["state"], contract["reviewStatus"]) == (it.state, it.review)
        assert contract["releasedAmount"] == dollars(it.released)
        assert contract["platformFeeAmount"] == dollars(it.fee)
        assert held == it.funded - it.released - it.refunded
        assert it.state not in FINAL or held == 0

    def some_of(self, left):
        return self.chance.choice([0, self.chance.randint(0, left), left // 3, left, left + 1])

    def fund(self, it):
        return (
            self.deal.fund(),
            it.state == "DRAFT",
            {"state": "ESCROW_FUNDED", "funded": it.escrow},
        )

    def cancel(self, it):
        return self.deal.do("cancel"), it.state == "DRAFT", {"state": "CANCELLED"}

    def dispute(self, it):
        return self.deal.do("dispute"), it.state in OPEN, {"state": "DISPUTED"}

    def refund(self, it):
        return self.deal.do("refund"), it.state in OPEN, {"state": "REFUNDED", "refunded": it.left}

    def release(self, it):
        cents = self.some_of(it.left) or 1
        answer = self.deal.release(dollars(cents))
        if data := answer.exact.get("data"):
            assert data["platformFeeAmount"] + data["netSettlementAmount"] == dollars(cents)
        lawful = not it.agent and it.state in {"DRAFT", *OPEN} and cents <= it.left
        state = "FUNDS_RELEASED" if cents == it.left else "PARTIALLY_RELEASED"
        return (
            answer,
            lawful,
            {"state": state, "funded": it.escrow, "released": it.released + cents},
        )

    def prove(self, it):
        count = self.chance.choice([9, 10])
        lawful = it.agent and it.state in OPEN and it.review not in APPROVED
        changes = {"state": "PROOF_SUBMITTED", "rows": count, "review": None}
        return self.deal.prove(rows(count)), lawful, changes

    def verify(self, it):
        review = it.review or ("AUTO_RELEASE_ELIGIBLE" if it.rows >= 10 else "REJECTED")
        return self.deal.verify(), it.state == "PROOF_SUBMITTED", {"review": review}

    def override(self, it):
        decision, review = self.chance.choice(
            [("APPROVE", "HITL_APPROVED"), ("REJECT", "HITL_REJECTED")]
        )
        lawful = it.state == "PROOF_SUBMITTED" and it.review is not None
        return self.deal.override(self.platform, decision), lawful, {"review": review}

    def settle(self, it):
        lawful = it.state == "PROOF_SUBMITTED" and it.review in APPROVED
        return self.deal.settle(), lawful, {"state": "FUNDS_RELEASED", "released": it.escrow}

    def arbitrate(self, it):
        award = self.some_of(it.left)
        changes = {
            "state": "FUNDS_RELEASED" if award else "REFUNDED",
            "released": it.released + award,
            "refunded": it.left - award,
        }
        lawful = it.state == "DISPUTED" and award <= it.left
        return self.deal.arbitrate(self.platform, dollars(award)), lawful, changes


def test_random_moves_keep_the_books_and_the_contract_in_step(api, request):
    store = request.node.callspec.params["backend"]
    platform, chance = api.as_("platform"), random.Random(SEED)
    walks = [Walk(api, platform, chance)]

    for _ in range(MOVES[store]):
        if walks[-1].it.state in FINAL and chance.random() < 0.6:
            walks.append(Walk(api, platform, chance))
        walks[-1].step()

    paid_in = sum(walk.it.funded - walk.it.refunded for walk in walks)
    fees = sum(walk.it.fee for walk in walks)
    net = sum(walk.it.released for walk in walks) - fees
    assert [api.balance(account) for account in (PROCESSOR, FEES, PAYEE)] == [paid_in, -fees, -net]
    assert_verifies(api)
    # Every move succeeded, and a release and an arbitration each in both of their ways.
    accepted = set().union(*(walk.accepted for walk in walks))
    assert store == "dynamodb" or len(accepted) == len(WEIGHTS) + 2
