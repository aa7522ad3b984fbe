import gzip
import json

import pytest

from counterfoil.background.reconciliation import JOB
from counterfoil.domain.errors import Unavailable
from counterfoil.service import jobs
from counterfoil.service.reconciliation import movements, reports
from counterfoil.statements.limits import UPLOAD
from tests.support.marks import local_only
from tests.support.reconciliation import NOVEMBER, book, reconcile, report_rows, run_jobs, upload

BANK = "asset:bank"
COFFEE = ("2025-11-17", "-3.50", "", "Coffee")
RENT = ("2025-11-03", "-900.00", "RENT-11", "Rent")
SALE = ("2025-11-24", "120.00", "INV-7", "Sale")

OFX = b"""OFXHEADER:100
<OFX><BANKMSGSRSV1><STMTTRNRS><STMTRS><CURDEF>USD<BANKACCTFROM><ACCTID>1</BANKACCTFROM>
<BANKTRANLIST>
<STMTTRN><TRNTYPE>DEBIT<DTPOSTED>20251117<TRNAMT>-40.00<FITID>9001<NAME>Hotel</STMTTRN>
<STMTTRN><TRNTYPE>FEE<DTPOSTED>20251117<TRNAMT>-1.20<FITID>9001<NAME>Foreign fee</STMTTRN>
</BANKTRANLIST></STMTRS></STMTTRNRS></BANKMSGSRSV1></OFX>"""
UNBALANCED = b""":20:1
:25:NL01BANK0123456789
:28C:1
:60F:C251116EUR100,00
:61:251117C5,00NTRFNONREF
:62F:C251117EUR107,50
"""


def against(api, *statements, **more):
    ids = [statement["statement_id"] for statement in statements]
    return reconcile(api, provider="bank", account_id=BANK, statement_ids=ids, **more)


def start(api, statement, **more):
    body = {"provider": "bank", "account_id": BANK, "statement_id": statement["statement_id"]}
    return api.post("/reconcile", body | more)


def test_the_same_ofx_file_uploaded_twice_gives_each_entry_once(api):
    first = api.post("/statements", OFX).ok
    with api.writing_nothing():
        second = api.post("/statements", OFX).ok

    assert second == first
    assert (first["entries"], first["warnings"], first["format"]) == (2, [], "ofx")
    assert len(api.every("/statements", "statements")) == 1
    found = against(api, first, second)["discrepancies"]
    assert sorted(d["provider_amount"] for d in found) == [-4000, -120]


def test_overlapping_uploads_double_nothing_and_identical_payments_stay_two(api):
    early, late = upload(api, RENT, COFFEE, COFFEE), upload(api, COFFEE, COFFEE, SALE)

    result = against(api, early, late)

    assert [d["provider_amount"] for d in result["discrepancies"]] == [-90000, -350, -350, 12000]
    assert against(api, late)["summary"]["total_provider_records"] == 3


@local_only
def test_balances_that_do_not_add_up_are_a_warning_and_then_a_discrepancy(api):
    statement = api.post("/statements", gzip.compress(UNBALANCED)).ok
    book(api, 500, "2025-11-17T09:00:00Z", "EUR", BANK)

    result = against(api, statement)

    assert "2.50 EUR" in statement["warnings"][0]
    (gap,) = result["discrepancies"]
    assert (gap["reason"], gap["rule"], gap["provider_amount"]) == (
        "other",
        "statement_balance",
        250,
    )
    assert (result["summary"]["matches"], result["summary"]["total_provider_records"]) == (1, 1)


@local_only
def test_a_form_upload_is_told_to_send_the_bytes_alone(api):
    form = b"--b\r\n\r\nDate,Amount,Currency\n2025-11-03,1.00,USD\n\r\n--b--\r\n"

    answer = api.post("/statements", form, headers={"Content-Type": "multipart/form-data"})

    assert answer.status == 400
    assert b"--data-binary" in answer.content
    assert api.get("/statements").ok["statements"] == []


