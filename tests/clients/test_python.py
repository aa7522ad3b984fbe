import json
import pickle

import pytest

from counterfoil import client as sdk
from counterfoil.client import Client, connection, credit, debit
from tests.support.listeners import Receiver
from tests.support.marks import local_only
from tests.support.processes import race
from tests.support.proxy import LOSE_ANSWER


def sale(cents=1999):
    return [debit("asset:bank", cents, "USD"), credit("revenue:sales", cents, "USD")]


def failure(status, code, **headers):
    error = {"code": code, "message": "it went wrong", "details": {}}
    return status, json.dumps({"ok": False, "error": error}).encode(), headers


@pytest.fixture
def signers(live):
    return live.get("/audit/signers").ok


@pytest.fixture
def books(server, live, signers):
    with Client(server.url, live.secret, signers=signers) as client:
        yield client


@pytest.fixture
def waits(monkeypatch):
    waited = []
    monkeypatch.setattr(connection, "sleep", waited.append)
    return waited


@pytest.fixture
def proxied(proxy, live, signers, waits):
    with Client(proxy.url, live.secret, signers=signers) as client:
        yield client


def test_journals_are_posted_read_and_reversed_with_exact_amounts(books):
    cents = 10**23 + 1
    books.post_journal(journal_id="sale", entries=sale(cents), ts="2025-11-17")
    reversal = books.reverse_journal("sale", reason="Charged twice", journal_id="refund")

    assert books.get_journal("sale")["reversed_by"] == reversal["journal_id"] == "refund"
    assert books.balance("asset:bank", "usd", as_of="2025-11-30") == cents
    assert (books.balance("asset:bank", "USD"), books.balance("asset:bank", "EUR")) == (0, 0)


@pytest.mark.parametrize("id_", ["INV/2025/001", "Müller & Söhne #7?", "..", "100%25"])
def test_any_id_can_be_read_back(books, id_):
    books.post_journal(journal_id=id_, entries=sale())

    assert books.get_journal(id_)["journal_id"] == id_


def test_holds_are_placed_captured_and_voided(books):
    for hold_id in ("one", "two"):
        books.place_hold(hold_id=hold_id, entries=sale(), expires_at="2099-01-01")

    assert books.capture_hold("one", amount_cents=500)["status"] == "captured"
    assert books.void_hold("two") == books.get_hold("two")
    assert books.balance("asset:bank", "USD") == 500


def test_an_invoice_is_issued_paid_and_printed(books):
    amount = {"amount_cents": 5000, "currency": "USD"}
    books.create_invoice(invoice_id="INV/1", payer={"id": "user-1"}, **amount)
    payment = {"provider": "bank", "reference": "wire-1", **amount}
    books.settle_invoice(settlement_id="s-1", invoice_id="INV/1", payment=payment)

    assert list(books.list_invoices(status="paid")) == [books.get_invoice("INV/1")]
    assert list(books.list_invoices(status="open")) == []
    assert books.get_invoice_pdf("INV/1").startswith(b"%PDF")


def test_a_list_keeps_its_filter_and_fetches_each_page_when_it_is_needed(proxied, proxy):
    days = [f"2025-11-0{day}" for day in range(1, 8)]
    results = proxied.post_batch([{"journal_id": d, "entries": sale(), "ts": d} for d in days])
    assert all(result["ok"] for result in results)

    listed = proxied.list_journals(to_ts=days[4], limit=2)
    assert (next(listed)["journal_id"], len(proxy.requests)) == (days[0], 2)
    assert ([journal["journal_id"] for journal in listed], len(proxy.requests)) == (days[1:5], 4)
    assert len(list(proxied.list_postings("asset:bank", from_ts=days[1], limit=4))) == 6
    assert [a["account_id"] for a in proxied.list_accounts(prefix="rev")] == ["revenue:sales"]


