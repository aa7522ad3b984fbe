"""A Stripe of our own on loopback, which pages, throttles and fails as the real one does.

As a pytest plugin it becomes the address of Stripe for every test and every process that a test
starts, so that none can reach the real one.
"""

import hashlib
import hmac
import json
import threading
import time
import uuid
from dataclasses import dataclass, field
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, urlsplit

import pytest

WEBHOOK_SECRET = "whsec_for_tests"
_PREFIXES = {"charge": "ch", "refund": "re", "dispute": "dp", "payout": "po"}


@dataclass
class Account:
    key: str = field(default_factory=lambda: f"sk_test_{uuid.uuid4().hex}")
    transactions: list = field(default_factory=list)
    sessions: dict = field(default_factory=dict)
    """By idempotency key."""
    requests: list = field(default_factory=list)
    """The path, parameters and headers of each."""
    script: list = field(default_factory=list)
    """How to answer the next requests: None (properly), "hang up", a status, or a whole answer."""

    def add(self, category, amount, when, *, fee=0, currency="usd", **source):
        number = len(self.transactions) + 1
        prefix = _PREFIXES.get(category)
        named = {"id": f"{prefix}_{number}", "object": category, "payment_intent": None}
        self.transactions.append(
            {
                "id": f"txn_{number}",
                "object": "balance_transaction",
                "amount": amount,
                "fee": fee,
                "net": amount - fee,
                "currency": currency,
                "created": int(datetime.fromisoformat(when).timestamp()),
                "reporting_category": category,
                "description": None,
                "source": named | source if prefix else None,
            }
        )

    def balance_transactions(self, params):
        low, high = int(params["created[gte]"]), int(params["created[lt]"])
        found = [t for t in self.transactions if low <= t["created"] < high]
        found.sort(key=lambda t: t["created"], reverse=True)
        if after := params.get("starting_after"):
            found = found[[t["id"] for t in found].index(after) + 1 :]
        if params.get("expand[0]") != "data.source":
            found = [t | {"source": t["source"] and t["source"]["id"]} for t in found]
        limit = min(int(params.get("limit", 10)), 100)
        return {"object": "list", "data": found[:limit], "has_more": len(found) > limit}

    def open_session(self, params, idempotency_key):
        id_ = f"cs_test_{uuid.uuid4().hex}"
        session = {
            "id": id_,
            "object": "checkout.session",
            "url": f"https://checkout.example/{id_}",
            "amount_total": int(params["line_items[0][price_data][unit_amount]"]),
            "currency": params["line_items[0][price_data][currency]"],
            "client_reference_id": params.get("client_reference_id"),
            "customer_email": params.get("customer_email"),
            "payment_intent": None,
            "payment_status": "unpaid",
        }
        return self.sessions.setdefault(idempotency_key, session)


def _error(status, message, **headers):
    kind = "api_error" if status >= 500 else "invalid_request_error"
    return status, {"error": {"type": kind, "message": message}}, headers


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self._serve(urlsplit(self.path).query)

    def do_POST(self):
        self._serve(self.rfile.read(int(self.headers["Content-Length"])).decode())

    def _serve(self, encoded):
        if answer := self._answer(urlsplit(self.path).path, dict(parse_qsl(encoded))):
            status, body, headers = answer
            content = body if isinstance(body, bytes) else json.dumps(body).encode()
            self.send_response(status)
            for name, value in {"Content-Length": len(content), **headers}.items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content)

    def _answer(self, path, params):
        key = self.headers.get("Authorization", "").removeprefix("Bearer ")
        account = self.server.accounts.get(key)
        if account is None:
            return _error(401, f"Invalid API Key provided: {key}")
        account.requests.append((path, params, self.headers))
        match account.script.pop(0) if account.script else None:
            case "hang up":
                return None
            case int(status):
                return _error(status, "Too many requests" if status == 429 else "It went wrong")
            case tuple(answer):
                return answer
        if path == "/v1/balance_transactions":
            return 200, account.balance_transactions(params), {}
        if path == "/v1/checkout/sessions":
            return 200, account.open_session(params, self.headers["Idempotency-Key"]), {}
        return _error(404, "Unrecognized request URL")

    def log_message(self, *_):
        pass


class LoopbackStripe(ThreadingHTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), _Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.accounts = {}

    def __enter__(self):
        threading.Thread(target=self.serve_forever, args=[0.2], daemon=True).start()
        return self

    def __exit__(self, *_):
        self.shutdown()
        self.server_close()

    def account(self):
        account = Account()
        self.accounts[account.key] = account
        return account


def signed(event, secret=WEBHOOK_SECRET, age=0):
    """The body and headers with which Stripe would deliver an event."""
    body = event if isinstance(event, bytes) else json.dumps(event).encode()
    stamp = int(time.time()) - age
    mac = hmac.new(secret.encode(), b"%d.%s" % (stamp, body), hashlib.sha256).hexdigest()
    return body, {"Stripe-Signature": f"t={stamp},v1={mac}", "Content-Type": "application/json"}


@pytest.fixture(scope="session", autouse=True)
def stripe_server():
    with LoopbackStripe() as server, pytest.MonkeyPatch.context() as patch:
        patch.setenv("COUNTERFOIL_STRIPE_API_BASE", server.url)
        patch.setenv("NO_PROXY", "127.0.0.1")
        patch.setenv("no_proxy", "127.0.0.1")
        yield server
