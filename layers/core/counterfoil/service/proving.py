"""The job that makes a range proof: fix a checkpoint, add up the journals below it, and sign."""

from collections import Counter
from collections.abc import Collection
from dataclasses import asdict, dataclass, field, replace
from types import NoneType

from counterfoil.audit import merkle
from counterfoil.audit.events import Event
from counterfoil.audit.signed import Signed
from counterfoil.domain.errors import SigningFailure
from counterfoil.domain.instants import Instant
from counterfoil.domain.values import JsonObject
from counterfoil.service import journals, sealed, sealing
from counterfoil.service.books import Books
from counterfoil.service.changes import Change, Unchanged
from counterfoil.service.jobs import Failure, JobKind, More, Stage, Work
from counterfoil.service.kinds import Kind
from counterfoil.service.sealed import Cut
from counterfoil.service.tiles import damaged

PROOF_VERSION = 1
REPEATED = ("proof_id", "range", "ts")
"""The payload's fields that a published proof repeats outside it."""

PAGE = 2000
"""The work of one step, counted in events and journals."""
LANE_COST = 50
"""What finding a range's ends in one lane counts for."""


@dataclass(frozen=True, slots=True)
class Range:
    """Posting times, both ends included."""

    from_ts: Instant
    to_ts: Instant


@dataclass(frozen=True, slots=True)
class Subject:
    """Named journals: one, or those of an invoice."""

    journal_ids: tuple[str, ...]
    invoice_id: str | None = None


@dataclass(frozen=True, slots=True)
class Proof:
    proof_id: str
    scope: Range | Subject
    requested_at: Instant
    request_id: str | None = None
    caller: JsonObject = field(default_factory=dict)
    job: str = "proof"
    """The kind of job that makes it. Every such kind's name starts with `proof`."""
    signed: Signed | None = None


BY_REQUEST = "proofs"
PROOFS = Kind(
    "proof", Proof, id=lambda p: p.proof_id, listings=lambda p: {BY_REQUEST: p.requested_at}
)


@dataclass(frozen=True, slots=True)
class Tally:
    """What some events add up to."""

    event_count: int = 0
    peaks: tuple[str, ...] = ()
    """Of the tree over their hashes."""
    journal_count: int = 0
    debits: dict[str, int] = field(default_factory=dict)
    credits: dict[str, int] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Progress:
    cut: Cut | None = None
    ts: Instant | None = None
    lanes: tuple[int, ...] = ()
    """Those that are yet to be read."""
    unread: tuple[int, int] | None = None
    """The `seq` at which reading goes on in the first of them, and the one at which it stops."""
    tally: Tally = field(default_factory=Tally)
    extra: JsonObject = field(default_factory=dict)
    """Further fields for the `canonical_payload`."""
    files: tuple[str, ...] = ()
    """The hashes of stored files that those fields name."""
    place: JsonObject = field(default_factory=dict)
    """Where a stage that another kind of job adds keeps its own place."""

    @property
    def fixed(self) -> Cut:
        """The proof's checkpoint, for any stage after the first."""
        if self.cut is None:
            raise RuntimeError("a proof's first stage must fix its checkpoint")
        return self.cut


def scope_of(proof: Proof) -> JsonObject:
    """What was asked for, in the words of the request."""
    if isinstance(proof.scope, Range):
        return {"range": asdict(proof.scope)}
    if proof.scope.invoice_id is not None:
        return {"invoice_id": proof.scope.invoice_id}
    return {"journal_id": proof.scope.journal_ids[0]}


def record_failure(work: Work, failure: Failure) -> None:
    facts = {"proof_id": work.subject_id, "code": failure.code}
    call = work.call().claim("failed proof_id", work.subject_id)
    work.ledger.commit(call, NoneType, lambda _: Change("proof.fail", facts=facts, result=None))


def _seal(work: Work, progress: Progress) -> Progress:
    cut = sealing.seal(work.ledger, work.tenant)
    return replace(progress, cut=cut, ts=work.ledger.clock.now(), lanes=tuple(cut.lengths))


