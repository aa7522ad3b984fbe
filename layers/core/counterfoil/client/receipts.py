"""Checking that a receipt proves one journal."""

import json
from os import PathLike
from pathlib import Path
from typing import TypeAlias

from counterfoil.client.errors import Unverified
from counterfoil.client.shapes import CheckpointView, Consistency, ReceiptView, Registry
from counterfoil.verify import Problem, Unverifiable, inputs, verify_json

Signers: TypeAlias = str | PathLike[str] | Registry
"""An answer of `GET /audit/signers` that was saved earlier, or the name of its file."""


def pinned(signers: Signers) -> object:
    """Raises `ValueError` at once for what is not a registry, so that no receipt is blamed."""
    registry = signers if isinstance(signers, dict) else json.loads(Path(signers).read_bytes())
    try:
        inputs.signers_of(registry)
    except Unverifiable as error:
        raise ValueError(f"signers: {error.message}") from None
    return registry


def check(
    receipt: ReceiptView,
    journal_id: str,
    registry: object,
    since: CheckpointView | None,
    consistency: Consistency | None,
) -> None:
    try:
        report = verify_json(receipt, signers=registry, checkpoint=since, consistency=consistency)
    except Unverifiable as error:
        raise Unverified((Problem("receipt", error.message),)) from None
    if not report.ok:
        raise Unverified(report.problems)
    # Another event's receipt is sound too, and says nothing of this journal.
    journals = receipt["event"]["payload"]["data"].get("journals", ())
    if all(journal["journal_id"] != journal_id for journal in journals):
        raise Unverified((Problem("receipt", f"its event does not post journal {journal_id}"),))
