"""The finance API's routes as methods, each named as its operation in the OpenAPI document."""

import os
from collections.abc import Iterator, Sequence
from typing import Any, Literal, TypedDict, Unpack, cast

import httpx

from counterfoil.client import receipts, shapes
from counterfoil.client.connection import Connection, Parameters, escaped
from counterfoil.client.errors import Unverified
from counterfoil.verify import Problem

# Every method gives the API's JSON, which the OpenAPI tests hold to the types in `shapes`.
# mypy: disable-error-code="no-any-return"


class Span(TypedDict, total=False):
    from_ts: str
    to_ts: str
    limit: int
    """Of each page, not of the whole list."""


def debit(account_id: str, amount_cents: int, currency: str) -> shapes.NewLine:
    return _line(account_id, "debit", amount_cents, currency)


def credit(account_id: str, amount_cents: int, currency: str) -> shapes.NewLine:
    return _line(account_id, "credit", amount_cents, currency)


class Client(Connection):
    """`url` and `key` default to COUNTERFOIL_URL and COUNTERFOIL_API_KEY. Threads may share one."""

    def __init__(
        self,
        url: str | None = None,
        key: str | None = None,
        *,
        signers: receipts.Signers | None = None,
        retries: int = 4,
        http: httpx.Client | None = None,
    ) -> None:
        if not (url := url or os.environ.get("COUNTERFOIL_URL")):
            raise ValueError("give url, or set COUNTERFOIL_URL")
        self._signers = None if signers is None else receipts.pinned(signers)
        key = key or os.environ.get("COUNTERFOIL_API_KEY")
        super().__init__(url, key, retries=retries, http=http)

    def post_journal(
        self, *, idempotency_key: str | None = None, **journal: Unpack[shapes.NewJournal]
    ) -> shapes.JournalPosted:
        return self._post("/ledger/post", journal, idempotency_key)

    def post_batch(
        self, journals: Sequence[shapes.NewJournal], *, idempotency_key: str | None = None
    ) -> list[shapes.BatchSuccess | shapes.BatchFailure]:
        """A journal that fails raises nothing: look at each result's `ok`."""
        return self._post("/ledger/batch", {"journals": list(journals)}, idempotency_key)["results"]

    def reverse_journal(
        self,
        original_id: str,
        *,
        idempotency_key: str | None = None,
        **body: Unpack[shapes.Reversal],
    ) -> shapes.Reversed:
        return self._post(f"/ledger/{escaped(original_id)}/reverse", body, idempotency_key)

    def get_journal(self, journal_id: str) -> shapes.JournalView:
        return self._get(f"/ledger/{escaped(journal_id)}")["journal"]

    def list_journals(self, **span: Unpack[Span]) -> Iterator[shapes.JournalView]:
        return self.pages("/journals", "journals", cast(Parameters, span))

    def open_account(
        self, *, idempotency_key: str | None = None, **account: Unpack[shapes.NewAccount]
    ) -> shapes.AccountView:
        return self._post("/accounts", account, idempotency_key)["account"]

    def get_account(self, account_id: str, *, as_of: str | None = None) -> shapes.AccountView:
        return self._get(f"/accounts/{escaped(account_id)}", {"as_of": as_of})["account"]

    def balance(self, account_id: str, currency: str, *, as_of: str | None = None) -> int:
        """Debits less credits, in minor units. 0 in a currency that the account never held."""
        balances = self.get_account(account_id, as_of=as_of)["balances"]
        return next((b["balance_cents"] for b in balances if b["currency"] == currency.upper()), 0)

    def list_accounts(self, *, prefix: str | None = None) -> Iterator[shapes.AccountView]:
        return self.pages("/accounts", "accounts", {"prefix": prefix})

    def list_postings(self, account_id: str, **span: Unpack[Span]) -> Iterator[shapes.PostingView]:
        path = f"/accounts/{escaped(account_id)}/postings"
        return self.pages(path, "postings", cast(Parameters, span))

    def place_hold(
        self, *, idempotency_key: str | None = None, **hold: Unpack[shapes.NewHold]
    ) -> shapes.HoldView:
        return self._post("/holds", hold, idempotency_key)["hold"]

    def capture_hold(
        self, hold_id: str, *, idempotency_key: str | None = None, **part: Unpack[shapes.Capture]
    ) -> shapes.HoldView:
        return self._post(f"/holds/{escaped(hold_id)}/capture", part, idempotency_key)["hold"]

    def void_hold(self, hold_id: str, *, idempotency_key: str | None = None) -> shapes.HoldView:
        return self._post(f"/holds/{escaped(hold_id)}/void", {}, idempotency_key)["hold"]

    def get_hold(self, hold_id: str) -> shapes.HoldView:
        return self._get(f"/holds/{escaped(hold_id)}")["hold"]

    def create_invoice(
        self, *, idempotency_key: str | None = None, **invoice: Unpack[shapes.NewInvoice]
    ) -> shapes.InvoiceIssued:
        return self._post("/invoices", invoice, idempotency_key)

    def settle_invoice(
        self, *, idempotency_key: str | None = None, **settlement: Unpack[shapes.NewSettlement]
    ) -> shapes.Settled:
        return self._post("/settlement", settlement, idempotency_key)

    def get_invoice(self, invoice_id: str) -> shapes.InvoiceView:
        return self._get(f"/invoices/{escaped(invoice_id)}")["invoice"]

    def get_invoice_pdf(self, invoice_id: str) -> bytes:
        return self.download(f"/invoices/{escaped(invoice_id)}/pdf")

    def list_invoices(
        self, *, status: Literal["open", "partially_paid", "paid"] | None = None
    ) -> Iterator[shapes.InvoiceView]:
        return self.pages("/invoices", "invoices", {"status": status})

    def list_signers(self) -> shapes.Registry:
        """What the server says today. Save it once, and give it as `signers` from then on."""
        return self._get("/audit/signers")

    def verified_receipt(
        self, journal_id: str, *, since: shapes.CheckpointView | None = None
    ) -> shapes.ReceiptView:
        """A journal's receipt, checked against `signers`. Raises `Unverified` if it fails.

        With `since`, an earlier receipt's checkpoint, the log must also extend that one.
        """
        if self._signers is None:
            raise ValueError("give the client signers: a saved answer of list_signers()")
        receipt = self._get(f"/ledger/{escaped(journal_id)}/receipt").get("receipt")
        match receipt:
            case {"checkpoint": {"size": int(size)}}:
                consistency = None
                if since and 0 < since["size"] < size:
                    consistency = self._get(
                        "/audit/consistency", {"from": since["size"], "to": size}
                    )
            case _:
                raise Unverified((Problem("receipt", "it has no checkpoint"),))
        receipts.check(receipt, journal_id, self._signers, since, consistency)
        return receipt

    def _get(self, path: str, query: Parameters | None = None) -> Any:
        return self.request("GET", path, query=query)

    def _post(self, path: str, body: Any, idempotency_key: str | None) -> Any:
        return self.request("POST", path, body, idempotency_key=idempotency_key)


def _line(
    account_id: str, side: Literal["debit", "credit"], amount_cents: int, currency: str
) -> shapes.NewLine:
    return shapes.NewLine(
        account_id=account_id, side=side, amount_cents=amount_cents, currency=currency
    )
