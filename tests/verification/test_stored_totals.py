"""Dated balances and the trial balance are read from running totals, so `verify` recounts those."""

import shutil

import pytest

from counterfoil.local.backend import from_folder
from counterfoil.service import reports, sealing, totals
from counterfoil.service.ledger import Ledger
from counterfoil.service.verification import totals as recounting
from counterfoil.service.verification.books import verify_books
from tests.support.books import edit, fill
from tests.support.client import Client, in_process
from tests.support.marks import local_only
from tests.support.verifying import problems


def page(account_id, period=""):
    return f"kind = '~totals' AND id = '{totals.page_id(account_id, period)}'"


def change(where, path, value):
    return f"UPDATE documents SET body = json_set(body, '$.{path}', {value}) WHERE {where}"


BANK, PROGRESS = page("bank"), "kind = '~totals_progress'"
DAMAGE = {
    "a year's sum": (
        change(BANK, 'parts."2025"[1].USD[0]', 1),
        "totals of account bank: for 2025 they have USD debits 1 and credits 0 up to "
        "2025-03-04T05:06:07.000Z, but the events have USD debits 700 and credits 0 up to "
        "2025-03-04T05:06:07.000Z",
    ),
    "a minute's sum": (
        change(page("sales", "2025-03-04T05"), 'parts."2025-03-04T05:06"[1].USD[1]', 1),
        "totals of account sales in 2025-03-04T05: for 2025-03-04T05:06 they have USD debits 0 and "
        "credits 1 ",
    ),
    "the sum of all accounts": (
        change(page("", "2025"), 'parts."2025-01"[1].USD', "json('[1,1]')"),
        "totals of all accounts in 2025: for 2025-01 they have USD debits 1 and credits 1 ",
    ),
    "the time from which a part counts": (
        change(BANK, 'parts."2025"[0]', "'2025-01-01T00:00:00.000Z'"),
        "totals of account bank: for 2025 they have USD debits 700 and credits 0 up to 2025-01-01T",
    ),
    "a removed part": (
        change(BANK, "parts", "json('{}')"),
        "totals of account bank: for 2025 they have nothing, but",
    ),
    "a removed page": (
        f"DELETE FROM documents WHERE {page('bank', '2025-03')}",
        "totals of account bank in 2025-03: they are not stored",
    ),
    "an invented page": (
        "INSERT INTO documents SELECT namespace, kind, id || '1999', version, lane, seq, at, '{}', "
        f"body FROM documents WHERE {BANK}",
        "totals of account bank in 1999: they are stored, but no sealed journal is behind them",
    ),
    "a page given to another account": (
        change(BANK, "account_id", "'sales'"),
        "totals of account bank: the stored record names another account or period",
    ),
    "a page that would pass over new journals": (
        change(BANK, "through", 99),
        "totals of account bank: they claim to cover 99 of",
    ),
    "a page that would count a journal again": (
        change(BANK, "through", 1),
        "totals of account bank: they claim to cover 1 of",
    ),
    "a page that is no page": (
        change(BANK, "parts", 7),
        "totals of account bank: the stored record cannot be read",
    ),
    "an account left out of the trial balance": (
        f"DELETE FROM listings WHERE {BANK}",
        "totals of account bank: their entry among the trial balance's accounts is missing",
    ),
    "a page's own place": (
        f"UPDATE documents SET listings = '{{}}' WHERE {BANK}",
        "totals of account bank: their entry among the trial balance's accounts is missing",
    ),
    "a page's own place that cannot be read": (
        f"UPDATE documents SET listings = '{{' WHERE {BANK}",
        "totals of account bank: their entry among the trial balance's accounts is missing",
    ),
    "a sum that is no pair": (
        change(BANK, 'parts."2025"[1].USD', "json('[1]')"),
        "totals: a stored record of it cannot be read",
    ),
    "a follower moved past a journal": (
        f"UPDATE documents SET body = json_set(body, '$.done', 6, '$.claimed', 6) WHERE {PROGRESS}",
        "totals of account late: they are not stored",
    ),
    "a follower moved past the log": (
        change(PROGRESS, "claimed", 99),
        "totals: the record of how far they reach does not fit the log",
    ),
    "a follower moved back": (
        change(PROGRESS, "done", 0),
        "totals of account bank in 2025-01: they claim to cover 3 of",
    ),
    "a follower that cannot be read": (
        change(PROGRESS, "done", "'x'"),
        "totals: the record of how far they reach cannot be read",
    ),
}


@pytest.fixture(scope="module")
def sound(tmp_path_factory, _signing_keys):
    """Two passes, and then a journal that is sealed but not yet counted."""
    folder = tmp_path_factory.mktemp("totals") / "data"
    shutil.copytree(_signing_keys, folder / "keys")
    ledger = Ledger(from_folder(folder))
    api = Client(in_process(ledger), ledger)
    api.transfer("bank", "sales", 100, ts="2025-01-02")
    reports.present_cut(ledger, "acme")
    api.transfer("bank", "sales", 200, ts="2025-03-04T05:06:07Z")
    api.transfer("bank", "sales", 400, ts="2025-03-04T05:06:01Z")
    reports.present_cut(ledger, "acme")
    api.transfer("late", "sales", 800, ts="2025-03-04")
    sealing.seal(ledger, "acme")
    assert problems(ledger) == []
    return folder


@pytest.mark.parametrize("damage", DAMAGE)
def test_damage_to_the_totals_is_named(sound, tmp_path, damage):
    sql, expected = DAMAGE[damage]
    copy = shutil.copytree(sound, tmp_path / "copy")
    edit(copy, sql)

    assert f"tenant acme, {expected}" in "\n".join(problems(Ledger(from_folder(copy))))


def test_totals_are_recounted_a_few_lines_at_a_time_on_either_store(api, monkeypatch):
    monkeypatch.setattr(recounting, "LINES_AT_A_TIME", 3)
    fill(api)
    reports.present_cut(api.ledger, "acme")
    assert problems(api.ledger, "acme") == []

    books = api.ledger.read("acme")
    forged = books.get(totals.PAGES, totals.page_id("asset:bank", ""))
    for _, sums in forged.parts.values():
        sums["USD"][0] += 1
    books.keep(totals.PAGES(forged))

    (problem,) = verify_books(api.ledger, "acme").problems
    assert problem.place == "tenant acme, totals of account asset:bank"


@local_only
def test_a_pass_that_was_cut_short_is_not_damage(api, monkeypatch):
    api.transfer("bank", "sales", 100, ts="2025-01-02")
    reports.present_cut(api.ledger, "acme")
    api.transfer("bank", "fees", 200, ts="2025-01-03")
    add = totals._add_pages

    def add_and_crash(*arguments):
        add(*arguments)
        raise InterruptedError

    monkeypatch.setattr(totals, "PAGES_PER_COMMIT", 7)
    monkeypatch.setattr(totals, "_add_pages", add_and_crash)
    with pytest.raises(InterruptedError):
        reports.present_cut(api.ledger, "acme")

    assert problems(api.ledger) == []
