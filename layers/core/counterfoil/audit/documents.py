"""Checking what fits in one JSON document: a range proof, a receipt or a checkpoint."""

from collections.abc import Sequence

from counterfoil.audit import chains, merkle, trees
from counterfoil.audit.canonical import canonical
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.events import Event
from counterfoil.audit.findings import MALFORMED, Findings, Report, Unverifiable, counted
from counterfoil.audit.signed import Signed
from counterfoil.audit.signers import PublicKey
from counterfoil.audit.trees import Saved
from counterfoil.domain.values import JsonObject

MAX_PATH = 64
"""No tree has more levels than this."""

_REPEATED = ("proof_id", "range", "ts")
_PROOF = (*_REPEATED, "tenant", "journal_count", "totals", "events_root", "checkpoint")


def verify_proof(
    findings: Findings,
    proof: JsonObject,
    signers: Sequence[PublicKey],
    public_key: PublicKey | None,
    saved: Saved | None,
) -> Report:
    """With `public_key`, that key must be the one that signed, whatever the proof calls it."""
    signed = signed_of(proof, "proof")
    payload = signed.canonical_payload
    if lacking := [name for name in _PROOF if name not in payload]:
        raise Unverifiable(f"this is not a proof: its canonical_payload has no {lacking[0]}")
    check_signed(findings, "proof", proof, signers, required=_REPEATED, public_key=public_key)
    if signers:
        checkpoint = check_checkpoint(findings, payload["checkpoint"], signers)
        check_saved(findings, saved, checkpoint, signers)
    else:
        findings.note("who signed the checkpoint inside the proof; that takes --signers")
    findings.note(
        "that the totals are right; an export of the same range shows that, "
        f"if its events_root is {payload['events_root']}"
    )
    return findings.report(f"proof {payload['proof_id']} of tenant {payload['tenant']}")


def verify_receipt(
    findings: Findings, receipt: JsonObject, signers: Sequence[PublicKey], saved: Saved | None
) -> Report:
    event = chains.parse_event(receipt.get("event"))
    if event is None:
        raise Unverifiable(
            "this is not a receipt: a field of its event is missing or of another type"
        )
    place, by_id = event.position, {key.signer_kid: key for key in signers}
    checks = chains.EventChecks(findings, by_id.get, event.tenant, private=False)
    checks.check(place, event, intact=chains.is_intact(event))
    for flaw in chains.outer_flaws(receipt["event"], event):
        findings.problem(place, flaw)
    findings.checked(f"the event's hash, and its signature by {event.signer_kid}")

    checkpoint = check_checkpoint(findings, receipt.get("checkpoint"), signers)
    if checkpoint and not _is_included(receipt, event, checkpoint):
        findings.problem(place, "the receipt's index and path do not lead to the checkpoint's root")
    findings.checked(f"that the event is leaf {receipt.get('index')} under that checkpoint")
    check_saved(findings, saved, checkpoint, signers)
    return findings.report(f"receipt for {place} of tenant {event.tenant}{chains.naming(event)}")


def verify_checkpoint(
    findings: Findings, published: JsonObject, signers: Sequence[PublicKey], saved: Saved | None
) -> Report:
    checkpoint = check_checkpoint(findings, published, signers)
    check_saved(findings, saved, checkpoint, signers)
    return findings.report(trees.name_of(checkpoint) if checkpoint else "checkpoint")


def signed_of(published: object, kind: str) -> Signed:
    try:
        return Signed.from_json(published)
    except ValueError as error:
        raise Unverifiable(f"this is not a {kind}: {error}") from None


def check_signed(
    findings: Findings,
    kind: str,
    published: JsonObject,
    signers: Sequence[PublicKey],
    *,
    required: Sequence[str],
    public_key: PublicKey | None = None,
) -> None:
    """The outer copies of the `required` fields must be there; any outer copy must agree."""
    signed = signed_of(published, kind)
    for name, inner in signed.canonical_payload.items():
        if (name in published or name in required) and not _same(published.get(name), inner):
            findings.problem(kind, f"its outer {name} differs from the one in canonical_payload")
    if not signed.is_intact:
        findings.problem(kind, "it was edited: its canonical_payload does not give its hash")

    signer = "the given public key" if public_key else signed.signer_kid
    key = public_key or next((key for key in signers if key.signer_kid == signer), None)
    if key is None:
        findings.problem(kind, f"its signer {signer} is not in the registry")
    elif not key.signed_hash(signed.hash, signed.signature):
        findings.problem(kind, f"its signature is not one that {signer} made for its hash")
    findings.checked(f"the {kind}'s hash and outer fields, and its signature by {signer}")


def check_checkpoint(
    findings: Findings, published: object, signers: Sequence[PublicKey]
) -> Checkpoint | None:
    try:
        checkpoint = Checkpoint.from_json(published)
    except ValueError as error:
        findings.problem("checkpoint", str(error))
        return None
    trees.check_signed(findings, checkpoint, signers)
    findings.checked(
        f"the signature of the checkpoint of {counted(checkpoint.size, 'event')} "
        f"in the log {checkpoint.origin}, whose root is {checkpoint.root}"
    )
    return checkpoint


def check_saved(
    findings: Findings,
    saved: Saved | None,
    checkpoint: Checkpoint | None,
    signers: Sequence[PublicKey],
    root_then: bytes | None = None,
) -> None:
    if saved and checkpoint:
        trees.check_signed(findings, saved.checkpoint, signers, trees.SAVED)
        trees.check_extends(findings, saved, checkpoint, root_then)
    elif checkpoint:
        findings.note("that the log was not rolled back or rewritten; that takes --checkpoint")


def path_of(value: object) -> list[bytes] | None:
    """A list of hashes as bytes, or None if it is something else."""
    if isinstance(value, list) and len(value) <= MAX_PATH and all(map(chains.is_hash, value)):
        return [bytes.fromhex(node) for node in value]
    return None


def _is_included(receipt: JsonObject, event: Event, checkpoint: Checkpoint) -> bool:
    index, path = receipt.get("index"), path_of(receipt.get("path"))
    if type(index) is not int or path is None:
        return False
    leaf = merkle.leaf_hash(bytes.fromhex(event.hash))
    return merkle.includes(bytes.fromhex(checkpoint.root), checkpoint.size, index, leaf, path)


def _same(outer: object, inner: object) -> bool:
    try:
        return canonical(outer) == canonical(inner)
    except MALFORMED:
        return False
