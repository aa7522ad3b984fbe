"""Telling which artefact a file or a JSON value is, and verifying it as that."""

from collections.abc import Sequence
from functools import partial
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from counterfoil.audit import documents, exports
from counterfoil.audit.findings import UNOBSERVED, Findings, Observer, Report, Unverifiable
from counterfoil.audit.manifests import EVENTS_SUFFIX
from counterfoil.audit.signers import PublicKey
from counterfoil.audit.trees import Saved
from counterfoil.verify import inputs, opening

File: TypeAlias = str | PathLike[str]

_NEEDS_REGISTRY = "this takes the registry (--signers); a public key alone checks only a proof"


def verify_file(
    path: File,
    *,
    signers: File | None = None,
    public_key: File | None = None,
    manifest: File | None = None,
    checkpoint: File | None = None,
    consistency: File | None = None,
    observer: Observer = UNOBSERVED,
) -> Report:
    """Verify an export, a proof, a receipt or a checkpoint, as `counterfoil verify FILE` does.

    Raises `Unverifiable` for a file that is not what it should be, and `OSError` for one that
    cannot be read. Damage is not an exception: it is in the report.
    """
    if signers is None and public_key is None:
        raise Unverifiable("give the registry of signers, or for a proof a public key")
    keys = inputs.read(Path(signers), inputs.signers_of) if signers else []
    pinned = inputs.read_public_key(Path(public_key)) if public_key else None
    saved = inputs.read_saved(_path(checkpoint), _path(consistency))
    findings, path = Findings(observer), Path(path)
    if not (manifest or opening.is_export(path)):
        return inputs.read(path, partial(_verify_document, findings, keys, pinned, saved))
    if pinned:
        raise Unverifiable(_NEEDS_REGISTRY)
    with opening.open_export(path, keys, _path(manifest), saved) as export:
        return exports.verify(findings, export)


def verify_json(
    value: object, *, signers: object, checkpoint: object = None, consistency: object = None
) -> Report:
    """As `verify_file`, for a proof, a receipt or a checkpoint, with every argument parsed JSON."""
    path = None if consistency is None else inputs.consistency_of(consistency)
    unsaved = checkpoint is None and path is None
    saved = None if unsaved else Saved(inputs.checkpoint_of(checkpoint), path)
    return _verify_document(Findings(), inputs.signers_of(signers), None, saved, value)


def _verify_document(
    findings: Findings,
    signers: Sequence[PublicKey],
    pinned: PublicKey | None,
    saved: Saved | None,
    value: object,
) -> Report:
    document = inputs.unwrapped(value)
    payload = document.get("canonical_payload")
    if isinstance(payload, dict) and "export_id" in payload:
        raise Unverifiable(f"this is a manifest; verify the {EVENTS_SUFFIX} file that goes with it")
    if "canonical_payload" in document or "proof_id" in document:
        if saved and not signers:
            raise Unverifiable(_NEEDS_REGISTRY)
        return documents.verify_proof(findings, document, signers, pinned, saved)
    if "event" not in document and "note" not in document:
        raise Unverifiable("this is not an export, a proof, a receipt or a checkpoint")
    if pinned:
        raise Unverifiable(_NEEDS_REGISTRY)
    verify = documents.verify_receipt if "event" in document else documents.verify_checkpoint
    return verify(findings, document, signers, saved)


def _path(file: File | None) -> Path | None:
    return None if file is None else Path(file)
