"""The demo's last scene: what an auditor checks, with the public keys and nothing else."""

import gzip
import json
from datetime import timedelta
from pathlib import Path

from counterfoil.audit.canonical import dumps
from counterfoil.audit.manifests import EVENTS_SUFFIX, MANIFEST_SUFFIX
from counterfoil.cli.demo.stage import Stage
from counterfoil.cli.demo.trading import DAYS
from counterfoil.verify import verify_file

_ORDER = "order-1007"


def audit(stage: Stage) -> None:
    stage.scene("Audit: files checked offline, with only the public keys")
    totals = stage.get("/reports/trial-balance")["totals"]
    stage.check(
        bool(totals) and all(each["debits_cents"] == each["credits_cents"] for each in totals),
        f"The trial balance agrees in {' and '.join(each['currency'] for each in totals)}.",
    )
    signers = _download(stage, "/audit/signers", "signers.json")
    receipt = _download(stage, f"/ledger/{_ORDER}/receipt", "receipt.json")
    stage.check(verify_file(receipt, signers=signers).ok, f"The receipt for {_ORDER} verifies.")

    weeks = {"from_ts": str(stage.today - timedelta(DAYS)), "to_ts": str(stage.today)}
    path = f"/proofs/{stage.post('/proofs/generate', {'range': weeks})['proof_id']}"
    stage.finished(path)
    proof = _download(stage, path, "proof.json")
    stage.check(verify_file(proof, signers=signers).ok, "A signed proof of the totals verifies.")

    path = f"/exports/{stage.post('/exports/audit', {})['export_id']}"
    count = stage.finished(path)["manifest"]["canonical_payload"]["event_count"]
    export = _download(stage, f"{path}/download", f"export{EVENTS_SUFFIX}")
    manifest = _download(stage, f"{path}/manifest", f"export{MANIFEST_SUFFIX}")
    stage.check(verify_file(export, signers=signers).ok, f"An export of {count} events verifies.")

    content, place = _tampered(export.read_bytes())
    copy = stage.save(f"tampered{EVENTS_SUFFIX}", content)
    stage.save(f"tampered{MANIFEST_SUFFIX}", manifest.read_bytes())
    problems = [str(problem) for problem in verify_file(copy, signers=signers).problems]
    stage.check(
        any(problem.startswith(f"{place}:") for problem in problems),
        f"A copy in which {_ORDER} is $1.00 larger, and still balances, is caught:",
    )
    for problem in problems:
        stage.tell(problem.partition(" (it holds")[0])


def _download(stage: Stage, path: str, name: str) -> Path:
    return stage.save(name, stage.call("GET", path).content)


def _tampered(export: bytes) -> tuple[bytes, str]:
    """The export with a dollar added to both sides of one order, and where that order is."""
    events = [json.loads(line) for line in gzip.decompress(export).splitlines()]
    payload, journal = next(
        (event["payload"], journal)
        for event in events
        for journal in event["payload"]["data"]["journals"]
        if journal["journal_id"] == _ORDER
    )
    for line in (journal["entries"][0], journal["entries"][-1]):
        line["amount_cents"] += 100
    content = gzip.compress(b"".join(dumps(event) + b"\n" for event in events))
    return content, f"lane {payload['lane']} seq {payload['seq']}"
