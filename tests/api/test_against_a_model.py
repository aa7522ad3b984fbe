"""Random use of the whole ledger, beside a model that is too simple to be wrong.

`MODEL_RUNS=500 pytest tests/api/test_against_a_model.py` makes it long.
"""

import os
from collections import Counter
from dataclasses import dataclass, field
from itertools import count

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from counterfoil.background import runner
from counterfoil.local.store import SqliteStore
from tests.support.client import line, lines
from tests.support.verifying import assert_verifies

GUARDS = {
    "wallet": ("debits_must_not_exceed_credits", "debit"),
    "till": ("credits_must_not_exceed_debits", "credit"),
}
ACCOUNTS = [*GUARDS, "bank", "shop"]
PAST = [
    f"2025-{moment}Z"
    for moment in (
        "01-31T23:59:59.999",
        "02-01T00:00:00.000",
        "02-14T09:30:10.000",
        "02-14T09:30:20.000",
        "02-14T10:00:00.000",
        "03-01T00:00:00.000",
    )
]
FAR = "9999"

accounts = st.sampled_from(ACCOUNTS)
legs = st.builds(
    lines, accounts, accounts, st.integers(1, 60), st.sampled_from(["USD", "USD", "JPY"])
)
entries = st.lists(legs, min_size=1, max_size=2).map(lambda some: [x for leg in some for x in leg])
times = st.none() | st.sampled_from(PAST)
choices = st.integers(0, 100)


@dataclass
class Model:
    journals: dict = field(default_factory=dict)
    holds: dict = field(default_factory=dict)
    reversed: set = field(default_factory=set)
    closed: str = ""
    hour: int = 0

    def sums(self, as_of=FAR):
        posted = (x for ts, entries in self.journals.values() if ts <= as_of for x in entries)
        return self._added(posted)

    def held(self, but=None):
        pending = (
            h for id_, h in self.holds.items() if self.status(id_) == "pending" and id_ != but
        )
        return self._added(x for hold in pending for x in hold["entries"])

    def status(self, hold_id):
        hold = self.holds[hold_id]
        lapsed = hold["status"] == "pending" and hold["until"] <= self.hour
        return "expired" if lapsed else hold["status"]

    def post(self, id_, entries, ts=None, capturing=None):
        if ts and ts <= self.closed:
            return "PERIOD_CLOSED"
        if self._overdrawn(self.sums() + self._added(entries), self.held(but=capturing)):
            return "INSUFFICIENT_FUNDS"
        self.journals[id_] = (ts or FAR, entries)
        return "ok"

    def hold(self, id_, entries, hours):
        if self._overdrawn(self.sums(), self.held() + self._added(entries)):
            return "INSUFFICIENT_FUNDS"
        self.holds[id_] = {"entries": entries, "until": self.hour + hours, "status": "pending"}
        return "ok"

    def _overdrawn(self, sums, held):
        return any(
            sums[name, currency, side] + held[name, currency, side]
            > sums[name, currency, other(side)]
            for name, (_, side) in GUARDS.items()
            for currency in ("USD", "JPY")
        )

    def _added(self, entries):
        total = Counter()
        for x in entries:
            total[x["account_id"], x["currency"], x["side"]] += x["amount_cents"]
        return total


def other(side):
    return "credit" if side == "debit" else "debit"


def outcome(answer):
    return "ok" if answer.status == 200 else answer.refusal[1]


def figures(accounts, prefix=""):
    return +Counter(
        {
            (account["account_id"], b["currency"], side): b[f"{prefix}{side}s_cents"]
            for account in accounts
            for b in account["balances"]
            for side in ("debit", "credit")
        }
    )


