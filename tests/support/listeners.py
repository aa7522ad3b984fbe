"""Servers of our own on loopback: a webhook receiver and an identity provider."""

import json
import threading
import time
from dataclasses import dataclass
from functools import cache
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import jwt
from cryptography.hazmat.primitives.asymmetric import ec, ed25519, rsa
from standardwebhooks import Webhook


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (met := condition()):
        assert time.monotonic() < deadline, "it did not happen in time"
        time.sleep(0.05)
    return met


@dataclass
class Received:
    path: str
    headers: dict
    body: bytes
    status: int | None = None

    @property
    def id(self):
        return self.headers["webhook-id"]

    @property
    def event(self):
        return json.loads(self.body)["data"]


class Listener:
    """Keeps every request. `answer(request)` gives a status, a body and headers."""

    def __init__(self, tls=None):
        self.requests = []
        self.connections = 0
        listener = self

        class Handler(BaseHTTPRequestHandler):
            protocol_version = "HTTP/1.1"
            disable_nagle_algorithm = True

            def setup(self):
                listener.connections += 1
                super().setup()

            def do_POST(self):
                body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
                request = Received(self.path, {k.lower(): v for k, v in self.headers.items()}, body)
                listener.requests.append(request)
                request.status, content, headers = listener.answer(request)
                self.send_response(request.status)
                for name, value in {"Content-Length": len(content), **headers}.items():
                    self.send_header(name, value)
                self.end_headers()
                self.wfile.write(content)

            do_GET = do_POST

            def log_message(self, *_):
                pass

        self._server = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
        self._server.handle_error = lambda *_: None
        if tls:
            self._server.socket = tls.wrap_socket(self._server.socket, server_side=True)
        self.port = self._server.server_port
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self.port}"

    def __enter__(self):
        threading.Thread(target=self._server.serve_forever, args=[0.01], daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()


class Receiver(Listener):
    """`status` is a number, or a function of the request."""

    status = 200

    def answer(self, request):
        status = self.status(request) if callable(self.status) else self.status
        return status, b"", {"Location": f"{self.url}/elsewhere"}

    @property
    def accepted(self):
        return [request for request in self.requests if request.status == 200]

    @property
    def journal_ids(self):
        """Of the accepted messages, in the order in which they came."""
        journals = (j for r in self.accepted for j in r.event["payload"]["data"]["journals"])
        return [journal["journal_id"] for journal in journals]

    def verified(self, secret):
        return [Webhook(secret).verify(request.body, request.headers) for request in self.accepted]


@cache
def signing_key(kid):
    if kid.startswith("ec"):
        return ec.generate_private_key(ec.SECP256R1()), "ES256"
    if kid.startswith("ed"):
        return ed25519.Ed25519PrivateKey.generate(), "EdDSA"
    return rsa.generate_private_key(65537, 2048), "RS256"


class IdentityProvider(Listener):
    audience = "counterfoil"

    def __init__(self):
        super().__init__()
        self.published = ["rsa-1"]
        self.discovery = {"issuer": self.url, "jwks_uri": f"{self.url}/keys"}
        self.broken = None
        """A status and a body, to give for everything."""

    def answer(self, request):
        if self.broken:
            return *self.broken, {}
        keys = {"keys": [self._public(kid) for kid in self.published]}
        documents = {"/.well-known/openid-configuration": self.discovery, "/keys": keys}
        return 200, json.dumps(documents[request.path]).encode(), {}

    def _public(self, kid):
        key, algorithm = signing_key(kid)
        public = jwt.get_algorithm_by_name(algorithm).to_jwk(key.public_key(), as_dict=True)
        return public | {"kid": kid, "use": "sig"}

    def claims(self, **changes):
        """An operator's, with `changes`. A claim of None is left out."""
        claims = {
            "iss": self.url,
            "aud": self.audience,
            "sub": "user-17",
            "email": "lead@example.com",
            "exp": int(time.time()) + 3600,
            "tenant": "acme",
            "roles": ["FinanceLead"],
            "amr": ["pwd", "otp"],
        }
        return {name: value for name, value in (claims | changes).items() if value is not None}

    def token(self, kid="rsa-1", signed_with=None, **changes):
        key, algorithm = signing_key(signed_with or kid)
        payload = json.dumps(self.claims(**changes)).encode()
        return jwt.api_jws.encode(payload, key, algorithm, headers={"kid": kid})
