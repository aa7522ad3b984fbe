"""Checking checkpoints: who signed one, and whether a log extends one that was saved earlier."""

from collections.abc import Sequence
from dataclasses import dataclass

from counterfoil.audit import merkle
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.findings import Findings, counted
from counterfoil.audit.signers import PublicKey

SAVED = "saved checkpoint"


@dataclass(frozen=True, slots=True)
class Saved:
    """A checkpoint that the auditor kept."""

    checkpoint: Checkpoint
    path: Sequence[bytes] | None = None
    """The consistency proof from it to a later one, for a file that lacks the leaves."""


def name_of(checkpoint: Checkpoint) -> str:
    return f"checkpoint {checkpoint.size}"


def check_signed(
    findings: Findings, checkpoint: Checkpoint, signers: Sequence[PublicKey], place: str = ""
) -> None:
    if checkpoint.signer(signers) is None:
        findings.problem(place or name_of(checkpoint), "no key in the registry signed it")


def check_extends(
    findings: Findings, saved: Saved, later: Checkpoint, root_then: bytes | None = None
) -> None:
    """`root_then` is the root over the later log's first leaves, where those are at hand."""
    earlier = saved.checkpoint
    if earlier.origin != later.origin:
        findings.problem(SAVED, f"it is of the log {earlier.origin}, and this is {later.origin}")
    elif earlier.size > later.size:
        findings.problem(
            SAVED,
            f"it covers {counted(earlier.size, 'event')}, and this log only {later.size:,}: "
            "the log was rolled back, unless this copy is simply the older of the two",
        )
    elif earlier.size < later.size and root_then is None and saved.path is None:
        findings.problem(
            SAVED,
            "this file alone cannot show that the log extends it; add --consistency with the "
            f"answer of GET /audit/consistency?from={earlier.size}&to={later.size}",
        )
    elif not _extends(saved, later, root_then):
        findings.problem(
            SAVED,
            f"this log does not start with the {counted(earlier.size, 'event')} that it covers: "
            "history was rewritten"
            + (", or the consistency proof is for other sizes" if saved.path else ""),
        )
    findings.checked(f"that the log extends the saved checkpoint of size {earlier.size:,}")


def _extends(saved: Saved, later: Checkpoint, root_then: bytes | None) -> bool:
    earlier = saved.checkpoint
    if earlier.size == later.size:
        return earlier.root == later.root
    if root_then is not None:
        return root_then.hex() == earlier.root
    old_root, new_root = bytes.fromhex(earlier.root), bytes.fromhex(later.root)
    return merkle.extends(old_root, earlier.size, new_root, later.size, saved.path or ())
