"""Steps that the reconciliation tests share, and a generated month with known discrepancies."""

import csv
import io
import random
from collections import Counter
from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta

from counterfoil.background import runner
from counterfoil.service import jobs
from tests.support.client import journal
from tests.support.stripe import WEBHOOK_SECRET

CLEARING = "asset:stripe:clearing"
NOVEMBER = {"from_ts": "2025-11-01T00:00:00Z", "to_ts": "2025-11-30T23:59:59Z"}
START, END = datetime(2025, 11, 1, tzinfo=UTC), datetime(2025, 12, 1, tzinfo=UTC)


def connect(api, stripe_server):
    account = stripe_server.account()
    keys = {"api_key": account.key, "webhook_secret": WEBHOOK_SECRET}
    assert api.as_("operator").put("/providers/stripe", keys).ok["connected"]
    return account


def movement(cents, ts, currency="USD", account=CLEARING, **context):
    """A journal that moves an account by a signed amount."""
    sides = (account, "revenue:sales") if cents > 0 else ("revenue:sales", account)
    return journal(*sides, abs(cents), currency, ts=ts, context=context)


def book(api, *args, **more):
    return api.post("/ledger/post", movement(*args, **more)).ok["journal_id"]


def run_jobs(ledger):
    for job in list(jobs.waiting(ledger)):
        runner.run_job(ledger, job.tenant, job.job_id, seconds=float("inf"))


def reconcile(api, **body):
    """Reconcile November against Stripe, unless `body` says otherwise, and read the result."""
    started = api.post("/reconcile", {"provider": "stripe", **NOVEMBER, **body}).ok
    run_jobs(api.ledger)
    return api.get(f"/reconcile/{started['reconcile_id']}", limit=1000).ok


def upload(api, *rows, **options):
    """Each row is a date, a major amount in USD, a reference and a description."""
    text = io.StringIO()
    table = [("Date", "Amount", "Reference", "Description", "Currency")]
    csv.writer(text).writerows(table + [(*row, "USD") for row in rows])
    return api.post("/statements", text.getvalue().encode(), **options).ok


def report_rows(api, reconcile_id):
    content = api.get(f"/reconcile/{reconcile_id}/report").content
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"), newline="")))


@dataclass
class Month:
    """November's journals and Stripe records. `planted` is exactly what a report should hold."""

    chance: random.Random
    journals: list = field(default_factory=list)
    records: list = field(default_factory=list)
    """The arguments of `Account.add`."""
    planted: Counter = field(default_factory=Counter)
    matches: int = 0

    @classmethod
    def generate(cls, seed, each):
        """Up to `each` cases of every kind. Most amounts are equal, so references must decide."""
        month = cls(random.Random(seed))
        cases = [case for case in _CASES for _ in range(month.chance.randint(1, each))]
        month.chance.shuffle(cases)
        for number, case in enumerate(cases):
            month.number, month.pi, month.order = number, f"pi_{number}", f"order-{number}"
            month.cents = month.chance.choice((1000, 1000, 1000, 2400, 19998))
            month.day = START + timedelta(days=month.chance.uniform(1, 28))
            case(month)
        month.chance.shuffle(month.journals)
        return month

    @property
    def unique_cents(self):
        return 1_000_000 + self.number

    def ours(self, cents, currency="USD", at=None, **context):
        context = context or {"payment_reference": self.pi, "order_id": self.order}
        self.journals.append(movement(cents, self._time(at), currency, **context))
        self.journals[-1]["journal_id"] = f"j-{len(self.journals)}"

    def theirs(self, cents, category="charge", at=None, **more):
        if category != "payout":
            more = {"payment_intent": self.pi, "metadata": {"order_id": self.order}} | more
        self.records.append(((category, cents, self._time(at)), more))

    def expect(self, reason, ledger_amount, provider_amount, *, named=True):
        self.planted[reason, self.order if named else None, ledger_amount, provider_amount] += 1

    def _time(self, at):
        moment = at or self.day + timedelta(hours=self.chance.uniform(-20, 20))
        return moment.isoformat(timespec="seconds")