class Books(RuleBasedStateMachine):
    def __init__(self, api):
        super().__init__()
        self.api, self.model, self.ids = api, Model(), (f"id{n}" for n in count())
        for account_id, (guard, _) in GUARDS.items():
            assert api.post("/accounts", {"account_id": account_id, "guard": guard}).ok
        self.post(lines("till", "wallet", 100), PAST[0])

    def body(self, entries, ts):
        return {"journal_id": next(self.ids), "entries": entries, "ts": ts}

    @rule(entries=entries, ts=times)
    def post(self, entries, ts):
        body = self.body(entries, ts)
        assert outcome(self.api.post("/ledger/post", body)) == self.model.post(*body.values())

    @rule(batch=st.lists(st.tuples(entries, times), min_size=1, max_size=4))
    def post_a_batch(self, batch):
        bodies = [self.body(*item) for item in batch]
        results = self.api.post("/ledger/batch", {"journals": bodies}).ok["results"]
        codes = ["ok" if result["ok"] else result["error"]["code"] for result in results]
        assert codes == [self.model.post(*body.values()) for body in bodies]

    @rule(entries=entries, hours=st.integers(1, 3))
    def hold(self, entries, hours):
        id_, expiry = next(self.ids), self.api.ledger.clock.later(hours=hours, minutes=-30)
        answer = self.api.post("/holds", {"hold_id": id_, "entries": entries, "expires_at": expiry})
        assert outcome(answer) == self.model.hold(id_, entries, hours)

    @rule(choice=choices, action=st.sampled_from(["capture", "capture a part", "void"]))
    def end_a_hold(self, choice, action):
        if not self.model.holds:
            assert self.api.post("/holds/none/void").status == 404
            return
        id_ = list(self.model.holds)[-1 - choice % len(self.model.holds)]
        hold, body = self.model.holds[id_], {}
        captured = hold["entries"]
        if action == "capture a part" and len(captured) == 2:
            body = {"amount_cents": 1 + choice % captured[0]["amount_cents"]}
            captured = [x | body for x in captured]

        answer = self.api.post(f"/holds/{id_}/{action.split()[0]}", body)

        if self.model.status(id_) != "pending":
            assert outcome(answer) == "HOLD_NOT_PENDING"
        elif action == "void":
            hold["status"] = "voided"
        else:
            assert self.model.post(answer.ok["journal_id"], captured, capturing=id_) == "ok"
            hold["status"] = "captured"
        assert self.api.get(f"/holds/{id_}").ok["hold"]["status"] == self.model.status(id_)

    @rule(choice=choices)
    def reverse(self, choice):
        id_, mirror_id = (
            list(self.model.journals)[choice % len(self.model.journals)],
            next(self.ids),
        )
        mirror = [
            line(x["account_id"], other(x["side"]), x["amount_cents"], x["currency"])
            for x in self.model.journals[id_][1]
        ]
        answer = self.api.post(f"/ledger/{id_}/reverse", {"reason": "r", "journal_id": mirror_id})
        done = id_ in self.model.reversed
        assert outcome(answer) == (
            "ALREADY_REVERSED" if done else self.model.post(mirror_id, mirror)
        )
        if answer.status == 200:
            self.model.reversed.add(id_)

    @rule(background=st.booleans())
    def let_an_hour_pass(self, background):
        self.api.ledger.clock.advance(hours=1)
        self.model.hour += 1
        if background:
            runner.seal(self.api.ledger, self.api.tenant)
            self.api.ledger.expire_holds(self.api.tenant)

    @rule(through=st.sampled_from(PAST[:4]))
    def close(self, through):
        answer = self.api.post("/periods/close", {"through_ts": through})
        assert outcome(answer) == ("ok" if through >= self.model.closed else "PERIOD_CLOSED")
        self.model.closed = max(self.model.closed, through)

    @rule(as_of=st.sampled_from(PAST))
    def report(self, as_of):
        expected = self.model.sums(as_of)
        report = self.api.get("/reports/trial-balance", as_of=as_of).ok
        wallet = self.api.get("/accounts/wallet", as_of=as_of).ok["account"]
        assert figures(report["accounts"]) == expected
        assert wallet in report["accounts"]
        for total in report["totals"]:
            sides = [n for (_, currency, _), n in expected.items() if currency == total["currency"]]
            assert 2 * total["debits_cents"] == 2 * total["credits_cents"] == sum(sides)

    @invariant()
    def balances_agree(self):
        accounts = self.api.get("/accounts").ok["accounts"]
        assert figures(accounts) == self.model.sums()
        assert figures(accounts, "held_") == self.model.held()

    def teardown(self):
        assert_verifies(self.api)


def test_the_ledger_agrees_with_the_model(api):
    tenants = (f"t{n}" for n in count())
    quick = 25 if isinstance(api.ledger.backend.store, SqliteStore) else 3

    run_state_machine_as_test(
        lambda: Books(api.as_("operator", tenant=next(tenants))),
        settings=settings(
            max_examples=int(os.environ.get("MODEL_RUNS", quick)), stateful_step_count=30
        ),
    )
