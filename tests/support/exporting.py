"""Exports as an auditor gets them: files in a folder, beside the registry."""

import gzip
import json
import shutil
from dataclasses import dataclass
from pathlib import Path

from counterfoil.background import runner
from counterfoil.local.backend import from_folder
from counterfoil.service import jobs
from counterfoil.service.ledger import Ledger
from counterfoil.service.settings import Settings
from counterfoil.verify import verify_file
from tests.support.client import Client, in_process


@dataclass(frozen=True)
class Downloaded:
    folder: Path
    export_id: str

    @property
    def path(self):
        return self.folder / f"{self.export_id}.jsonl.gz"

    @property
    def manifest_path(self):
        return self.folder / f"{self.export_id}.manifest.json"

    @property
    def tar_path(self):
        return self.folder / f"{self.export_id}.files.tar"

    @property
    def signers_path(self):
        return self.folder / "signers.json"

    @property
    def manifest(self):
        return json.loads(self.manifest_path.read_bytes())["canonical_payload"]

    @property
    def events(self):
        return [json.loads(line) for line in gzip.decompress(self.path.read_bytes()).splitlines()]

    def rewrite(self, events):
        lines = (each if isinstance(each, str) else json.dumps(each) for each in events)
        self.path.write_bytes(gzip.compress("".join(f"{line}\n" for line in lines).encode()))

    def copy(self, folder):
        return Downloaded(shutil.copytree(self.folder, folder), self.export_id)

    def verify(self, **options):
        return verify_file(self.path, signers=self.signers_path, **options)

    def problems(self, **options):
        return [str(problem) for problem in self.verify(**options).problems]


def operator_in(folder, keys=None):
    """An operator of `acme` in a local data folder, which starts with a copy of `keys`."""
    if keys:
        shutil.copytree(keys, folder / "keys")
    ledger = Ledger(from_folder(folder), settings=Settings())
    return Client(in_process(ledger), ledger, role="operator")


def save(path, value):
    path.write_text(json.dumps(value))
    return path


def finish(api, export_id):
    """Run the export's job, and no other background work. A passing error fails it at once."""
    try:
        runner.run_job(api.ledger, api.tenant, f"export/{export_id}", seconds=float("inf"))
    except jobs.PASSING:
        runner.fail_job(api.ledger, api.tenant, f"export/{export_id}")


def download(api, export_id, folder):
    folder.mkdir(exist_ok=True)
    found = api.get(f"/exports/{export_id}").ok
    assert found["status"] == "completed", found
    export = Downloaded(folder, export_id)
    wanted = {"download": export.path, "manifest": export.manifest_path}
    for route, path in (
        wanted | ({"files": export.tar_path} if found["pii_included"] else {})
    ).items():
        answer = api.get(f"/exports/{export_id}/{route}")
        assert answer.status == 200, answer
        path.write_bytes(answer.content)
    save(export.signers_path, api.get("/audit/signers").ok)
    return export


def exported(api, folder, **body):
    export_id = api.post("/exports/audit", body).ok["export_id"]
    finish(api, export_id)
    return download(api, export_id, folder)