@local_only
def test_an_unclear_file_is_refused_until_an_option_settles_it(api):
    content = b"Date,Amount\n03/04/2025,5.00\n"
    with api.writing_nothing():
        unclear = api.post("/statements", content, currency="USD")
        assert api.post("/statements", content, currency="USD", date_order="no").status == 400
        assert api.post("/statements", b"").status == 400
        assert api.post("/statements", b"x" * (UPLOAD.file_bytes + 1)).status == 413

    dmy, mdy = (
        api.post("/statements", content, currency="usd", date_order=o).ok for o in ("dmy", "mdy")
    )

    assert unclear.status == 400
    assert "date_order" in unclear.message
    assert (dmy["from_ts"][:10], mdy["from_ts"][:10]) == ("2025-04-03", "2025-03-04")
    assert dmy["statement_id"] != mdy["statement_id"]


@local_only
def test_every_public_sample_file_uploads_and_reconciles_entry_for_entry(api, shared_data):
    folder = shared_data / "statements"
    samples = [path for path in folder.rglob("*") if path.is_file() and path.parent != folder]
    assert samples
    for path in samples:
        statement = api.post("/statements", path.read_bytes()).ok

        result = against(api, statement, from_ts="1990-01-01", to_ts="2040-01-01")

        assert result["summary"]["total_provider_records"] == statement["entries"], path.name


@local_only
def test_without_a_range_the_statements_own_days_are_reconciled(api):
    reconcile_id = start(api, upload(api, SALE, RENT)).ok["reconcile_id"]

    running = api.get(f"/reconcile/{reconcile_id}").ok

    assert running["from_ts"] == "2025-11-03T00:00:00.000Z"
    assert running["to_ts"] == "2025-11-24T23:59:59.999Z"
    assert (running["status"], running["summary"], running["discrepancies"]) == (
        "running",
        None,
        [],
    )


@local_only
def test_the_options_widen_what_agrees(api):
    statement = upload(api, SALE, COFFEE)
    book(api, 11999, "2025-11-24T09:00:00Z", account=BANK, order_id="INV-7")
    book(api, -350, "2025-11-10T09:00:00Z", account=BANK)
    options = {"allow_small_delta_cents": 1, "time_tolerance_seconds": 7 * 86400}

    assert against(api, statement)["summary"]["matches"] == 0
    assert against(api, statement, options=options)["summary"]["matches"] == 2


@local_only
def test_the_csv_has_matches_too_and_keeps_formulas_as_text(api):
    statement = upload(api, RENT, ("2025-11-05", "-1.00", "@ref", "=SUM(A1:A9) Café"))
    book(api, -90000, "2025-11-03T09:00:00Z", account=BANK, payment_reference="RENT-11")

    wrong, right = report_rows(api, against(api, statement)["reconcile_id"])

    assert (wrong["reference"], wrong["description"]) == ("'@ref", "'=SUM(A1:A9) Café")
    assert (wrong["provider_amount"], wrong["provider_amount_major"]) == ("-100", "-1.00")
    assert (right["result"], right["rule"], right["reason"]) == ("match", "reference", "")


@local_only
def test_a_report_too_large_for_an_answer_is_still_downloaded(api, monkeypatch):
    reconcile_id = against(api, upload(api, RENT))["reconcile_id"]
    small = report_rows(api, reconcile_id)

    monkeypatch.setattr("counterfoil.api.finance.reconciliations.MAX_ANSWER_BYTES", 10)

    assert report_rows(api, reconcile_id) == small != []


@local_only
def test_paging_gives_each_discrepancy_once(api, monkeypatch):
    monkeypatch.setattr(reports, "ROWS_PER_FILE", 4)
    statement = upload(api, *((f"2025-11-{n:02}", f"{n}.00", "", "Sale") for n in range(1, 12)))
    path = f"/reconcile/{against(api, statement)['reconcile_id']}"

    found = api.every(path, "discrepancies", limit=3)

    assert [d["provider_amount"] for d in found] == list(range(100, 1200, 100))


