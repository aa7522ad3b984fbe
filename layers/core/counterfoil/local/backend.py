"""The local back end: everything in one data folder."""

from pathlib import Path

from counterfoil.local import disk
from counterfoil.local.folders import FolderArchive, FolderBlobs, FolderSecrets
from counterfoil.local.signer import FileSigner
from counterfoil.local.store import SqliteStore
from counterfoil.service.ports import Backend

DATABASE = "ledger.db"


class PolledJobs:
    def start(self, tenant: str, job_id: str) -> None:
        """The server's background process watches the committed jobs, so it needs no call."""


def from_folder(folder: Path) -> Backend:
    """Open a data folder, creating whatever it lacks."""
    folder = folder.resolve()
    with disk.reporting_failures():
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "archive").mkdir(mode=0o700, exist_ok=True)
        store = SqliteStore(folder / DATABASE)
    return Backend(
        store=store,
        signer=FileSigner(folder / "keys"),
        blobs=FolderBlobs(folder / "blobs"),
        archive=FolderArchive(folder / "archive"),
        secrets=FolderSecrets(folder / "secrets"),
        jobs=PolledJobs(),
    )
