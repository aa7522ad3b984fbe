"""Public signing keys, and checking a signature against one."""

import base64
import hashlib
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.types import PublicKeyTypes


class Algorithm(StrEnum):
    RSA = "rsa-sha256"
    """PKCS #1 v1.5 over a finished SHA-256 digest: events, proofs and manifests."""
    ED25519 = "ed25519"
    """Over the message itself: checkpoints."""


@dataclass(frozen=True, slots=True)
class PublicKey:
    signer_kid: str
    algorithm: Algorithm
    public_key_pem: str

    @classmethod
    def from_der(cls, algorithm: Algorithm, der: bytes) -> "PublicKey":
        """Name a key after its SubjectPublicKeyInfo, so that no two back ends share an id."""
        text = base64.b64encode(der).decode()
        lines = "".join(f"{text[at : at + 64]}\n" for at in range(0, len(text), 64))
        kid = f"{algorithm.name.lower()}-{hashlib.sha256(der).hexdigest()[:16]}"
        return cls(kid, algorithm, f"-----BEGIN PUBLIC KEY-----\n{lines}-----END PUBLIC KEY-----\n")

    def verifies(self, message: bytes, signature: bytes) -> bool:
        """Whether `signature` is this key's. For RSA, `message` is the 32-byte digest."""
        # cryptography is a tenth of a cold start, and a function that only signs never needs it.
        from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
        from cryptography.hazmat.primitives import hashes
        from cryptography.hazmat.primitives.asymmetric import ed25519, padding, rsa, utils

        try:
            key = load_pem(self.public_key_pem)
            if self.algorithm is Algorithm.RSA and isinstance(key, rsa.RSAPublicKey):
                key.verify(signature, message, padding.PKCS1v15(), utils.Prehashed(hashes.SHA256()))
            elif self.algorithm is Algorithm.ED25519 and isinstance(key, ed25519.Ed25519PublicKey):
                key.verify(signature, message)
            else:
                return False
        except (InvalidSignature, UnsupportedAlgorithm, ValueError):
            return False
        return True

    def signed_hash(self, hash_hex: str, signature_base64: str) -> bool:
        """`verifies`, for a hash and a signature as events, proofs and manifests spell them."""
        try:
            digest = bytes.fromhex(hash_hex)
            signature = base64.b64decode(signature_base64, validate=True)
        except ValueError:
            return False
        return self.algorithm is Algorithm.RSA and self.verifies(digest, signature)


@lru_cache(maxsize=64)
def load_pem(pem: str) -> "PublicKeyTypes":
    from cryptography.hazmat.primitives import serialization

    return serialization.load_pem_public_key(pem.encode())