def test_each_refusal_has_a_class_of_its_own(books, server, live):
    books.open_account(account_id="revenue:sales", guard="credits_must_not_exceed_debits")
    books.open_account(account_id="asset:bank", idempotency_key="used")

    def refusal(call, *arguments, **options):
        with pytest.raises(sdk.ApiError) as caught:
            call(*arguments, **options)
        return caught.value

    with Client(server.url, "unknown") as stranger:
        errors = [
            refusal(books.post_journal, journal_id="j", entries=sale(19.99)),
            refusal(stranger.get_journal, "j"),
            refusal(books.request, "POST", "/periods/close", {"through_ts": "2025-11-30"}),
            refusal(books.get_journal, "j"),
            refusal(books.post_journal, journal_id="j", entries=sale()),
            refusal(books.open_account, account_id="other", idempotency_key="used"),
        ]

    assert [(type(error), error.status, error.code) for error in errors] == [
        (sdk.Invalid, 400, "VALIDATION_ERROR"),
        (sdk.Unauthenticated, 401, "NOT_AUTHORIZED"),
        (sdk.Forbidden, 403, "NOT_AUTHORIZED"),
        (sdk.NotFound, 404, "NOT_FOUND"),
        (sdk.Refused, 409, "INSUFFICIENT_FUNDS"),
        (sdk.IdempotencyConflict, 409, "IDEMPOTENCY_CONFLICT"),
    ]
    assert errors[0].details["field"] == "entries[0].amount_cents"
    assert all(error.request_id for error in errors)
    assert vars(pickle.loads(pickle.dumps(errors[0]))) == vars(errors[0])


def test_a_write_with_no_id_of_its_own_lands_once_through_every_passing_fault(
    proxied, proxy, waits, books
):
    books.post_journal(journal_id="sale", entries=sale())
    proxy.script = [
        LOSE_ANSWER,
        failure(503, "UNAVAILABLE", **{"Retry-After": "3"}),
        failure(500, "SIGNING_FAILURE"),
        (429, b"Too Many Requests", {"Retry-After": "86400"}),
    ]

    reversal = proxied.reverse_journal("sale", reason="Charged twice")

    assert [j["journal_id"] for j in books.list_journals()] == ["sale", reversal["journal_id"]]
    assert len({request.headers["idempotency-key"] for request in proxy.requests}) == 1
    assert (len(waits), waits[1], waits[3]) == (4, 3, connection.LONGEST_WAIT_SECONDS)


def test_after_the_last_retry_the_error_has_the_key_to_go_on_with(proxied, proxy, books):
    books.post_journal(journal_id="sale", entries=sale())
    proxy.script = [LOSE_ANSWER] * 5

    with pytest.raises(sdk.Unavailable, match="NO_ANSWER") as caught:
        proxied.reverse_journal("sale", reason="Twice")
    again = books.reverse_journal(
        "sale", reason="Twice", idempotency_key=caught.value.idempotency_key
    )

    assert (len(proxy.requests), again["reverses"]) == (5, "sale")


@pytest.mark.parametrize(
    ("answer", "kind"),
    [
        (failure(409, "PERIOD_CLOSED"), sdk.Refused),
        (failure(500, "INTERNAL_ERROR"), sdk.Unavailable),
        ((404, b"<h1>No such site</h1>", {}), sdk.ApiError),
        ((200, b"<h1>Sign in to the network</h1>", {}), sdk.ApiError),
        ((307, b"", {"Location": "/elsewhere"}), sdk.ApiError),
    ],
)
def test_what_repeating_cannot_mend_is_raised_at_once(proxied, proxy, answer, kind):
    proxy.script = [answer]

    with pytest.raises(sdk.ApiError) as caught:
        proxied.post_journal(journal_id="sale", entries=sale())

    assert (type(caught.value), len(proxy.requests)) == (kind, 1)


def test_a_download_follows_a_redirect_and_leaves_the_key_behind(proxied, proxy):
    with Receiver() as bucket:
        proxy.script = [(302, b"", {"Location": f"{bucket.url}/file"})]
        proxied.get_invoice_pdf("INV/1")

    assert [(r.path, r.headers.get("authorization")) for r in bucket.requests] == [("/file", None)]


def test_an_answer_too_large_for_lambda_is_read_from_where_it_redirects(proxied, proxy, server):
    proxy.script = [(302, b"", {"Location": f"{server.url}/audit/signers"})]

    assert proxied.request("GET", "/invoices/large")["signers"]


def test_a_write_that_is_redirected_does_not_pass_for_done(proxied, proxy, server):
    proxy.script = [(302, b"", {"Location": f"{server.url}/audit/signers"})]

    with pytest.raises(sdk.ApiError, match="status 302"):
        proxied.post_journal(journal_id="sale", entries=sale())


