"""Asking for an export, and reading how it stands."""

import re
from collections.abc import Iterator
from dataclasses import asdict, dataclass

from counterfoil.audit.manifests import EVENTS_SUFFIX, FILES_SUFFIX, MANIFEST_SUFFIX
from counterfoil.domain.errors import NotFound, Refused, SigningFailure
from counterfoil.service import jobs
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.exports.model import (
    BY_REQUEST,
    EXPORTS,
    JOB_NAME,
    Export,
    ExportError,
    Scope,
)
from counterfoil.service.exports.packing import State
from counterfoil.service.jobs import Failure, Status
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import Span

MAX_NAME_LENGTH = 100

_NAME = re.compile(rf"[A-Za-z0-9][A-Za-z0-9_.-]{{0,{MAX_NAME_LENGTH - 1}}}")
"""What can be a part of a file's name on both back ends."""
CONTENT_TYPES = {
    EVENTS_SUFFIX: "application/gzip",
    MANIFEST_SUFFIX: "application/json",
    FILES_SUFFIX: "application/x-tar",
}


@dataclass(frozen=True, slots=True)
class Accepted:
    export_id: str
    address: str


@dataclass(frozen=True, slots=True)
class Standing:
    export: Export
    failure: Failure | None

    @property
    def status(self) -> Status:
        if self.export.is_complete:
            return Status.COMPLETED
        return Status.FAILED if self.failure else Status.RUNNING


def request(ledger: Ledger, call: Call, scope: Scope, request_id: str | None) -> Accepted:
    """A `request_id` that can be a file's name becomes the export's id."""
    named = request_id if request_id and _NAME.fullmatch(request_id) else None
    export_id = named or ledger.clock.new_id("exp")
    env = re.sub(r"[^A-Za-z0-9_-]", "_", ledger.settings.env)[:MAX_NAME_LENGTH]

    def decide(books: Books) -> Change[Accepted]:
        if books.find(EXPORTS, export_id):
            raise Refused(f"there is an export {export_id} already; send another request_id")
        stem = f"{env}/{books.now.partition('T')[0]}/{books.tenant}/{export_id}"
        export = Export(export_id, scope, books.now, env, stem)
        return Change(
            "export.request",
            save=[EXPORTS(export), jobs.new(books, JOB_NAME, export_id, State(), actor=call.actor)],
            facts={"export_id": export_id, **asdict(scope)},
            result=Accepted(export_id, address(ledger, export)),
        )

    accepted = ledger.commit(call.claim("export request_id", request_id), Accepted, decide)
    jobs.start(ledger, call.tenant, JOB_NAME, accepted.export_id)
    return accepted


def get(books: Books, export_id: str) -> Standing:
    return _standing(books, books.get(EXPORTS, export_id))


def listed(books: Books, span: Span) -> Iterator[tuple[str, Standing]]:
    for place, export in books.listed(EXPORTS, BY_REQUEST, span):
        yield place, _standing(books, export)


def address(ledger: Ledger, export: Export) -> str:
    return ledger.backend.archive.address(export.stem + EVENTS_SUFFIX)


def link(ledger: Ledger, standing: Standing, suffix: str) -> str:
    """A short-lived address of the very version that was read back."""
    export = standing.export
    if standing.failure:
        raise ExportError(f"export {export.export_id} failed: {standing.failure.message}")
    if not export.is_complete:
        raise Refused(
            f"export {export.export_id} is still running; ask again when its status is completed",
            code="EXPORT_RUNNING",
        )
    if suffix not in export.versions:
        raise NotFound(f"export {export.export_id} has no personal data, and so no files")
    return ledger.backend.archive.link(
        export.stem + suffix,
        export.versions[suffix],
        filename=export.export_id + suffix,
        content_type=CONTENT_TYPES[suffix],
    )


def _standing(books: Books, export: Export) -> Standing:
    job = None if export.is_complete else jobs.find(books, JOB_NAME, export.export_id)
    if job is None or job.status is not Status.FAILED or job.failure is None:
        return Standing(export, None)
    code = SigningFailure.code if job.failure.code == SigningFailure.code else ExportError.code
    return Standing(export, Failure(code, job.failure.message))
