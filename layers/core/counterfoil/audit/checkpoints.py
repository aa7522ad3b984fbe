"""Checkpoints: a C2SP `tlog-checkpoint` inside a C2SP `signed-note`, signed with Ed25519."""

import base64
import hashlib
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric import ed25519

from counterfoil.audit.signers import Algorithm, PublicKey, load_pem
from counterfoil.domain.values import JsonObject

_ED25519 = b"\x01"
"""The note format's number for the algorithm."""
_KEY_ID_BYTES = 4

_NOTE = re.compile(
    r"(?P<text>(?P<origin>[^\x00-\x1f]+)\n(?P<size>0|[1-9][0-9]{0,19})\n"
    r"(?P<root>[A-Za-z0-9+/]{43}=)\n(?:[^\x00-\x1f]+\n)*)"
    r"\n(?P<signatures>(?:— [^\s+]+ [A-Za-z0-9+/]+={0,2}\n)+)"
)


@dataclass(frozen=True, slots=True)
class Checkpoint:
    size: int
    root: str
    """In hex."""
    note: str

    @classmethod
    def from_note(cls, note: str) -> "Checkpoint":
        """Raises `ValueError` for what is not a checkpoint. It does not check the signature."""
        parts = _parts(note)
        return cls(int(parts["size"]), base64.b64decode(parts["root"]).hex(), note)

    @classmethod
    def from_json(cls, value: object) -> "Checkpoint":
        """As `from_note`, and the unsigned `size` and `root` must agree with the note."""
        if not isinstance(value, dict) or not isinstance(value.get("note"), str):
            raise ValueError("a checkpoint is an object with size, root and note")
        checkpoint = cls.from_note(value["note"])
        size, root = value.get("size"), value.get("root")
        if type(size) is not int or (size, root) != (checkpoint.size, checkpoint.root):
            raise ValueError("the checkpoint's size or root differs from its signed note")
        return checkpoint

    def to_json(self) -> JsonObject:
        return {"size": self.size, "root": self.root, "note": self.note}

    @property
    def origin(self) -> str:
        """Names the log: `counterfoil/<log id>`."""
        return self.note.partition("\n")[0]

    def signer(self, keys: Iterable[PublicKey]) -> PublicKey | None:
        """The one of `keys` that signed the note. Other signatures, as by witnesses, are passed."""
        parts = _parts(self.note)
        lines = (line.split(" ") for line in parts["signatures"].split("\n")[:-1])
        stamps = [_decoded(stamp) for _, name, stamp in lines if name == self.origin]
        text = parts["text"].encode(errors="replace")
        for key in keys:
            key_id = _key_id(self.origin, key)
            for stamp in stamps:
                if stamp[:_KEY_ID_BYTES] == key_id and key.verifies(text, stamp[_KEY_ID_BYTES:]):
                    return key
        return None


def origin_of(log_id: str) -> str:
    return f"counterfoil/{log_id}"


def write(
    origin: str, size: int, root: bytes, key: PublicKey, sign: Callable[[bytes], bytes]
) -> Checkpoint:
    """`sign` makes an Ed25519 signature with the private half of `key`."""
    key_id = _key_id(origin, key)
    if key_id is None:
        raise ValueError("checkpoints are signed with Ed25519")
    text = f"{origin}\n{size}\n{base64.b64encode(root).decode()}\n"
    stamp = base64.b64encode(key_id + sign(text.encode())).decode()
    return Checkpoint(size, root.hex(), f"{text}\n— {origin} {stamp}\n")


def _parts(note: str) -> re.Match[str]:
    parts = _NOTE.fullmatch(note)
    if not parts:
        raise ValueError("the checkpoint's note is not a signed origin, size and root")
    return parts


def _key_id(name: str, key: PublicKey) -> bytes | None:
    try:
        public = load_pem(key.public_key_pem)
    except (UnsupportedAlgorithm, ValueError):
        return None
    if key.algorithm is not Algorithm.ED25519 or not isinstance(public, ed25519.Ed25519PublicKey):
        return None
    named = name.encode(errors="replace") + b"\n" + _ED25519 + public.public_bytes_raw()
    return hashlib.sha256(named).digest()[:_KEY_ID_BYTES]


def _decoded(stamp: str) -> bytes:
    try:
        return base64.b64decode(stamp, validate=True)
    except ValueError:
        return b""
