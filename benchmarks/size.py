"""How export, proof, verify and restore grow with the log, in time and in peak memory.

Run `python -m benchmarks.size [SMALL LARGE]`; the sizes are numbers of events. Each piece of work
runs in a fresh process, whose peak resident memory includes the interpreter and its imports.
"""

import json
import multiprocessing
import resource
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import asdict
from functools import partial
from pathlib import Path

from counterfoil.audit.findings import Findings
from counterfoil.domain.instants import EARLIEST, LATEST
from counterfoil.domain.journals import Line
from counterfoil.local.backend import from_folder
from counterfoil.service import jobs, journals, proofs, proving, restoring, sealing, tenants
from counterfoil.service.changes import Call
from counterfoil.service.exports import archiving, requests
from counterfoil.service.exports.model import Scope
from counterfoil.service.lanes import Seat
from counterfoil.service.ledger import Ledger
from counterfoil.service.verification.books import verify_books
from counterfoil.verify import inputs, opening, verify_file

SIZES = (20_000, 200_000)
TENANT = "acme"
LANES = 4
EVENTS_PER_CUSTOMER = 5
"""Accounts grow with the log, so that nothing gets by with holding them all in memory."""
EVENTS_PER_CHECKPOINT = 1000


def ledger_in(folder: Path) -> Ledger:
    return Ledger(from_folder(folder / "data"))


def export_in(folder: Path) -> Path:
    return next((folder / "data" / "archive").rglob("*.jsonl.gz"))


def fill(folder: Path, size: int) -> None:
    ledger = ledger_in(folder)
    writers = [Ledger(ledger.backend, seat=partial(Seat, lane, lanes=1)) for lane in range(LANES)]
    tenants.ensure(ledger, Call(TENANT))
    for number in range(1, size):
        customer = f"asset:receivable:{number // EVENTS_PER_CUSTOMER}"
        lines = Line(customer, "debit", 1999, "USD"), Line("revenue:sales", "credit", 1999, "USD")
        sale = journals.Submitted(f"sale-{number}", lines, context={"order_id": f"order-{number}"})
        journals.post(writers[number % LANES], Call(TENANT), sale)
        if number % EVENTS_PER_CHECKPOINT == 0:
            sealing.seal(ledger, TENANT)
    sealing.seal(ledger, TENANT)
    registry = [asdict(key) for key in ledger.signing.registry()]
    (folder / "signers.json").write_text(json.dumps(registry))


def export(folder: Path) -> None:
    ledger = ledger_in(folder)
    export_id = requests.request(ledger, Call(TENANT), Scope(pii_included=True), None).export_id
    while jobs.advance(ledger, TENANT, archiving.JOB, export_id):
        pass
    assert requests.get(ledger.read(TENANT), export_id).export.is_complete


def proof(folder: Path) -> None:
    ledger = ledger_in(folder)
    asked = proofs.generate(ledger, Call(TENANT), proving.Range(EARLIEST, LATEST), None, {})
    while jobs.advance(ledger, TENANT, proving.JOB, asked.proof.proof_id):
        pass
    assert proofs.get(ledger, TENANT, asked.proof.proof_id).proof.signed


def verify_export(folder: Path) -> None:
    assert verify_file(export_in(folder), signers=folder / "signers.json").ok


def verify_data(folder: Path) -> None:
    assert verify_books(ledger_in(folder)).ok


def restore(folder: Path) -> None:
    signers = inputs.read(folder / "signers.json", inputs.signers_of)
    with opening.open_export(export_in(folder), signers, None, None) as opened:
        assert restoring.restore(ledger_in(folder / "restored"), opened, Findings()).report.ok


WORK = {
    "export": export,
    "proof": proof,
    "verify FILE": verify_export,
    "verify --data": verify_data,
    "restore": restore,
}


def measured(work, *arguments) -> tuple[float, float]:
    """Seconds, and this process's peak memory in MiB."""
    start = time.perf_counter()
    work(*arguments)
    seconds = time.perf_counter() - start
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return seconds, peak / (2**20 if sys.platform == "darwin" else 2**10)


def in_fresh_process(work, *arguments) -> tuple[float, float]:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(measured, work, *arguments).result()


def at_size(size: int) -> dict[str, tuple[float, float]]:
    with tempfile.TemporaryDirectory() as name:
        print(f"Writing and measuring {size:,} events", file=sys.stderr)
        in_fresh_process(fill, Path(name), size)
        return {label: in_fresh_process(work, Path(name)) for label, work in WORK.items()}


def main(small: int, large: int) -> None:
    before, after = at_size(small), at_size(large)
    print(f"| work | {small:,} events | {large:,} events | time ratio | memory ratio |")
    print("| --- | --- | --- | --- | --- |")
    for label in WORK:
        (t0, m0), (t1, m1) = before[label], after[label]
        figures = f"{t0:.1f} s, {m0:.0f} MiB | {t1:.1f} s, {m1:.0f} MiB"
        print(f"| {label} | {figures} | {t1 / t0:.1f} | {m1 / m0:.2f} |")


if __name__ == "__main__":
    main(*(map(int, sys.argv[1:]) if sys.argv[1:] else SIZES))
