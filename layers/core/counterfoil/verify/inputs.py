"""Reading the small files that a verification is given, however they were saved."""

import json
import math
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from cryptography.exceptions import UnsupportedAlgorithm
from cryptography.hazmat.primitives import serialization
from cryptography.hazmat.primitives.asymmetric import rsa

from counterfoil.audit import documents
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.findings import Unverifiable
from counterfoil.audit.signers import Algorithm, PublicKey, load_pem
from counterfoil.audit.trees import Saved
from counterfoil.domain.values import JsonObject

T = TypeVar("T")

MAX_DOCUMENT_BYTES = 8 * 1024 * 1024
"""For every file but an export and its `files.tar`."""

_WRAPPERS = ("proof", "receipt", "manifest")


def read(path: Path, parse: Callable[[Any], T]) -> T:
    """`parse` a file's JSON, and put the file's name before a refusal."""
    try:
        return parse(_json(_text(path)))
    except Unverifiable as error:
        raise Unverifiable(f"{path}: {error.message}") from None


def unwrapped(value: Any) -> JsonObject:
    """The artefact in an answer of the API, or the artefact itself."""
    if not isinstance(value, dict):
        raise Unverifiable("this is not a JSON object")
    if value.get("ok") is False:
        raise Unverifiable("this is an error that the API answered with; fetch it again")
    if "event" in value or "canonical_payload" in value:
        return value
    # Other artefacts hold a checkpoint too, and what is left of one must not pass as that.
    only_checkpoint = value.keys() - {"ok"} == {"checkpoint"}
    names = ["checkpoint"] if only_checkpoint else [name for name in _WRAPPERS if name in value]
    if not names:
        return value
    if len(names) > 1:
        raise Unverifiable(f"this holds a {' and a '.join(names)}; verify each by itself")
    name, inner = names[0], value[names[0]]
    if not isinstance(inner, dict):
        raise Unverifiable(f"this answer holds no {name}; fetch it once its status is completed")
    return inner


def signers_of(value: Any) -> list[PublicKey]:
    listed = value if isinstance(value, list) else unwrapped(value).get("signers")
    if not isinstance(listed, list) or not listed:
        raise Unverifiable("this is not a registry; save the answer of GET /audit/signers")
    keys: dict[str, PublicKey] = {}
    for number, entry in enumerate(listed):
        key = _signer(entry)
        if key is None:
            raise Unverifiable(
                f"signers[{number}] is not a signer_kid, an algorithm and a public_key_pem"
            )
        if keys.setdefault(key.signer_kid, key) != key:
            raise Unverifiable(f"the registry has two keys named {key.signer_kid}")
    return list(keys.values())


def checkpoint_of(value: Any) -> Checkpoint:
    """A checkpoint, or the one in a receipt, a proof or a manifest. It has its own signature."""
    document = unwrapped(value)
    holder = document.get("canonical_payload", document)
    try:
        return Checkpoint.from_json(
            holder.get("checkpoint", holder) if isinstance(holder, dict) else holder
        )
    except ValueError as error:
        raise Unverifiable(f"this is not a checkpoint: {error}") from None


def consistency_of(value: Any) -> list[bytes]:
    path = documents.path_of(value if isinstance(value, list) else unwrapped(value).get("path"))
    if path is None:
        raise Unverifiable("this is not an answer of GET /audit/consistency")
    return path


def read_saved(checkpoint: Path | None, consistency: Path | None) -> Saved | None:
    if checkpoint is None:
        if consistency:
            raise Unverifiable("a consistency proof needs the saved checkpoint that it starts from")
        return None
    path = read(consistency, consistency_of) if consistency else None
    return Saved(read(checkpoint, checkpoint_of), path)


def read_public_key(path: Path) -> PublicKey:
    with suppress(Unverifiable, UnsupportedAlgorithm, ValueError):
        if isinstance(key := load_pem(_text(path)), rsa.RSAPublicKey):
            form = serialization.Encoding.DER, serialization.PublicFormat.SubjectPublicKeyInfo
            return PublicKey.from_der(Algorithm.RSA, key.public_bytes(*form))
    raise Unverifiable(f"{path}: this is not an RSA public key in PEM form")


def _signer(entry: Any) -> PublicKey | None:
    with suppress(KeyError, TypeError, UnsupportedAlgorithm, ValueError):
        signer_kid, pem = entry["signer_kid"], entry["public_key_pem"]
        if isinstance(signer_kid, str) and isinstance(pem, str) and load_pem(pem):
            return PublicKey(signer_kid, Algorithm(entry["algorithm"]), pem)
    return None


def _text(path: Path) -> str:
    with path.open("rb") as file:
        content = file.read(MAX_DOCUMENT_BYTES + 1)
    if len(content) > MAX_DOCUMENT_BYTES:
        raise Unverifiable(
            f"this is over {MAX_DOCUMENT_BYTES // 2**20} MiB, which only an export's file is"
        )
    try:
        # PowerShell redirects to UTF-16, and Notepad adds a byte-order mark and CRLF.
        return content.decode(json.detect_encoding(content)).replace("\r\n", "\n")
    except UnicodeDecodeError:
        raise Unverifiable("this is not text in UTF-8 or UTF-16") from None


def _json(text: str) -> Any:
    if not text.strip():
        raise Unverifiable("this file is empty")
    if not text.lstrip().startswith(("{", "[")):
        with suppress(ValueError):
            return Checkpoint.from_note(text.strip() + "\n").to_json()
    try:
        return json.loads(
            text, object_pairs_hook=_without_repeats, parse_constant=_finite, parse_float=_finite
        )
    except json.JSONDecodeError as error:
        raise Unverifiable(
            f"this is not JSON: {error.msg.lower()} (line {error.lineno}, column {error.colno})"
        ) from None
    except (RecursionError, ValueError):
        raise Unverifiable("this JSON is nested too deeply, or has too long a number") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> JsonObject:
    """Readers differ on which of two values counts, so one could be verified and one be shown."""
    value = dict(pairs)
    if len(value) < len(pairs):
        ((name, _),) = Counter(name for name, _ in pairs).most_common(1)
        raise Unverifiable(f"an object has the key {name[:50]!r} twice")
    return value


def _finite(text: str) -> float:
    if not math.isfinite(number := float(text)):
        raise Unverifiable(f"{text[:20]} is not a number that JSON can hold")
    return number
