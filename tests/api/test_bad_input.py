import json

import pytest

from counterfoil.api.bodies import MAX_BODY_BYTES, MAX_DEPTH
from counterfoil.api.finance.batches import MAX_BATCH_BYTES
from tests.support.client import journal, line, lines
from tests.support.marks import local_only

pytestmark = local_only

GOOD = json.dumps(journal(journal_id="j", context={"k": "v"}))


def nested(depth):
    return "[" * depth + "]" * depth


def refused(api, body, cause, path="/ledger/post", status=400, code="VALIDATION_ERROR"):
    with api.writing_nothing():
        answer = api.post(path, body.encode() if isinstance(body, str) else body)
    assert answer.refusal == (status, code)
    assert cause in answer.message
    assert set(answer.json["error"]) == {"code", "message", "details"}
    return answer.json["error"]["details"]


@pytest.mark.parametrize(
    "amount", ["0", "-5", "19.99", "1.0", "1e3", '"12"', "true", "null", "NaN", str(10**24)]
)
def test_an_amount_is_a_positive_integer(api, amount):
    refused(api, GOOD.replace("1999", amount), "entries[0].amount_cents")


@pytest.mark.parametrize("currency", [" ", "", "US", "ABC", "USD ", "uſd", 840])
def test_a_currency_is_a_known_code(api, currency):
    refused(api, journal(currency=currency), "entries[0].currency")


@pytest.mark.parametrize("id_", ["", " ", "x" * 201, "a\nb", "a\x00", "a\x1fb", 7, None])
def test_an_id_is_short_printable_text(api, id_):
    refused(api, journal(journal_id=id_), "journal_id")
    refused(api, journal(debit=id_), "entries[0].account_id")


@pytest.mark.parametrize(
    ("ts", "cause"),
    [
        ("2025-11-17T12:00:00", "no offset"),
        ("2025-02-30", "no such time"),
        ("0001-01-01T00:00:00+05:00", "no such time"),
        ("yesterday", "send a time such as"),
        (1763380800, "send a string"),
    ],
)
def test_a_time_is_an_instant(api, ts, cause):
    assert refused(api, journal(ts=ts), cause)["field"] == "ts"


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"entries": [line("a", "debit", 1)]}, "at least 2"),
        ({"entries": lines("a", "b", 1) * 251}, "at most 500"),
        ({"entries": [x for n in range(21) for x in lines(f"a{n}", f"b{n}", 1)]}, "40 accounts"),
        ({"entries": [line("a", "DR", 1), line("b", "credit", 1)]}, "entries[0].side"),
        ({"contxt": {}}, "contxt is not a known field"),
        ({"context": []}, "send a JSON object"),
    ],
)
def test_a_journal_keeps_its_shape(api, change, cause):
    refused(api, journal(**change), cause)


def test_an_imbalance_gives_the_difference_in_each_currency(api):
    entries = [line("a", "debit", 100), line("b", "credit", 100, "EUR")]

    details = refused(api, journal(entries=entries), "imbalance", code="LEDGER_IMBALANCE")

    assert details["differences"] == {"USD": 100, "EUR": -100}


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        (GOOD[:-1], "not valid JSON"),
        (GOOD + "x", "not valid JSON"),
        ("", "is required"),
        ("[]", "must be a JSON object"),
        (GOOD.encode("utf-16"), "not UTF-8"),
        (GOOD.replace('"k": "v"', '"k": 1, "k": 1'), "appears twice"),
        (GOOD.replace('"v"', r'"\ud800"'), "context.k holds a lone surrogate"),
        (GOOD.replace('"k"', r'"\udc00"'), "lone surrogate"),
        (GOOD.replace('"v"', "1e999"), "context.k is not a finite number"),
        (GOOD.replace('"v"', "9" * 5000), "more than 400 characters"),
        (GOOD.replace('"v"', nested(MAX_DEPTH - 1)), "more than 32 levels"),
        (GOOD.replace('"v"', nested(200_000)), "more than 32 levels"),
    ],
    ids=range(12),
)
def test_a_body_is_strict_json(api, body, cause):
    refused(api, body, cause)


def test_a_byte_order_mark_and_the_deepest_nesting_are_read(api):
    body = GOOD.replace('"v"', nested(MAX_DEPTH - 2)).encode("utf-8-sig")

    assert api.post("/ledger/post", body).ok["journal_id"] == "j"


@pytest.mark.parametrize(
    ("path", "limit"), [("/ledger/post", MAX_BODY_BYTES), ("/ledger/batch", MAX_BATCH_BYTES)]
)
def test_a_body_over_the_limit_is_413(api, path, limit):
    refused(api, b" " * (limit + 1), f"{limit:,} bytes", path, 413, "PAYLOAD_TOO_LARGE")


@pytest.mark.parametrize(
    ("query", "cause"),
    [
        ("limit=0", "limit"),
        ("limit=1001", "limit"),
        ("limit=ten", "send a whole number"),
        ("cursor=abc", "cursor"),
        ("from_ts=2025-02-01&to_ts=2025-01-01", 'to_ts is "2025-01-01"; it must not be before'),
        ("form_ts=2025-01-01", "form_ts is not a known field"),
        ("limit=1&limit=2", "given twice"),
    ],
)
def test_a_query_is_checked(api, query, cause):
    answer = api.get(f"/journals?{query}")

    assert answer.refusal == (400, "VALIDATION_ERROR")
    assert cause in answer.message


@pytest.mark.parametrize("path", ["/nowhere", "/", "/ledger/a%00b", f"/accounts/{'x' * 2000}"])
def test_an_unknown_path_is_404_in_the_envelope(api, path):
    assert api.get(path).refusal == (404, "NOT_FOUND")


def test_logs_carry_the_request_id_and_none_of_the_callers_text(api, caplog):
    answer = api.post("/ledger/post", journal(context={"who": "Zoë"}, currency="Zoë"))

    logged = [vars(record) for record in caplog.records if record.name == "counterfoil"]
    assert logged[-1]["request_id"] == answer.headers["X-Request-Id"]
    assert "Zoë" not in str(logged)
    assert api.secret not in str(logged)


@pytest.mark.parametrize(("path", "hint"), [("/", "/console"), ("/v1/ledger/entries", "/api/v1")])
def test_a_likely_wrong_turn_is_told_the_way(api, path, hint):
    answer = api.get(path)

    assert answer.status == 404
    assert hint in json.dumps(answer.json["error"])