def test_a_request_id_starts_one_reconciliation(api):
    statement = upload(api, RENT)
    first = start(api, statement, request_id="r-1")
    run_jobs(api.ledger)

    with api.writing_nothing():
        again = start(api, statement, request_id="r-1")
        other = start(api, statement, request_id="r-1", **NOVEMBER)

    assert (again.ok, again.replayed) == (first.ok, True)
    assert other.refusal == (409, "IDEMPOTENCY_CONFLICT")
    newest = start(api, statement).ok["reconcile_id"]
    listed = api.every("/reconcile", "reconciliations", limit=1)
    assert [run["reconcile_id"] for run in listed] == [newest, first.ok["reconcile_id"]]


def test_a_job_whose_every_step_runs_twice_gives_one_and_the_same_report(api, folder, monkeypatch):
    monkeypatch.setattr(movements, "POSTINGS_PER_STEP", 1)
    statement = upload(api, RENT, SALE)
    for cents in (-90000, 12000, 5):
        book(api, cents, "2025-11-03T09:00:00Z", account=BANK)
    undisturbed = against(api, statement)
    reconcile_id = start(api, statement, **NOVEMBER).ok["reconcile_id"]
    store, commit, steps = api.ledger.backend.store, api.ledger.backend.store.commit, 0

    def lose_the_place(transaction):
        if not transaction.events:
            raise Unavailable("the process died")
        commit(transaction)

    while jobs.find(api.books, JOB.name, reconcile_id).status == "running":
        with monkeypatch.context() as patch, pytest.raises(Unavailable):  # noqa: PT012
            patch.setattr(store, "commit", lose_the_place)
            jobs.advance(api.ledger, api.tenant, JOB, reconcile_id)
        jobs.advance(api.ledger, api.tenant, JOB, reconcile_id)
        steps += 1

    assert steps == 7
    assert api.get(f"/reconcile/{reconcile_id}").ok["report_sha256"] == undisturbed["report_sha256"]
    assert [e.event_type for e in api.events()].count("reconcile.complete") == 2
    assert not [path for path in (folder / "blobs" / "scratch").rglob("*") if path.is_file()]


@local_only
def test_more_items_than_the_limit_fail_with_advice(api, monkeypatch):
    monkeypatch.setattr(movements, "MAX_ITEMS", 1)

    assert "shorter" in against(api, upload(api, RENT, SALE))["error"]["message"]


@local_only
def test_another_tenant_sees_nothing_and_an_auditor_only_reads(api):
    statement, stranger, auditor = upload(api, RENT), api.as_(tenant="other"), api.as_("auditor")
    path = f"/reconcile/{against(api, statement)['reconcile_id']}"

    for own in (path, f"{path}/report", f"/statements/{statement['statement_id']}"):
        assert (stranger.get(own).status, auditor.get(own).status) == (404, 200)
    assert (start(stranger, statement).status, start(auditor, statement).status) == (404, 403)


@local_only
def test_a_statements_text_stays_out_of_the_public_log(api):
    against(api, upload(api, RENT))

    assert "RENT" not in json.dumps([event.data for event in api.events()])


@local_only
@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"provider": "paypal", **NOVEMBER}, "provider"),
        ({"provider": "stripe", "to_ts": "2025-11-30"}, "from_ts"),
        ({"provider": "stripe", "from_ts": "2025-12-01", "to_ts": "2025-11-30"}, "to_ts"),
        ({"provider": "x", "statement_id": "a", "statement_ids": ["b"]}, "statement_ids"),
        ({"provider": "stripe", "options": {"time_tolerance_seconds": -1}}, "time_tolerance"),
        ({"provider": "stripe", "options": {"allow_small_delta_cents": 0.5}}, "small_delta"),
    ],
)
def test_a_bad_request_names_its_field_and_starts_nothing(api, body, field):
    with api.writing_nothing():
        answer = api.post("/reconcile", body)

    assert answer.refusal == (400, "VALIDATION_ERROR")
    assert field in answer.message


@local_only
def test_the_whole_calendar_is_a_range_like_any_other(api):
    book(api, 5, "0001-01-01T00:00:00Z", account=BANK)

    result = against(api, upload(api, RENT), from_ts="0001-01-01", to_ts="9999-12-31")

    assert result["summary"]["by_reason"] == {"provider_missing": 1, "ledger_missing": 1}
