"""Keys: secrets and client certificates. Only a hash is stored, and the log records each change."""

import base64
import hashlib
import hmac
import re
import secrets
from collections.abc import Iterator
from dataclasses import dataclass, replace

from counterfoil.domain.errors import Invalid, Refused
from counterfoil.domain.instants import Instant
from counterfoil.domain.roles import Caller, Role
from counterfoil.domain.values import JsonObject
from counterfoil.service import tenants
from counterfoil.service.books import EVERYTHING, Books
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import SEPARATOR, SYSTEM, Span

CREATED, REVOKED = "key.create", "key.revoke"

SECRET_PREFIX = "cf_"
TRUST_SECONDS = 30.0
"""How long a process goes on trusting a key that it has looked up, and so a revoked one."""
MAX_TRUSTED_KEYS = 10_000

# The two forms have ids apart, so a certificate's public bytes can never pass for a secret.
_SECRET, _CERTIFICATE = "key", "cert"
_PEM = re.compile(r"-----BEGIN CERTIFICATE-----([^-]+)-----END CERTIFICATE-----")


@dataclass(frozen=True, slots=True)
class ApiKey:
    key_id: str
    tenant: str
    role: Role
    name: str
    sha256: str
    created_at: Instant
    revoked_at: Instant | None = None

    @property
    def facts(self) -> JsonObject:
        return {"key_id": self.key_id, "role": self.role.value, "name": self.name}

    @property
    def id_fits_hash(self) -> bool:
        """The log names a key by its id, which is all that ties the stored hash to an event."""
        return self.key_id in (_id(_SECRET, self.sha256), _id(_CERTIFICATE, self.sha256))


_LISTING = "keys"
KEYS = Kind(
    "key",
    ApiKey,
    id=lambda key: key.key_id,
    listings=lambda key: {_LISTING: f"{key.tenant}{SEPARATOR}{key.created_at}"},
    shared=True,
    logged=False,
)


def new_secret() -> str:
    return SECRET_PREFIX + secrets.token_hex(32)


def new(books: Books, secret: str, role: Role, name: str | None) -> ApiKey:
    return _new(books, _SECRET, _hash(secret), role, name)


def create(ledger: Ledger, call: Call, role: Role, name: str | None = None) -> tuple[str, str]:
    """Make a key, and its tenant if need be. Returns the key's id and its secret."""
    tenants.ensure(ledger, call.follow_up())
    secret = new_secret()

    def decide(books: Books) -> Change[str]:
        key = new(books, secret, role, name)
        return Change(CREATED, save=[KEYS(key)], facts=key.facts, result=key.key_id)

    return ledger.commit(call, str, decide), secret


def register(ledger: Ledger, call: Call, pem: str, role: Role, name: str | None = None) -> str:
    """Have a client certificate act as a key, making its tenant if need be. Returns its id."""
    sha256 = _fingerprint(pem)
    if sha256 is None:
        raise Invalid("that is not a certificate in PEM form")
    _check_unregistered(ledger.read(SYSTEM), sha256)
    tenants.ensure(ledger, call.follow_up())

    def decide(books: Books) -> Change[str]:
        _check_unregistered(books, sha256)
        key = _new(books, _CERTIFICATE, sha256, role, name)
        facts = key.facts | {"fingerprint": sha256}
        return Change(CREATED, save=[KEYS(key)], facts=facts, result=key.key_id)

    return ledger.commit(call, str, decide)


def _check_unregistered(books: Books, sha256: str) -> None:
    if known := books.find(KEYS, _id(_CERTIFICATE, sha256)):
        state = "was revoked; issue a new one" if known.revoked_at else "is registered already"
        raise Refused(f"this certificate, {known.key_id} of tenant {known.tenant}, {state}")


def revoke(ledger: Ledger, actor: str, key_id: str) -> None:
    def decide(books: Books) -> Change[str] | Unchanged[str]:
        key = books.get(KEYS, key_id)
        if key.revoked_at:
            return Unchanged(key_id)
        revoked = replace(key, revoked_at=books.now)
        return Change(REVOKED, save=[KEYS(revoked)], facts=key.facts, result=key_id)

    ledger.commit(Call(ledger.read(SYSTEM).get(KEYS, key_id).tenant, actor), str, decide)


def every(ledger: Ledger, tenant: str | None = None) -> Iterator[ApiKey]:
    span = Span.between(tenant + SEPARATOR, tenant + SEPARATOR) if tenant else EVERYTHING
    return (key for _, key in ledger.read(SYSTEM).listed(KEYS, _LISTING, span))


class Keyring:
    """Finds whose key something is, with a short memory so that a warm request costs no read."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._trusted: dict[tuple[str, str], tuple[float, Caller]] = {}

    def by_secret(self, secret: str) -> Caller | None:
        return self._caller(_SECRET, _hash(secret))

    def by_certificate(self, pem: str) -> Caller | None:
        """Only for a certificate that a TLS handshake proved: the text itself is public."""
        sha256 = _fingerprint(pem)
        return self._caller(_CERTIFICATE, sha256) if sha256 else None

    def _caller(self, form: str, sha256: str) -> Caller | None:
        now = self._ledger.clock.elapsed()
        until, caller = self._trusted.get((form, sha256), (now, None))
        if now < until:
            return caller

        key = self._ledger.read(SYSTEM).find(KEYS, _id(form, sha256))
        if key is None or key.revoked_at or not hmac.compare_digest(key.sha256, sha256):
            return None
        if len(self._trusted) >= MAX_TRUSTED_KEYS:
            self._trusted = {}
        caller = Caller(key.tenant, key.name, key.role)
        self._trusted[form, sha256] = (now + TRUST_SECONDS, caller)
        return caller


def _new(books: Books, form: str, sha256: str, role: Role, name: str | None) -> ApiKey:
    key_id = _id(form, sha256)
    return ApiKey(key_id, books.tenant, role, name or f"{role}:{key_id}", sha256, books.now)


def _hash(secret: str) -> str:
    # A secret has 256 random bits, so a slow password hash would add nothing.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _fingerprint(pem: str) -> str | None:
    """Of the first certificate, which in a chain is the client's own."""
    found = _PEM.search(pem)
    return hashlib.sha256(base64.b64decode(found[1] + "==")).hexdigest() if found else None


def _id(form: str, sha256: str) -> str:
    return f"{form}_{sha256[:16]}"
