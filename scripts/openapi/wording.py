"""The prose of the OpenAPI documents that no route's docstring holds."""

from typing import NamedTuple

from counterfoil.api.dialects import LEDGER_KEY_HEADER, PLATFORM_KEY_HEADER
from counterfoil.api.pdfs import UNDRAWABLE_HEADER


class Topic(NamedTuple):
    name: str
    modules: str
    """Route modules, with spaces between them. One that no topic names is a topic of its own."""
    description: str


class Outcome(NamedTuple):
    name: str
    description: str
    headers: tuple[str, ...] = ()


INTRODUCTIONS = {
    "finance": (
        "A double-entry ledger whose every change is signed and can be verified offline.\n\n"
        "- Amounts are JSON integers of minor units: `1999` is 19.99 USD. They can exceed 2^53, so "
        "read them with a parser that keeps large integers.\n"
        "- An id is 1 to 200 printable characters. Percent-encode it in a path. Ids and account "
        "names are in the public part of the audit log, so keep personal data out of them.\n"
        "- Times are RFC 3339 with an offset. A bare date is midnight UTC, or the day's end where "
        "it closes a range.\n"
        "- An unknown field or parameter is refused. A refusal changes nothing."
    ),
    "settlement": (
        "Entries, fees, escrow contracts and agent tasks, in the same books as the finance API. "
        "The ledger records the money; your own processor moves it.\n\n"
        "- Every path is under `/api/v1`.\n"
        "- Amounts are JSON numbers of major units, read exactly: `19.99` is 1999 cents. More "
        "decimals than the currency has is refused. `currency` defaults to USD.\n"
        "- An unknown field is refused. A refusal changes nothing."
    ),
    "billing": (
        "Invoices with payins and payouts, the bank transactions that pay them, and payment "
        "flows, in the same books as the finance API. Fragment's Python SDK works against it.\n\n"
        "- Every path is under `/billing`.\n"
        '- Amounts are strings of minor units: `"1999"` is 19.99 USD.\n'
        "- An update names the version that it was made from. A stale one is 409.\n"
        "- A refusal changes nothing."
    ),
}

TOPICS = {
    "finance": (
        Topic("Journals", "journals batches", "Lines that balance in each currency."),
        Topic("Accounts", "accounts", "A first posting opens an account, with no guard."),
        Topic("Holds", "holds", "Funds set aside now, and captured or voided later."),
        Topic("Reports", "reports periods", "The trial balance, and closed periods."),
        Topic(
            "Invoices",
            "invoices invoice_pdfs settlements profile",
            "Invoices, their PDFs and their payments.",
        ),
        Topic(
            "Reconciliation",
            "statements reconciliations",
            "Comparing an account with a bank's or a provider's records.",
        ),
        Topic("Stripe", "providers stripe_webhook", "For reconciliation and Checkout."),
        Topic("Audit log", "audit checkpoints", "Signed events, checkpoints and receipts."),
        Topic("Proofs", "proofs", "Signed statements of what was posted."),
        Topic("Exports", "exports", "The log as a file, for auditors and for a restore."),
        Topic("Webhooks", "webhooks admin", "Events sent to a URL of yours, signed."),
        Topic("Service", "caller currencies health", "Who you are, and whether the service is up."),
    ),
    "settlement": (
        Topic("Entries and fees", "entries", "An entry is a journal of two lines."),
        Topic("Contracts", "contracts checkout", "Escrow, from a draft to its release."),
        Topic("Agent tasks", "agents", "Create, prove, verify, settle."),
        Topic("Invoices", "invoices", "A contract's PDF."),
        Topic("Public verification", "verification", "Shows no amount, party or payload."),
        Topic("Licensed operators", "platform", "Calls across tenants, with a platform key."),
    ),
    "billing": (
        Topic("Directory", "directory", "Users, products and external accounts."),
        Topic("Invoices", "invoices invoice_search invoice_pdfs", "What is to come in and go out."),
        Topic("Transactions", "transactions transaction_search", "What came in and went out."),
        Topic("Payment flows", "flows", "An invoice's payments, planned in batches."),
    ),
}

