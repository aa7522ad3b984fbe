"""Verify exports, range proofs, receipts and checkpoints, with no server and no network.

>>> report = verify_file("november.jsonl.gz", signers="signers.json")
>>> report.ok, report.problems
(True, ())
"""

from counterfoil.audit.findings import Observer, Problem, Report, Unverifiable
from counterfoil.verify.artefacts import verify_file, verify_json

__all__ = ["Observer", "Problem", "Report", "Unverifiable", "verify_file", "verify_json"]
