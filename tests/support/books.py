"""Books with some of everything in them, for tests that verify, export and restore."""

import sqlite3
from contextlib import closing
from types import NoneType

from counterfoil.local.backend import DATABASE
from counterfoil.service import files, sealing
from counterfoil.service.changes import Call, Change
from counterfoil.service.lanes import Seat
from counterfoil.service.ledger import Ledger
from tests.support.client import Client, in_process, line, lines

WALLET = "liability:wallet:7"
PERSONAL = "Zoë Müller <zoe@example.com>"
STATEMENT = b"date,amount\n2025-11-17,19.99\n"


def on_lane(api, lane):
    """A client of the same tenant whose writes go to one lane."""
    ledger = api.ledger
    pinned = Ledger(
        ledger.backend,
        settings=ledger.settings,
        clock=ledger.clock,
        seat=lambda: Seat(lane, lanes=1),
    )
    return Client(in_process(pinned), pinned, api.tenant, api.role)


def attach(api, content):
    sha256 = files.put(api.ledger.backend.blobs, api.tenant, content)
    change = Change("file.attach", files=[sha256], result=None)
    api.ledger.commit(Call(api.tenant), NoneType, lambda _: change)
    return sha256


def fill(api):
    """Two lanes, a guard, holds, a reversal, a huge amount, personal text and a file, sealed."""
    other = on_lane(api, 1)
    guard = {"account_id": WALLET, "guard": "debits_must_not_exceed_credits"}
    assert api.post("/accounts", guard).ok
    top_up = [
        line("asset:bank", "debit", 5000, meta={"payer": PERSONAL}),
        line(WALLET, "credit", 5000),
    ]
    body = {"journal_id": "top-up", "entries": top_up, "context": {"name": PERSONAL, "rate": 1.0}}
    assert api.post("/ledger/post", body, key="first-key").ok
    api.transfer(journal_id="sale-1")
    other.transfer(journal_id="sale-2", cents=2500)
    other.transfer("asset:vault", "equity:owner", 10**20, "JPY", journal_id="huge")
    assert api.post("/ledger/sale-2/reverse", {"reason": PERSONAL, "journal_id": "refund"}).ok
    for hold_id in ("auth-1", "auth-2"):
        entries = lines(WALLET, "revenue:sales", 1200)
        hold = {"hold_id": hold_id, "entries": entries, "expires_at": "2099-01-01"}
        assert api.post("/holds", hold).ok
    assert other.post("/holds/auth-1/capture", {"amount_cents": 1000}).ok
    attach(api, STATEMENT)
    sealing.seal(api.ledger, api.tenant)
    return body


def edit(folder, sql):
    """Change the database file behind the ledger's back."""
    with closing(sqlite3.connect(folder / DATABASE)) as database, database:
        assert database.execute(sql).rowcount > 0
