"""An OpenID Connect provider: finding its keys, keeping them fresh, and verifying its tokens."""

import json
from contextlib import closing
from functools import lru_cache

import jwt

from counterfoil.domain import instants
from counterfoil.domain.addresses import Url
from counterfoil.domain.errors import Unauthenticated, Unavailable
from counterfoil.domain.values import JsonObject
from counterfoil.outside.connections import Connection, Unreachable
from counterfoil.service.clock import Clock

ALGORITHMS = (
    *("RS256", "RS384", "RS512", "PS256", "PS384", "PS512"),
    *("ES256", "ES384", "ES512", "EdDSA"),
)
KEEP_KEYS_SECONDS = 300.0
"""How long a process trusts the keys that it fetched, and so one that was withdrawn."""
PAUSE_SECONDS = 5.0
"""After a fetch that failed, or that an unknown key id caused, there is none for so long."""
FETCH_SECONDS = 3.0
EARLY_SECONDS = 5
"""How far the provider's clock may be ahead of ours."""

_EXPIRED = "it has expired"
_CAUSES: dict[type[Exception], str] = {
    jwt.ExpiredSignatureError: _EXPIRED,
    jwt.ImmatureSignatureError: "it is not valid yet",
    jwt.InvalidAudienceError: "it is meant for another audience",
    jwt.InvalidIssuerError: "it comes from another issuer",
    jwt.InvalidSignatureError: "its signature is wrong",
    jwt.MissingRequiredClaimError: "it lacks one of iss, aud, sub and exp",
}


class Provider:
    def __init__(self, issuer: str, audience: str, clock: Clock) -> None:
        self._issuer = issuer
        self._audience = audience
        self._clock = clock
        self._keys: list[JsonObject] = []
        self._fresh_until = self._paused_until = clock.elapsed()
        self._outage: str | None = None
        """Why the last fetch failed, if it did."""

    def claims(self, token: str) -> JsonObject:
        try:
            header = jwt.get_unverified_header(token)
            algorithm = header.get("alg")
            if algorithm not in ALGORITHMS:
                raise _refused("it is not signed with an asymmetric algorithm")
            claims = jwt.decode(
                token,
                self._key(header.get("kid"), algorithm),
                algorithms=[algorithm],
                issuer=self._issuer,
                audience=self._audience,
                leeway=EARLY_SECONDS,
                options={"require": ["iss", "aud", "sub", "exp"]},
            )
        # PyJWT lets the last three through, for a key of another type or a time that is no number.
        except (jwt.PyJWTError, ValueError, TypeError, OverflowError) as error:
            raise _refused(_CAUSES.get(type(error), "it cannot be read")) from None
        # The leeway is for a token that is early, but PyJWT gives it to one that is late too.
        if int(claims["exp"]) <= instants.to_datetime(self._clock.now()).timestamp():
            raise _refused(_EXPIRED)
        return claims

    def _key(self, kid: str | None, algorithm: str) -> jwt.PyJWK:
        now = self._clock.elapsed()
        if now >= self._fresh_until:
            self._fetch()
        elif not self._matching(kid, algorithm):
            if now >= self._paused_until:
                self._paused_until = now + PAUSE_SECONDS
                self._fetch()
            elif self._outage:
                raise _down(self._outage)
        match self._matching(kid, algorithm):
            case [key]:
                return jwt.PyJWK(key, algorithm)
        raise _refused("the identity provider has no such key")

    def _matching(self, kid: str | None, algorithm: str) -> list[JsonObject]:
        return [
            key
            for key in self._keys
            if kid in (None, key.get("kid"))
            and key.get("use", "sig") == "sig"
            and key.get("alg", algorithm) == algorithm
        ]

    def _fetch(self) -> None:
        if self._outage and self._clock.elapsed() < self._paused_until:
            raise _down(self._outage)
        try:
            self._keys = self._published_keys()
        except Unreachable as error:
            self._outage, self._paused_until = str(error), self._clock.elapsed() + PAUSE_SECONDS
            raise _down(self._outage) from error
        self._outage, self._fresh_until = None, self._clock.elapsed() + KEEP_KEYS_SECONDS

    def _published_keys(self) -> list[JsonObject]:
        discovery = _document(f"{self._issuer.rstrip('/')}/.well-known/openid-configuration")
        if discovery.get("issuer") != self._issuer:
            raise Unreachable("its discovery document names another issuer")
        keys = _document(str(discovery.get("jwks_uri"))).get("keys")
        if not isinstance(keys, list):
            raise Unreachable("it lists no keys")
        return [key for key in keys if isinstance(key, dict)]


@lru_cache(maxsize=1)
def provider(issuer: str, audience: str, clock: Clock) -> Provider:
    """The one that a process shares, so that its limit on fetches holds for all of its callers."""
    return Provider(issuer, audience, clock)


def _document(address: str) -> JsonObject:
    try:
        url = Url.parse(address)
        if not (url.secure or url.is_loopback):
            raise Unreachable("it publishes its keys without TLS")
        with closing(Connection(url, FETCH_SECONDS)) as connection:
            answer = connection.request("GET", {"Accept": "application/json"})
        if answer.status != 200:
            raise Unreachable(f"it answered {answer.status}")
        document = json.loads(answer.body)
    except (ValueError, RecursionError):
        document = None
    if not isinstance(document, dict):
        raise Unreachable("what it publishes cannot be read")
    return document


def _refused(cause: str) -> Unauthenticated:
    return Unauthenticated(f"the token is refused: {cause}")


def _down(cause: str) -> Unavailable:
    return Unavailable(f"the identity provider cannot be used: {cause}")
