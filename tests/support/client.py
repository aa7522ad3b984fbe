"""A client for tests. It speaks all three dialects, in-process or to a real server alike."""

import json
import threading
import uuid
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal
from urllib.parse import quote

import httpx

from counterfoil.api import catalog
from counterfoil.api.resolver import Api
from counterfoil.audit.canonical import dumps
from counterfoil.domain.roles import Role
from counterfoil.local.gateway import Gateway
from counterfoil.service import keys, lanes
from counterfoil.service.changes import Call

# Powertools keeps the current request on a class.
_ONE_REQUEST_AT_A_TIME = threading.RLock()


def in_process(ledger, groups=None):
    """An HTTP client whose requests go through the local gateway with no socket."""
    gateway = Gateway(Api(ledger, groups or catalog.groups()))

    def application(environ, start):
        # A WSGI server hands the path's bytes over as Latin-1, which httpx does not.
        environ["PATH_INFO"] = environ["PATH_INFO"].encode().decode("latin-1")
        with _ONE_REQUEST_AT_A_TIME:
            return gateway(environ, start)

    return httpx.Client(transport=httpx.WSGITransport(application), base_url="http://127.0.0.1")


def escaped(id_):
    return quote(id_, safe="")


def line(account_id, side, cents, currency="USD", **more):
    return {
        "account_id": account_id,
        "side": side,
        "amount_cents": cents,
        "currency": currency,
        **more,
    }


def lines(debit, credit, cents, currency="USD"):
    return [line(debit, "debit", cents, currency), line(credit, "credit", cents, currency)]


def journal(debit="asset:cash", credit="revenue:sales", cents=1999, currency="USD", **more):
    entries = lines(debit, credit, cents, currency)
    return {"journal_id": f"j-{uuid.uuid4().hex[:12]}", "entries": entries, **more}


@dataclass(repr=False)
class Answer:
    status: int
    headers: httpx.Headers
    content: bytes

    def __repr__(self):
        return f"<{self.status} {self.content[:600]!r}>"

    @property
    def json(self):
        return json.loads(self.content)

    @property
    def exact(self):
        """The JSON, with fractions as `Decimal`."""
        return json.loads(self.content, parse_float=Decimal)

    @property
    def ok(self):
        """The JSON of an answer that must be a success."""
        assert self.status in (200, 201), self
        return self.json

    @property
    def refusal(self):
        """The status and the error's code, in any dialect."""
        body = self.json
        assert "error" in body, self
        return self.status, body.get("code") or body["error"]["code"]

    @property
    def message(self):
        error = self.json["error"]
        return error if isinstance(error, str) else error["message"]

    @property
    def replayed(self):
        return self.headers.get("Idempotent-Replayed") == "true"


class Client:
    """Holds one key. `ledger` reaches the same books directly, and is how keys are made."""

    def __init__(self, http, ledger, tenant="acme", role="service", name=None):
        self.http, self.ledger, self.tenant, self.role = http, ledger, tenant, Role(role)
        self.key_id, self.secret = keys.create(ledger, Call(tenant), self.role, name)

    def as_(self, role=None, *, tenant=None, name=None):
        """A client with a new key: another role, another tenant, or another person."""
        return Client(self.http, self.ledger, tenant or self.tenant, role or self.role, name)

    def credentials(self, path):
        if not path.startswith("/api/v1"):
            return {"Authorization": f"Bearer {self.secret}"}
        platform = self.role is Role.PLATFORM
        return {"x-flomisma-api-key" if platform else "x-ledger-api-key": self.secret}

    def send(self, method, path, body=None, *, key=None, headers=None, auth=True, **params):
        """`body` is JSON (a `Decimal` goes as a number) or bytes. `params` are the query string."""
        sent = {**(self.credentials(path) if auth else {}), **(headers or {})}
        if key is not None:
            sent["Idempotency-Key"] = key
        if body is not None and not isinstance(body, bytes):
            body = dumps(body)
            sent.setdefault("Content-Type", "application/json")
        got = self.http.request(method, path, content=body, headers=sent, params=params or None)
        return Answer(got.status_code, got.headers, got.content)

    def get(self, path, **options):
        return self.send("GET", path, **options)

    def post(self, path, body=None, **options):
        return self.send("POST", path, body, **options)

    def put(self, path, body=None, **options):
        return self.send("PUT", path, body, **options)

    def patch(self, path, body=None, **options):
        return self.send("PATCH", path, body, **options)

    def delete(self, path, **options):
        return self.send("DELETE", path, **options)

    def every(self, path, field, **params):
        """All items of a finance list, following cursors alone after the first page."""
        page = self.get(path, **params).ok
        items = page[field]
        while page["next_cursor"]:
            page = self.get(path, cursor=page["next_cursor"], limit=params.get("limit", 100)).ok
            items += page[field]
        return items

    def transfer(self, *args, **more):
        """Post `journal(...)`, which must succeed, and return its id."""
        return self.post("/ledger/post", journal(*args, **more)).ok["journal_id"]

    def figures(self, account_id, currency="USD", **params):
        balances = self.get(f"/accounts/{escaped(account_id)}", **params).ok["account"]["balances"]
        return next((b for b in balances if b["currency"] == currency), None)

    def balance(self, account_id, currency="USD", **params):
        """Debits less credits; 0 for an account or a currency that was never used."""
        if self.get(f"/accounts/{escaped(account_id)}").status == 404:
            return 0
        figures = self.figures(account_id, currency, **params)
        return figures["balance_cents"] if figures else 0

    @property
    def books(self):
        return self.ledger.read(self.tenant)

    def events(self):
        return list(lanes.log(self.books))

    @contextmanager
    def writing_nothing(self):
        before = [event.hash for event in self.events()]
        yield
        assert [event.hash for event in self.events()] == before
