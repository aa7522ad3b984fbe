"""A signed document: the form that range proofs and export manifests share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from counterfoil.audit.canonical import digest, portable
from counterfoil.audit.signers import PublicKey
from counterfoil.domain.values import JsonObject


@dataclass(frozen=True, slots=True)
class Signed:
    canonical_payload: JsonObject
    hash: str
    signature: str
    signer_kid: str

    @classmethod
    def of(cls, payload: JsonObject, sign: Callable[[bytes], tuple[str, str]]) -> "Signed":
        """`sign` takes the digest, and gives the signer's id and the signature in base64."""
        payload = portable(payload)[0]
        hash_ = digest(payload)
        signer_kid, signature = sign(hash_)
        return cls(payload, hash_.hex(), signature, signer_kid)

    @classmethod
    def from_json(cls, value: object) -> "Signed":
        """Raises `ValueError` for another shape. It checks neither the hash nor the signature."""
        if not isinstance(value, dict) or not isinstance(value.get("canonical_payload"), dict):
            raise ValueError("it has no canonical_payload object")
        for name in ("hash", "signature", "signer_kid"):
            if not isinstance(value.get(name), str):
                raise ValueError(f"its {name} is missing, or is not text")
        return cls(*(value[name] for name in cls.__slots__))

    def to_json(self, repeating: Iterable[str] = ()) -> JsonObject:
        """The published form, which repeats some of the payload's fields outside it."""
        outer = {name: self.canonical_payload[name] for name in repeating}
        return outer | {name: getattr(self, name) for name in self.__slots__}

    @property
    def is_intact(self) -> bool:
        """Whether `hash` is the payload's."""
        try:
            return digest(self.canonical_payload).hex() == self.hash
        except ValueError:
            return False

    def is_signed_by(self, key: PublicKey) -> bool:
        return self.is_intact and key.signed_hash(self.hash, self.signature)
