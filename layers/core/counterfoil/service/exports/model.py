"""An export's record, and the names of its files."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from counterfoil.audit.signed import Signed
from counterfoil.domain.errors import LedgerError
from counterfoil.domain.instants import Instant
from counterfoil.service.kinds import Kind

JOB_NAME = "export"


class ExportError(LedgerError):
    code = "AUDIT_EXPORT_ERROR"


@dataclass(frozen=True, slots=True)
class Scope:
    from_ts: Instant | None = None
    to_ts: Instant | None = None
    pii_included: bool = False


@dataclass(frozen=True, slots=True)
class Export:
    export_id: str
    scope: Scope
    requested_at: Instant
    env: str
    stem: str
    """Each file's name in the archive is this and a suffix."""
    manifest: Signed | None = None
    versions: Mapping[str, str] = field(default_factory=dict)
    """The archive's version of each file, by suffix. Set once all have been read back."""

    @property
    def is_complete(self) -> bool:
        return bool(self.versions)


BY_REQUEST = "exports"

# It points into this back end's archive, which a restore does not bring along.
EXPORTS = Kind(
    "export",
    Export,
    id=lambda export: export.export_id,
    listings=lambda export: {BY_REQUEST: export.requested_at},
    logged=False,
)
