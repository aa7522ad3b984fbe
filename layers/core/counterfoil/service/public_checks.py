"""Verification for someone without a key: of a contract's history, or of one invoice's event.

Nothing is taken on trust from an earlier call. A report names no amount, party or tenant, so a
fault is told in fixed words and never in the verifier's, which quote the books.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass

from counterfoil.audit import chains, merkle
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.events import Event, Position
from counterfoil.audit.findings import MALFORMED, Findings
from counterfoil.domain.contract_states import State
from counterfoil.domain.contract_steps import MAX_STEPS
from counterfoil.domain.errors import Damaged, NotFound
from counterfoil.domain.instants import Instant
from counterfoil.service import contracts, effects, leaf_indexes, pdfs, receipts, sealed, sealing
from counterfoil.service.chunks import chunks
from counterfoil.service.contracts import CONTRACTS, OWNERS, STEPS
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import SYSTEM, Document

EVENTS_AT_A_TIME = 16
"""An event may hold a megabyte of proof."""
LONGEST_HISTORY = MAX_STEPS + 2
"""A dispute and its arbitration may follow the last ordinary step."""


@dataclass(frozen=True, slots=True)
class Checked:
    """One event, with what an outsider needs to check its signature and its place in the tree."""

    event_type: str
    created_at: Instant
    hash: str
    signature: str
    signer_kid: str
    index: int | None
    path: tuple[str, ...]
    problems: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Report:
    checkpoint: Checkpoint | None
    events: tuple[Checked, ...]
    problems: tuple[str, ...]
    """Those that are not of one of `events`."""
    files: tuple[str, ...]
    """The SHA-256 of the PDFs that carry the hash of one of `events`."""
    state: State | None = None

    @property
    def verified(self) -> bool:
        flawless = not self.problems and not any(event.problems for event in self.events)
        return flawless and bool(self.events)


@dataclass(frozen=True, slots=True)
class _Claim:
    """That an event stands at a position, and wrote these documents as they are stored."""

    position: Position
    documents: Sequence[Document] = ()
    hash: str | None = None


def of_contract(ledger: Ledger, contract_id: str) -> Report:
    owner = ledger.read(SYSTEM).find(OWNERS, contract_id)
    if owner is None:
        raise NotFound(f"there is no contract {contract_id}", id=contract_id)
    books = ledger.read(owner.tenant)
    state = books.get(CONTRACTS, contract_id).state
    (contract,) = books.documents([CONTRACTS.key(owner.tenant, contract_id)])
    numbers = range(1, min(contract.version, LONGEST_HISTORY) + 1)
    steps = books.documents(
        [STEPS.key(owner.tenant, contracts.step_id(contract_id, number)) for number in numbers]
    )
    claims = [
        _Claim(step.origin.position, [step, contract] if step is steps[-1] else [step])
        for step in steps
        if step.origin
    ]
    gaps = [] if len(claims) == contract.version else ["a step of the history is missing"]
    return _Examination(ledger, owner.tenant, claims, gaps).report(state)


def of_audit_hash(ledger: Ledger, audit_hash: str) -> Report:
    citation = pdfs.cited(ledger, audit_hash)
    if citation is None:
        raise NotFound(f"no invoice carries the audit hash {audit_hash}", id=audit_hash)
    claim = _Claim(citation.position, hash=audit_hash)
    return _Examination(ledger, citation.tenant, [claim], []).report(None)


class _Examination:
    def __init__(
        self, ledger: Ledger, tenant: str, claims: Sequence[_Claim], problems: list[str]
    ) -> None:
        self._ledger = ledger
        self._tenant = tenant
        self._claims = claims
        self._problems = problems
        self._checkpoint = self._seal()
        # Both are read after sealing, which may write tiles and register a key.
        self._books = ledger.read(tenant)
        self._keys = {key.signer_kid: key for key in ledger.signing.registry()}

    def report(self, state: State | None) -> Report:
        if self._checkpoint and not self._is_signed(self._checkpoint):
            self._problems.append("the checkpoint is not signed by a key in the registry")
        events = tuple(self._events())
        cited = self._books.find_many(pdfs.CITATIONS, [event.hash for event in events])
        files = tuple(sha256 for citation in cited.values() for sha256 in citation.files)
        return Report(self._checkpoint, events, tuple(dict.fromkeys(self._problems)), files, state)

    def _seal(self) -> Checkpoint | None:
        """Only if need be, so that a stranger's calls cannot keep the signer busy."""
        cut = sealed.latest(self._ledger.read(self._tenant))
        if cut and all(cut.covers(claim.position) for claim in self._claims):
            return cut.checkpoint
        try:
            return sealing.seal(self._ledger, self._tenant).checkpoint
        except Damaged:
            self._problems.append("the log is damaged, so its latest events cannot be sealed")
        return cut.checkpoint if cut else None

    def _is_signed(self, checkpoint: Checkpoint) -> bool:
        try:
            return bool(Checkpoint.from_json(checkpoint.to_json()).signer(self._keys.values()))
        except ValueError:
            return False

    def _events(self) -> Iterator[Checked]:
        for some in chunks(self._claims, EVENTS_AT_A_TIME):
            found = self._books.store.events_at(self._tenant, [claim.position for claim in some])
            for claim in some:
                event = found.get(claim.position)
                if event and chains.is_well_formed(event):
                    yield self._checked(claim, event)
                else:
                    self._problems.append("an event of the history is missing or unreadable")

    def _checked(self, claim: _Claim, event: Event) -> Checked:
        findings = Findings()
        checks = chains.EventChecks(findings, self._keys.get, self._tenant, private=True)
        checks.check(claim.position, event, intact=chains.is_intact(event))
        index, path = self._proof(claim.position)
        problems = {
            "its content does not match its hash and signature": findings.count > 0,
            "it is not in the checkpoint's tree": not self._includes(event, index, path),
            "the stored record is not what this event wrote": not _bears_out(event, claim),
        }
        return Checked(
            event.event_type,
            event.created_at,
            event.hash,
            event.signature,
            event.signer_kid,
            index,
            path,
            tuple(problem for problem, found in problems.items() if found),
        )

    def _proof(self, position: Position) -> tuple[int | None, tuple[str, ...]]:
        size = self._checkpoint.size if self._checkpoint else 0
        with suppress(Damaged):
            index = leaf_indexes.of(self._books, position)
            if index < size:
                return index, tuple(receipts.inclusion_path(self._books, index, size))
        return None, ()

    def _includes(self, event: Event, index: int | None, path: Sequence[str]) -> bool:
        if self._checkpoint is None or index is None:
            return False
        root, leaf = bytes.fromhex(self._checkpoint.root), bytes.fromhex(event.hash)
        nodes = [bytes.fromhex(node) for node in path]
        return merkle.includes(root, self._checkpoint.size, index, merkle.leaf_hash(leaf), nodes)


def _bears_out(event: Event, claim: _Claim) -> bool:
    try:
        written = effects.saved_documents(event)
    except MALFORMED:
        return False
    same = event.position == claim.position and claim.hash in (None, event.hash)
    return same and all(document in written for document in claim.documents)