OUTCOMES = {
    302: Outcome(
        "Elsewhere",
        "On AWS, a file or a very large answer is at a presigned address. Send no key there. "
        "With `Prefer: return=minimal` the status is 204, so that a browser can read the address.",
        ("Location",),
    ),
    400: Outcome("Invalid", "Bad input. The message names the field and the cause."),
    401: Outcome("Unauthenticated", "No credential, or an unknown one."),
    403: Outcome("Forbidden", "The credential's role or tenant may not do this."),
    404: Outcome("NotFound", "No such id in this tenant."),
    409: Outcome("Refused", "The state of the books forbids it, or the idempotency key is used."),
    413: Outcome("TooLarge", "The request is over a limit."),
    500: Outcome("Failure", "A fault in the service. `SIGNING_FAILURE` wrote nothing."),
    503: Outcome(
        "Unavailable",
        "Busy or down. A write may have landed: send it again with the same idempotency key.",
        ("Retry-After",),
    ),
}

SECURITY_SCHEMES = {
    "bearer": {
        "type": "http",
        "scheme": "bearer",
        "description": "A key from `counterfoil keys create`, or a token from your OIDC provider.",
    },
    "ledgerKey": {
        "type": "apiKey",
        "in": "header",
        "name": LEDGER_KEY_HEADER,
        "description": "A tenant's key. This API does not read `Authorization`.",
    },
    "platformKey": {
        "type": "apiKey",
        "in": "header",
        "name": PLATFORM_KEY_HEADER,
        "description": "A key with the role `platform`.",
    },
    "clientCertificate": {
        "type": "mutualTLS",
        "description": "A registered certificate, where the deployment asks for one.",
    },
}

IDEMPOTENCY_KEY = (
    "Printable ASCII. The same key and request gives the first answer again; another request is "
    "409 `IDEMPOTENCY_CONFLICT`. Keys never expire, and a refusal does not use one up."
)
KEY_FIELD = "The same as the header `Idempotency-Key`."

ANSWER_HEADERS = {
    "X-Request-Id": "Finds this request in the server's log.",
    "Idempotent-Replayed": "`true` if this is the stored answer to an earlier request.",
    "Location": "Where the file is, for a short time.",
    "Retry-After": "Seconds to wait.",
    UNDRAWABLE_HEADER: "Characters that no font of the PDF has, if there are any.",
}

OWN_HEADERS = {
    "receive_stripe_event": {"Stripe-Signature": "Made with the tenant's `webhook_secret`."}
}
"""Request headers that a handler reads for itself, by the handler's name."""

_OWN = "Any JSON object of your own. It is in the private part of the audit log."

FIELDS = {
    "amount_cents": "In minor units.",
    "as_of": "Takes in the journals whose `ts` is at or before it.",
    "balance_cents": "Debits less credits.",
    "basis_points": "Hundredths of a percent.",
    "canonical_payload": "What is signed. `hash` is the SHA-256 of its RFC 8785 form.",
    "context": _OWN,
    "cursor": "From the page before. It keeps that page's filter.",
    "escrowAmount": "In major units.",
    "feeBasisPoints": "The fee, in hundredths of a percent.",
    "from_ts": "The start of the range, included.",
    "guard": "A posting or a hold that would breach it is 409 `INSUFFICIENT_FUNDS`.",
    "held_credits_cents": "Credits of pending holds.",
    "held_debits_cents": "Debits of pending holds.",
    "isMicroTask": "Unless false, a USD amount under 10 pays a flat 0.15.",
    "isRevenueEnabled": "False waives the fee.",
    "meta": _OWN,
    "nextCursor": "Send it as `cursor` for the next page. Null at the end.",
    "next_cursor": "Asks for the next page. Null at the end.",
    "partyAId": "The payer.",
    "partyBId": "The payee.",
    "pii_included": "Whether the events keep their private part.",
    "posted_at": "When the ledger recorded it.",
    "prev_hash": "The hash of the event before this one in its lane. Null for the first.",
    "proofString": "`json:sha256:` and the SHA-256 of the payload's RFC 8785 form, in hex.",
    "request_id": "An id of your own, which makes a repeat harmless.",
    "signature": "RSA PKCS #1 v1.5 over `hash`, in base64.",
    "signer_kid": "Names a key of `GET /audit/signers`.",
    "to_ts": "The end of the range, included.",
}
"""For a field of this name wherever it appears, unless its model describes it."""
