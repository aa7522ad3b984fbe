"""Signing, and the public registry that every key enters before its first use."""

import base64
from contextlib import suppress
from typing import NamedTuple

from counterfoil.audit.signers import Algorithm, PublicKey
from counterfoil.domain.errors import SigningFailure
from counterfoil.service.books import Books
from counterfoil.service.clock import Clock
from counterfoil.service.kinds import Kind
from counterfoil.service.ports import Backend
from counterfoil.service.records import SYSTEM
from counterfoil.service.retries import retrying

_LISTING = "signers"
SIGNERS = Kind(
    "signer",
    PublicKey,
    id=lambda key: key.signer_kid,
    listings=lambda key: {_LISTING: "0" if key.algorithm is Algorithm.RSA else "1"},
    shared=True,
    logged=False,
)


class Signature(NamedTuple):
    signer_kid: str
    signature: str
    """In base64."""


class Signing:
    def __init__(self, backend: Backend, clock: Clock) -> None:
        self._backend = backend
        self._clock = clock
        self._registered: set[str] = set()

    def key(self, algorithm: Algorithm) -> PublicKey:
        """The current key, which is in the registry by the time it is returned."""
        key = self._backend.signer.current(algorithm)
        self.register(key)
        return key

    def sign_hash(self, digest: bytes) -> Signature:
        """Sign as events, proofs and manifests are signed."""
        key = self.key(Algorithm.RSA)
        signature = self._backend.signer.sign(key, digest)
        return Signature(key.signer_kid, base64.b64encode(signature).decode())

    def register(self, key: PublicKey) -> None:
        def enter() -> None:
            books = self._books()
            if not books.find(SIGNERS, key.signer_kid):
                books.keep(SIGNERS(key))

        if key.signer_kid not in self._registered:
            retrying(self._clock, enter)
            self._registered.add(key.signer_kid)

    def registry(self) -> list[PublicKey]:
        """Every key that has signed or is about to, the RSA keys first."""
        # What has been signed must stay verifiable while the signer is down.
        with suppress(SigningFailure):
            for algorithm in Algorithm:
                self.key(algorithm)
        return [key for _, key in self._books().listed(SIGNERS, _LISTING)]

    def _books(self) -> Books:
        return Books(self._backend.store, self._clock, SYSTEM)