def _add_up(work: Work, progress: Progress) -> Progress | More[Progress]:
    books = work.books
    proof = books.get(PROOFS, work.subject_id)
    if isinstance(proof.scope, Subject):
        return _add_up_subject(books, proof.scope, progress)

    scope, adding = proof.scope, _Adding(progress.tally)
    lanes, seqs = list(progress.lanes), range(*progress.unread) if progress.unread else None
    effort = 0
    while lanes and effort < PAGE:
        if seqs is None:
            seqs = sealed.stretch(books, progress.fixed, lanes[0], scope.from_ts, scope.to_ts)
            effort += LANE_COST
        for event in sealed.along(books, lanes[0], seqs):
            effort += max(adding.add(event), 1)
            seqs = seqs[1:]
            if effort >= PAGE:
                break
        if not seqs:
            lanes, seqs = lanes[1:], None
    unread = (seqs.start, seqs.stop) if seqs else None
    progress = replace(progress, lanes=tuple(lanes), unread=unread, tally=adding.tally)
    return More(progress) if lanes else progress


def _add_up_subject(books: Books, subject: Subject, progress: Progress) -> Progress:
    wanted = set(subject.journal_ids)
    found = journals.find_many(books, subject.journal_ids)
    if missing := wanted - found.keys():
        raise damaged(f"journal {min(missing)} is missing")
    events = {posted.event.position: posted.event for posted in found.values()}
    adding = _Adding(Tally())
    for position in sorted(events):
        adding.add(events[position], only=wanted)

    times = [event.created_at for event in events.values()]
    named = [
        {"journal_id": id_, **posted.event.position._asdict(), "event_hash": posted.event.hash}
        for id_, posted in sorted(found.items(), key=lambda pair: (pair[1].event.position, pair[0]))
    ]
    extra = {"range": asdict(Range(min(times), max(times))), "journals": named}
    return replace(progress, lanes=(), tally=adding.tally, extra=progress.extra | extra)


def _sign(work: Work, progress: Progress) -> Progress:
    proof = work.books.get(PROOFS, work.subject_id)
    if proof.signed:
        return progress
    try:
        signed = Signed.of(_payload(work.tenant, proof, progress), work.ledger.signing.sign_hash)
    except SigningFailure:
        work.ledger.meter("SigningFailures", 1)
        raise

    def decide(books: Books) -> Change[None] | Unchanged[None]:
        if books.get(PROOFS, proof.proof_id).signed:
            return Unchanged(None)
        return Change(
            "proof.complete",
            save=[PROOFS(replace(proof, signed=signed))],
            facts={"proof_id": proof.proof_id, "hash": signed.hash},
            files=progress.files,
            result=None,
        )

    work.ledger.commit(work.call(), NoneType, decide)
    return progress


def _payload(tenant: str, proof: Proof, progress: Progress) -> JsonObject:
    tally = progress.tally
    return {
        "v": PROOF_VERSION,
        "proof_id": proof.proof_id,
        "ts": progress.ts,
        "tenant": tenant,
        **scope_of(proof),
        "journal_count": tally.journal_count,
        "event_count": tally.event_count,
        "totals": {
            currency: {"debits_cents": debits, "credits_cents": tally.credits[currency]}
            for currency, debits in sorted(tally.debits.items())
        },
        "events_root": merkle.joined([bytes.fromhex(peak) for peak in tally.peaks]).hex(),
        "checkpoint": progress.fixed.checkpoint.to_json(),
        **progress.extra,
    }


class _Adding:
    def __init__(self, tally: Tally) -> None:
        self._tree = merkle.Frontier(tally.event_count, [bytes.fromhex(p) for p in tally.peaks])
        self._journal_count = tally.journal_count
        self._sides = {"debit": Counter(tally.debits), "credit": Counter(tally.credits)}

    def add(self, event: Event, only: Collection[str] | None = None) -> int:
        """Count the event's journals, or `only` those of these ids, and say how many they were."""
        held = [j for j in event.data["journals"] if only is None or j["journal_id"] in only]
        if held:
            self._tree.add(merkle.leaf_hash(bytes.fromhex(event.hash)))
        for journal in held:
            for line in journal["entries"]:
                self._sides[line["side"]][line["currency"]] += int(line["amount_cents"])
        self._journal_count += len(held)
        return len(held)

    @property
    def tally(self) -> Tally:
        peaks = tuple(peak.hex() for peak in self._tree.peaks)
        debits, credits = dict(self._sides["debit"]), dict(self._sides["credit"])
        return Tally(self._tree.size, peaks, self._journal_count, debits, credits)


GATHERING: dict[str, Stage[Progress]] = {"seal": _seal, "add up": _add_up}
SIGNING: dict[str, Stage[Progress]] = {"sign": _sign}
"""A proof that says more has a job of its own, with further stages between these two groups."""

JOB = JobKind("proof", Progress, GATHERING | SIGNING, on_failure=record_failure)
