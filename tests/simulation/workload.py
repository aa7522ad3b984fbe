"""What clients ask for. A tenant's clients share few accounts and documents, so that they race."""

from datetime import timedelta
from itertools import count

from counterfoil.domain import instants
from tests.simulation.clients import Request
from tests.support.client import lines

WALLET = "liability:wallet"
ORDINARY = ("asset:bank", "asset:cash", "revenue:fees", "revenue:sales")
CONTRACTS = "/api/v1/ledger/contracts"
BACK_DATED_SECONDS = (0.05, 2, 90, 4000, 90_000)
MAX_PAGES = 30


class Business:
    """One tenant's clients, and what they know."""

    def __init__(self, world, front, tenant):
        self.neighbour = None
        self.listings = []
        """Each reading of a list to its end, as its requests."""
        self.contracts = []
        self._world, self._front, self._tenant = world, front, tenant
        self._chance = world.chance
        self._numbers = count(1)
        self._journals, self._holds, self._invoices, self._orders, self._wires = [], [], [], [], []
        self._product = None

    def open(self):
        """A wallet that could not be opened is an ordinary account from its first use."""
        guarded = {"account_id": WALLET, "guard": "debits_must_not_exceed_credits"}
        self._write("open", "/accounts", guarded)
        self._post(lines("asset:bank", WALLET, 100))

    def post(self):
        self._post(self._lines())

    def spend(self):
        if self._chance.random() < 0.35:
            self._post(lines("asset:bank", WALLET, 100))
        else:
            self._post(lines(WALLET, "revenue:sales", self._chance.randint(40, 95)))

    def batch(self):
        # Over 23 two-line journals take more than one transaction.
        size = self._chance.choice((2, 2, 2, 3, 3, 3, 4, 24))
        journals = [self._journal(self._lines(WALLET)) for _ in range(size)]
        self._write("batch", "/ledger/batch", {"journals": journals}, has_id=True)

    def reverse(self):
        if self._journals:
            path = f"/ledger/{self._recent(self._journals)}/reverse"
            self._write("reverse", path, {"reason": self._id("mistake")})

    def hold(self):
        if self._holds and self._chance.random() < 0.6:
            ending = self._chance.choice(("capture", "void"))
            self._write(ending, f"/holds/{self._recent(self._holds)}/{ending}", {})
            return
        hold = {
            "hold_id": self._id("hold"),
            "entries": lines(WALLET, "revenue:sales", 35),
            "expires_at": self._time(self._chance.choice((0.1, 0.3, 600))),
        }
        if self._write("hold", "/holds", hold, has_id=True):
            self._holds.append(hold["hold_id"])

    def close(self):
        self._write("close", "/periods/close", {"through_ts": self._past()})

    def contract(self):
        if not self.contracts or self._chance.random() < 0.15:
            terms = {"partyAId": "buyer", "partyBId": "seller", "escrowAmount": 100}
            if made := self._write("contract", CONTRACTS, terms | {"feeBasisPoints": 250}):
                self.contracts.append(made["data"]["contractId"])
                self._write("fund", "/api/v1/escrow/fund", {"contractId": self.contracts[-1]})
            return
        path = f"{CONTRACTS}/{self.contracts[-1]}"
        if self._chance.random() < 0.15:
            self._write("refund", f"{path}/refund", {"reason": "Out of stock"})
        else:
            part = {"releaseType": "PARTIAL", "amount": self._chance.choice((10, 30, 60))}
            self._write("release", f"{path}/release", part)

    def invoice(self):
        money = {"amount_cents": 100, "currency": "USD"}
        if not self._invoices or self._chance.random() < 0.2:
            invoice = {"invoice_id": self._id("inv"), "payer": {"id": "buyer"}, **money}
            if self._write("invoice", "/invoices", invoice, has_id=True):
                self._invoices.append(invoice["invoice_id"])
            return
        reference = f"pi_{self._chance.randint(1, 4)}"
        payment = money | {"provider": "stripe", "reference": reference, "amount_cents": 40}
        advice = {"settlement_id": self._id("paid"), "invoice_id": self._invoices[-1]}
        self._write("settle", "/settlement", advice | {"payment": payment}, has_id=True)

    def bill(self):
        buyer = {"external_id": "buyer"}
        if not self._product:
            self._write("directory", "/billing/users", buyer)
            self._write(
                "directory", "/billing/external-accounts", {"external_id": "b", "name": "B"}
            )
            lamp = {"code": self._id("lamp"), "description": "Lamp"}
            if not (made := self._write("directory", "/billing/products", lamp)):
                return
            self._product = made["data"]["id"]
        if not self._orders or self._chance.random() < 0.1:
            price = {"unit_price": "500", "quantity": 1}
            item = {"type": "payin", "user": buyer, "description": "Lamp", "price": price}
            item["product_id"] = self._product
            order = {"invoice_id": self._id("order"), "line_items": [item]}
            if made := self._write("order", "/billing/invoices", order):
                self._orders.append(made["data"]["id"])
            return
        part = {"type": "invoice_payin", "invoice_id": self._orders[-1], "user": buyer}
        self._allocate([part | {"amount": "40"}])

    def prove(self):
        span = {"from_ts": self._past(), "to_ts": self._time(self._chance.choice((0, 600)))}
        self._write("prove", "/proofs/generate", {"range": span, "caller": {"service": "shop"}})

    def export(self):
        asked = {"request_id": self._id("export"), "pii_included": self._chance.random() < 0.5}
        if self._chance.random() < 0.3:
            asked["from_ts"] = self._past()
        self._write("export", "/exports/audit", asked, has_id=True)

    def receipt(self):
        if self._journals:
            self._read("receipt", f"/ledger/{self._recent(self._journals)}/receipt")

    def balance(self):
        dated = {"as_of": self._past()} if self._chance.random() < 0.6 else {}
        self._read("balance", f"/accounts/{self._chance.choice((WALLET, *ORDINARY))}", **dated)

    def report(self):
        dated = {"as_of": self._past()} if self._chance.random() < 0.7 else {}
        self._list("trial balance", "/reports/trial-balance", 3, **dated)

    def browse(self):
        match self._chance.randrange(3):
            case 0:
                self._list("journals", "/journals", 6, from_ts=self._past())
            case 1:
                self._list("postings", "/accounts/asset:bank/postings", 3, to_ts=self._past())
            case 2:
                self._list("accounts", "/accounts", 1, prefix="revenue:")

    def stray(self):
        """Contract ids are the one kind that is found without a tenant."""
        if theirs := self.neighbour.contracts:
            self._write("stray", f"{CONTRACTS}/{theirs[-1]}/release", {"releaseType": "FULL"})

    def _allocate(self, allocations):
        if self._wires and self._chance.random() < 0.6:
            path = f"/billing/transactions/{self._wires[-1]}"
            if seen := self._read("wire", path):
                version = {"current_transaction_version": seen["data"]["version"]}
                edit = version | {"allocations": {"create": allocations}}
                self._write("allocate", path, edit, method="PATCH")
            return
        wire = {
            "external_id": self._id("wire"),
            "account": {"external_id": "b"},
            "currency": "USD",
            "posted": self._time(1),
            "amount": "130",
            "allocations": allocations,
        }
        if self._write("allocate", "/billing/transactions", wire):
            self._wires.append(wire["external_id"])

    def _post(self, entries):
        journal = self._journal(entries)
        if self._write("post", "/ledger/post", journal, has_id=True):
            self._journals.append(journal["journal_id"])

    def _journal(self, entries):
        dated = {"ts": self._past()} if self._chance.random() < 0.4 else {}
        return {"journal_id": self._id("j"), "entries": entries, **dated}

    def _lines(self, *more_accounts):
        debit, credit = self._chance.sample(ORDINARY + more_accounts, 2)
        currency = self._chance.choice(("USD", "USD", "JPY"))
        return lines(debit, credit, self._chance.randint(1, 60), currency)

    def _write(self, kind, path, body, *, has_id=False, method="POST"):
        """With neither a key nor an id of its own, a request is not safe to send again."""
        key = self._id("key") if self._chance.random() < 0.75 else None
        request = Request(kind, self._tenant, method, path, body, key=key)
        return self._front.send(request, repeatable=has_id or key is not None)

    def _read(self, kind, path, **query):
        return self._front.send(Request(kind, self._tenant, "GET", path, query=query))

    def _list(self, kind, path, limit, **query):
        pages = []
        for _ in range(MAX_PAGES):
            pages.append(Request(kind, self._tenant, "GET", path, query=query | {"limit": limit}))
            if not (page := self._front.send(pages[-1])):
                return
            if not page["next_cursor"]:
                self.listings.append(pages)
                return
            query = {"cursor": page["next_cursor"]}

    def _id(self, prefix):
        return f"{prefix}-{next(self._numbers)}"

    def _recent(self, ids):
        return self._chance.choice(ids[-2:])

    def _time(self, seconds):
        return instants.shifted(self._world.clock.now(), timedelta(seconds=seconds))

    def _past(self):
        return self._time(-self._chance.uniform(0, self._chance.choice(BACK_DATED_SECONDS)))


WEIGHTS = {
    Business.post: 6,
    Business.spend: 8,
    Business.batch: 2,
    Business.reverse: 3,
    Business.hold: 5,
    Business.close: 1,
    Business.contract: 5,
    Business.invoice: 3,
    Business.bill: 4,
    Business.prove: 1,
    Business.export: 0.7,
    Business.receipt: 1,
    Business.balance: 3,
    Business.report: 1.5,
    Business.browse: 1.5,
    Business.stray: 0.5,
}
