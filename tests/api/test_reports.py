import csv
import io
import random

import pytest

from counterfoil.api import tables
from counterfoil.background import runner
from counterfoil.service import sealing, totals
from counterfoil.service.ledger import Ledger
from tests.support.client import escaped, journal, lines
from tests.support.marks import local_only
from tests.support.processes import race

TIMES = [
    "2024-12-31T23:59:59.999Z",
    "2025-03-01T00:00:00.000Z",
    "2025-03-10T08:59:00.000Z",
    "2025-03-10T09:15:00.000Z",
    "2025-03-10T09:30:10.000Z",
    "2025-03-10T09:30:20.000Z",
    "2025-03-10T09:30:20.001Z",
    "2025-03-11T00:00:00.000Z",
]


def post_all(api, journals):
    assert all(r["ok"] for r in api.post("/ledger/batch", {"journals": journals}).ok["results"])


def debits(accounts):
    return {a["account_id"]: a["balances"][0]["debits_cents"] for a in accounts}


def table(answer):
    assert answer.headers["Content-Type"] == "text/csv; charset=utf-8"
    assert answer.content.startswith(b"\xef\xbb\xbf")
    return list(csv.DictReader(io.StringIO(answer.content.decode("utf-8-sig"))))


def test_a_dated_balance_takes_in_exactly_the_journals_up_to_that_moment(api):
    post_all(api, [journal("a", "b", 2**n, ts=ts) for n, ts in enumerate(TIMES)])

    for n, ts in enumerate(TIMES):
        expected = 2 ** (n + 1) - 1
        assert api.balance("a", as_of=ts) == expected
        assert api.get("/reports/trial-balance", as_of=ts).ok["totals"] == [
            {"currency": "USD", "debits_cents": expected, "credits_cents": expected}
        ]
    assert api.balance("a", as_of="2025-03-10") == 127
    assert api.get("/accounts/a", as_of="2020-01-01").ok["account"]["balances"] == []
    assert api.get("/accounts/none", as_of="2020-01-01").status == 404


def test_a_backdated_journal_shows_at_once(api):
    api.transfer("a", "b", 10**23, ts="2025-06-01")
    assert api.balance("a", as_of="2025-07-01") == 10**23

    api.transfer("a", "b", 1, ts="2025-01-15")

    assert api.balance("a", as_of="2025-07-01") == 10**23 + 1
    assert api.balance("a", as_of="2025-05-01") == 1


@pytest.mark.parametrize("as_of", [{}, {"as_of": TIMES[5]}])
def test_all_pages_of_a_trial_balance_come_from_one_checkpoint(api, as_of):
    def post_a_round(*names):
        post_all(api, [journal(name, "z", 1, ts=ts) for name in names for ts in TIMES[::2]])

    post_a_round("a", "c")
    whole = api.get("/reports/trial-balance", **as_of).ok
    page = api.get("/reports/trial-balance", limit=1, **as_of).ok
    accounts = page["accounts"]
    while page["next_cursor"]:
        post_a_round("b", "c")
        assert api.get("/reports/trial-balance", **as_of).ok["totals"] != whole["totals"]
        page = api.get("/reports/trial-balance", limit=1, cursor=page["next_cursor"]).ok
        accounts += page["accounts"]
        assert (page["totals"], page["checkpoint"]) == (whole["totals"], whole["checkpoint"])

    assert accounts == whole["accounts"]
    assert [account["account_id"] for account in accounts] == ["a", "c", "z"]


@local_only
def test_racing_and_crashing_followers_count_each_event_once(api, monkeypatch):
    monkeypatch.setattr(totals, "MAX_PASS_LINES", 6)
    monkeypatch.setattr(totals, "PAGES_PER_COMMIT", 3)
    for n in range(24):
        api.transfer(f"a{n % 3}", "b", 1, ts=TIMES[n % len(TIMES)])
    size, chance, add = sealing.seal(api.ledger, "acme").size, random.Random(1), totals._add_pages

    def add_and_maybe_crash(*arguments):
        add(*arguments)
        if chance.random() < 0.1:
            raise InterruptedError

    def follow(_):
        while True:
            try:
                return totals.catch_up(Ledger(api.ledger.backend), "acme", size)
            except InterruptedError:
                continue

    monkeypatch.setattr(totals, "_add_pages", add_and_maybe_crash)
    race(3, follow)

    report = api.get("/reports/trial-balance", as_of=TIMES[4]).ok
    assert debits(report["accounts"]) == {"a0": 5, "a1": 5, "a2": 5, "b": 0}


@local_only
def test_once_the_background_has_run_a_report_reads_no_history(api, monkeypatch):
    post_all(api, [journal("a", "b", 1, ts=ts) for ts in TIMES * 20])
    runner.drain(api.ledger)
    for method in ("events", "postings"):
        monkeypatch.delattr(type(api.ledger.backend.store), method)
    monkeypatch.setattr(
        totals.sealed, "leaves", lambda books, start, stop: iter([None] * (stop > start))
    )

    assert debits(api.get("/reports/trial-balance", as_of=TIMES[3]).ok["accounts"])["a"] == 80


def test_csv_has_amounts_as_numbers_and_users_text_as_text(api):
    formula = '=HYPERLINK("x"),é'
    api.transfer(journal_id="@id", entries=[*lines("b", formula, 1500, "KWD")], ts="2025-01-02")

    postings = table(api.get(f"/accounts/{escaped(formula)}/postings", format="csv"))
    balances = table(api.get("/reports/trial-balance", format="csv"))

    assert postings == [
        {
            "journal_id": "'@id",
            "side": "credit",
            "amount_cents": "1500",
            "currency": "KWD",
            "ts": "2025-01-02T00:00:00.000Z",
            "amount": "-1.500",
        }
    ]
    assert [(row["account_id"], row["balance_cents"]) for row in balances] == [
        (f"'{formula}", "-1500"),
        ("b", "1500"),
    ]


@local_only
def test_csv_is_never_cut_short(api, monkeypatch, clock, folder):
    post_all(api, [journal("a", "b") for _ in range(150)])
    monkeypatch.setattr(tables, "MAX_ANSWER_BYTES", 1000)

    assert len(table(api.get("/accounts/a/postings", format="csv"))) == 150
    kept = list(folder.glob("blobs/downloads/acme/*"))
    clock.advance(hours=2)
    runner.drain(api.ledger)
    assert [file.exists() for file in kept] == [False]

    monkeypatch.setattr(tables, "MAX_CSV_ROWS", 149)
    assert "narrower range" in api.get("/accounts/a/postings", format="csv").message
