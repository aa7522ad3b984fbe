"""Checks of what was signed for others to rely on, and of the jobs that make it."""

import base64
import tempfile
from dataclasses import asdict
from pathlib import Path

from counterfoil.audit.canonical import dumps
from counterfoil.service import jobs, sealed
from counterfoil.service.exports import requests as exports
from counterfoil.service.jobs import Status
from counterfoil.service.records import Span
from counterfoil.verify import verify_file, verify_json
from tests.simulation import model
from tests.simulation.faults import INJECTED
from tests.support.trees import naive_root

EXCUSES = (INJECTED, "unexpected error", "too many requests")
"""What a job may say when faults outlast its retries. A crash leaves it no cause to name."""


def checkpoints_extend_one_another(history):
    """Every note that the key ever signed, stored or not, is of a prefix of the final tree."""
    origin = sealed.latest(history.books).checkpoint.origin
    hashes = tuple(bytes.fromhex(event.hash) for event in history.tree)
    if len(set(hashes)) != len(history.log):
        yield f"{len(set(hashes))} of {len(history.log)} events are sealed"
    for note in history.world.signed_notes:
        name, size, root = note.split("\n")[:3]
        if name == origin and base64.b64decode(root) != naive_root(hashes[: int(size)]):
            yield f"a root was signed for size {size} that the log does not have"
    naive_root.cache_clear()


def causes_are_sealed_first(history):
    versions = {}
    for event in history.tree:
        for named in event.data.get("documents", ()):
            key = named["kind"], named["id"]
            if named["version"] != versions.get(key, 0) + 1:
                yield f"version {named['version']} of {key} is sealed out of turn"
            versions[key] = named["version"]


def receipts_verify(history):
    for request, answer in history.successes("receipt"):
        for problem in verify_json(answer.body, signers=_signers(history)).problems:
            yield f"{request}: {problem}"


def proofs_state_the_replay(history):
    for proof in model.bodies(history.log, "proof"):
        if not proof["signed"]:
            continue
        payload = proof["signed"]["canonical_payload"]
        covered = history.tree[: payload["checkpoint"]["size"]]
        span = payload["range"]
        found = model.journals(
            e for e in covered if span["from_ts"] <= e.created_at <= span["to_ts"]
        )
        if "journal_id" in payload:
            found = [j for j in found if j["journal_id"] == payload["journal_id"]]
        stated = {currency: model.pair_of(pair) for currency, pair in payload["totals"].items()}
        if (payload["journal_count"], stated) != (len(found), model.by_currency(model.sums(found))):
            yield f"proof {proof['proof_id']} states {stated}"
        if closing := payload.get("trial_balance"):
            for_good = model.sums(model.journals(history.log, closing["as_of"]))
            totals = {total["currency"]: model.pair_of(total) for total in closing["totals"]}
            spelt = model.stated_sums(closing["accounts"]) if closing["accounts"] else for_good
            if (totals, spelt) != (model.by_currency(for_good), for_good):
                yield f"the closing balances through {closing['as_of']} have changed"


def exports_verify(history):
    archive = history.world.backend.archive
    for _, standing in exports.listed(history.books, Span()):
        export = standing.export
        if standing.status is Status.RUNNING:
            yield f"{export.export_id} is still running"
        if standing.status is not Status.COMPLETED:
            continue
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "signers.json").write_bytes(dumps(_signers(history)))
            for suffix, version in export.versions.items():
                content = archive.open(export.stem + suffix, version).read()
                (folder / f"export{suffix}").write_bytes(content)
            report = verify_file(folder / "export.jsonl.gz", signers=folder / "signers.json")
        history.world.tally["exports verified"] += 1
        yield from (f"{export.export_id}: {problem}" for problem in report.problems)


def jobs_end(history):
    yield from (f"{job.job_id} runs on" for job in jobs.listed(history.books, Status.RUNNING))
    failed = list(jobs.listed(history.books, Status.FAILED))
    history.world.tally["jobs that faults defeated"] += len(failed)
    for job in failed:
        if not any(excuse in job.failure.message for excuse in EXCUSES):
            yield f"{job.job_id} failed: {job.failure.message}"
    latest = {proof["proof_id"]: proof for proof in model.bodies(history.log, "proof")}
    unsigned = {id_ for id_, proof in latest.items() if not proof["signed"]}
    for proof_id in sorted(unsigned - {job.subject_id for job in failed}):
        yield f"proof {proof_id} is neither signed nor failed"


def _signers(history):
    return {"signers": [asdict(key) for key in history.world.ledger.signing.registry()]}
