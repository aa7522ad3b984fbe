"""An export's manifest: what it says, and checking it without the export."""

from collections.abc import Sequence
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationError

from counterfoil.audit import documents, merkle
from counterfoil.audit.events import MAX_LANES, Position
from counterfoil.audit.findings import Findings, Unverifiable
from counterfoil.audit.signers import PublicKey
from counterfoil.domain.values import JsonObject, parse_tenant_id

EVENTS_SUFFIX = ".jsonl.gz"
MANIFEST_SUFFIX = ".manifest.json"
FILES_SUFFIX = ".files.tar"

METADATA = ("service", "env", "pii_included", "pii_policy_version", "ts")
"""The fields that the archive also keeps as each file's metadata."""
REPEATED = ("export_id", "from_ts", "to_ts", *METADATA)
"""The payload's fields that a published manifest repeats outside it."""

_Hash = Annotated[str, Field(pattern=r"^[0-9a-f]{64}$")]
_Count = Annotated[int, Field(ge=0)]


class _Part(BaseModel):
    model_config = ConfigDict(strict=True, frozen=True, defer_build=True)


class End(_Part):
    seq: _Count
    index: _Count
    hash: _Hash


class Lane(_Part):
    lane: Annotated[int, Field(ge=0, lt=MAX_LANES)]
    first: End
    last: End
    path: list[_Hash]
    """Ties the last event to the checkpoint."""


class Files(_Part):
    sha256: _Hash
    size_bytes: _Count
    missing_count: _Count
    """How often an event names a file that the books no longer had."""


class Manifest(_Part):
    v: Literal[1] = 1
    service: str
    env: str
    tenant: Annotated[str, AfterValidator(parse_tenant_id)]
    export_id: str
    from_ts: str | None
    to_ts: str | None
    ts: str
    pii_included: bool
    pii_policy_version: str
    event_count: _Count
    sha256: _Hash
    size_bytes: _Count
    lanes: Annotated[list[Lane], Field(max_length=MAX_LANES)]
    checkpoint: JsonObject
    files: Files | None

    @property
    def is_full(self) -> bool:
        """Whether the export holds every event that its checkpoint covers."""
        return self.event_count == self.checkpoint.get("size")


def read(published: object) -> Manifest:
    """What a published manifest says, whether or not that is true."""
    payload = documents.signed_of(published, "manifest").canonical_payload
    try:
        return Manifest.model_validate(payload)
    except ValidationError as error:
        first = error.errors()[0]
        if first["loc"] == ("v",):
            raise Unverifiable("the manifest has a newer format; upgrade Counterfoil") from None
        field = ".".join(map(str, first["loc"]))
        raise Unverifiable(f"this is not a manifest: {field}: {first['msg'].lower()}") from None


def check(findings: Findings, published: JsonObject, signers: Sequence[PublicKey]) -> None:
    """Check the signature, the checkpoint, and that each lane's last event is in the tree."""
    manifest = read(published)
    documents.check_signed(findings, "manifest", published, signers, required=())
    if manifest.event_count != sum(lane.last.seq - lane.first.seq + 1 for lane in manifest.lanes):
        findings.problem("manifest", "its lanes do not add up to its event count")
    checkpoint = documents.check_checkpoint(findings, manifest.checkpoint, signers)
    if checkpoint is None:
        return
    root = bytes.fromhex(checkpoint.root)
    for lane in manifest.lanes:
        leaf = merkle.leaf_hash(bytes.fromhex(lane.last.hash))
        path = [bytes.fromhex(node) for node in lane.path]
        if not merkle.includes(root, checkpoint.size, lane.last.index, leaf, path):
            place = Position(lane.lane, lane.last.seq)
            findings.problem(place, "the manifest's path does not tie it to the checkpoint")