def test_threads_share_a_client(books):
    race(8, lambda n: books.post_journal(journal_id=f"sale-{n}", entries=sale(1)))

    assert books.balance("asset:bank", "USD") == 8


def test_the_address_and_the_key_come_from_the_environment(server, live, monkeypatch):
    monkeypatch.delenv("COUNTERFOIL_URL", raising=False)
    with pytest.raises(ValueError, match="COUNTERFOIL_URL"):
        Client()

    monkeypatch.setenv("COUNTERFOIL_URL", f"{server.url}/")
    monkeypatch.setenv("COUNTERFOIL_API_KEY", live.secret)
    with Client() as client:
        assert list(client.list_accounts()) == []


def test_an_idempotency_key_that_a_header_cannot_carry_is_refused(books):
    with pytest.raises(ValueError, match="ASCII"):
        books.post_journal(journal_id="sale", entries=sale(), idempotency_key="Müller")


@pytest.mark.parametrize("rest", ["\nsecond line", "”"])
def test_a_malformed_key_is_refused_without_being_shown(server, live, rest):
    with pytest.raises(ValueError, match="key is malformed") as caught:
        Client(server.url, live.secret + rest)

    assert live.secret not in repr(caught.value)


def test_a_key_may_end_as_a_line_of_a_file_does(server, live):
    with Client(server.url, f"{live.secret}\n") as client:
        assert client.request("GET", "/me")["ok"]


def test_an_address_without_a_scheme_is_refused_at_once(server):
    with pytest.raises(ValueError, match="must start with http"):
        Client(server.url.removeprefix("http://"))


def test_a_receipt_is_verified_against_a_saved_file_and_an_earlier_checkpoint(
    server, live, tmp_path
):
    file = tmp_path / "signers.json"
    with Client(server.url, live.secret) as unpinned:
        file.write_text(json.dumps(unpinned.list_signers()))
        with pytest.raises(ValueError, match="signers"):
            unpinned.verified_receipt("one")

    with Client(server.url, live.secret, signers=file) as books:
        books.post_journal(journal_id="one", entries=sale())
        earlier = books.verified_receipt("one")["checkpoint"]
        books.post_journal(journal_id="two", entries=sale())
        later = books.verified_receipt("two", since=earlier)["checkpoint"]

        assert later["size"] > earlier["size"]
        assert books.verified_receipt("one", since=later)["checkpoint"] == later


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"1999", b"1998"),
        (b'"index":', b'"index":1'),
        (b'"checkpoint"', b'"other"'),
        (b'"receipt"', b'"other"'),
        (b'"signature"', b'"other"'),
    ],
)
def test_an_edited_receipt_fails(proxied, proxy, old, new):
    proxied.post_journal(journal_id="sale", entries=sale())
    proxy.script = [lambda content: content.replace(old, new)]

    with pytest.raises(sdk.Unverified):
        proxied.verified_receipt("sale")


def test_the_sound_receipt_of_another_journal_fails(proxied, proxy, live):
    for journal_id in ("sale", "other"):
        proxied.post_journal(journal_id=journal_id, entries=sale())
    proxy.script = [(200, live.get("/ledger/other/receipt").content, {})]

    with pytest.raises(sdk.Unverified, match="does not post journal sale"):
        proxied.verified_receipt("sale")


def test_a_receipt_from_another_log_fails_against_an_earlier_checkpoint(books, server):
    elsewhere = server.client().post("/audit/checkpoint").ok["checkpoint"]
    books.post_journal(journal_id="sale", entries=sale())

    with pytest.raises(sdk.Unverified, match="it is of the log"):
        books.verified_receipt("sale", since=elsewhere)


@local_only
def test_a_signer_that_is_not_pinned_fails_though_the_server_lists_it(server, live, api):
    with Client(server.url, live.secret, signers=api.get("/audit/signers").ok) as books:
        books.post_journal(journal_id="sale", entries=sale())

        with pytest.raises(sdk.Unverified, match="registry"):
            books.verified_receipt("sale")


def test_what_is_not_a_registry_is_refused_at_once(server):
    with pytest.raises(ValueError, match="not a registry"):
        Client(server.url, signers={"ok": True, "signers": []})