_CASES = []


def _case(matches):
    def register(build):
        def case(month):
            build(month)
            month.matches += matches

        _CASES.append(case)

    return register


@_case(matches=1)
def _booked_gross_or_net(m):
    m.ours(m.cents - m.chance.choice((0, 59)))
    m.theirs(m.cents, fee=59)


@_case(matches=1)
def _fee_booked_apart(m):
    m.ours(m.cents)
    m.ours(-59)
    m.theirs(m.cents, fee=59)


@_case(matches=2)
def _refunded_or_disputed(m):
    back = m.chance.choice((m.cents, 300))
    category, fee = m.chance.choice((("refund", 0), ("dispute", 1500)))
    m.ours(m.cents)
    m.ours(-back - fee)
    m.theirs(m.cents)
    m.theirs(-back, category, fee=fee)


@_case(matches=1)
def _payout_without_a_reference(m):
    m.ours(-m.unique_cents, note="payout")
    m.theirs(-m.unique_cents, "payout")


@_case(matches=1)
def _several_payments_for_one_order(m):
    m.ours(m.cents + 700, order_id=m.order)
    m.theirs(m.cents)
    m.theirs(700, payment_intent=f"{m.pi}b")


@_case(matches=1)
def _one_payment_for_several_invoices(m):
    for cents in (m.cents, m.cents, 450):
        m.ours(cents, payment_reference=m.pi)
    m.theirs(2 * m.cents + 450, fee=80)


@_case(matches=0)
def _provider_missing(m):
    m.ours(m.cents)
    m.expect("provider_missing", m.cents, 0)


@_case(matches=0)
def _ledger_missing(m):
    m.theirs(m.cents, fee=59)
    m.expect("ledger_missing", 0, m.cents)


@_case(matches=1)
def _refund_never_booked(m):
    m.ours(m.cents)
    m.theirs(m.cents)
    m.theirs(-m.cents, "refund")
    m.expect("ledger_missing", 0, -m.cents)


@_case(matches=0)
def _amount_mismatch(m):
    m.ours(m.cents + 1)
    m.theirs(m.cents, fee=59)
    m.expect("amount_mismatch", m.cents + 1, m.cents)


@_case(matches=0)
def _currency_mismatch(m):
    m.ours(m.cents, "EUR")
    m.theirs(m.cents)
    m.expect("currency_mismatch", m.cents, m.cents)


@_case(matches=1)
def _duplicate_provider(m):
    m.ours(m.cents)
    m.theirs(m.cents)
    m.theirs(m.cents)
    m.expect("duplicate_provider", 0, m.cents)


@_case(matches=1)
def _duplicate_ledger(m):
    m.ours(m.cents)
    m.ours(m.cents)
    m.theirs(m.cents)
    m.expect("duplicate_ledger", m.cents, 0)


@_case(matches=0)
def _timing_window(m):
    edge, hours = m.chance.choice((START, END)), timedelta(hours=m.chance.choice((-30, -1, 1, 30)))
    m.ours(m.cents, at=edge + hours)
    m.theirs(m.cents, at=edge - hours)
    m.expect("timing_window", m.cents, m.cents)


@_case(matches=0)
def _two_candidates(m):
    m.ours(-m.unique_cents, note="payout")
    m.ours(-m.unique_cents, note="payout")
    m.theirs(-m.unique_cents, "payout")
    m.expect("other", -m.unique_cents, 0, named=False)
    m.expect("other", -m.unique_cents, 0, named=False)
    m.expect("other", 0, -m.unique_cents, named=False)


@_case(matches=0)
def _outside_the_month(m):
    m.ours(m.cents, at=START - timedelta(hours=5))
    m.theirs(m.cents, at=END + timedelta(hours=5), payment_intent=f"{m.pi}b", metadata={})
