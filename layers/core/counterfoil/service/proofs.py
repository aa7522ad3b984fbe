"""Range proofs: asking for one, and reading it. `proving` holds the job that makes it."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from itertools import islice

from counterfoil.domain import instants
from counterfoil.domain.errors import NotFound
from counterfoil.domain.values import JsonObject
from counterfoil.service import jobs, journals, proving, sealed, sealing
from counterfoil.service.books import Books
from counterfoil.service.changes import SYSTEM_ACTOR, Call, Change, Unchanged
from counterfoil.service.jobs import Failure, Job, Status
from counterfoil.service.kinds import Draft
from counterfoil.service.ledger import Ledger
from counterfoil.service.proving import BY_REQUEST, JOB, PROOFS, Progress, Proof, Range, Subject
from counterfoil.service.records import Span

MAX_COUNTED = 1000
"""The health summary counts no more pending or failed proofs than this."""


@dataclass(frozen=True, slots=True)
class Standing:
    """A proof, and how far its job has come."""

    proof: Proof
    failure: Failure | None = None


@dataclass(frozen=True, slots=True)
class Health:
    pending: list[Job]
    failed: list[Job]
    last: Proof | None
    """Of the completed proofs, the one that was asked for last."""


def generate(
    ledger: Ledger, call: Call, scope: Range | Subject, request_id: str | None, caller: JsonObject
) -> Standing:
    """Ask for a proof. A small one is complete by the time this returns."""
    proof_id = new_id(ledger)

    def decide(books: Books) -> Change[str]:
        if isinstance(scope, Subject) and scope.invoice_id is None:
            journals.get(books, scope.journal_ids[0])
        proof = Proof(proof_id, scope, books.now, request_id, caller)
        return _requested(books, proof, call.actor, inline=True)

    # One request of the caller's may lead to a proof, an export and a reconciliation.
    call.claim("request_id", request_id and f"{request_id} for a proof")
    first_id = ledger.commit(call, str, decide)
    finish(ledger, call.tenant, first_id)
    return get(ledger, call.tenant, first_id)


def generate_daily(ledger: Ledger, tenant: str, day: date) -> None:
    """Ask for the proof of one day in UTC, if anything was posted on it."""
    proof_id = f"daily-{day}"
    scope = Range(instants.parse(str(day)), instants.parse(str(day), closing=True))

    def decide(books: Books) -> Change[str] | Unchanged[str]:
        if books.find(PROOFS, proof_id):
            return Unchanged(proof_id)
        return _requested(books, Proof(proof_id, scope, books.now), SYSTEM_ACTOR, inline=False)

    if _has_postings(ledger, tenant, scope):
        ledger.commit(Call(tenant), str, decide)
        jobs.start(ledger, tenant, JOB.name, proof_id)


def new_id(ledger: Ledger) -> str:
    return ledger.clock.new_id("prf")


def drafts(
    books: Books, proof: Proof, *, actor: str = SYSTEM_ACTOR, inline: bool = False
) -> list[Draft]:
    """A proof and its job, for the `Change.save` of any use case."""
    job = jobs.new(books, proof.job, proof.proof_id, Progress(), actor=actor, inline=inline)
    return [PROOFS(proof), job]


def for_journal(
    books: Books, proof_id: str, journal_id: str, *, actor: str = SYSTEM_ACTOR
) -> list[Draft]:
    """`drafts`, for a journal that the same commit may be posting. Call `finish` afterwards."""
    proof = Proof(proof_id, Subject((journal_id,)), books.now)
    return drafts(books, proof, actor=actor, inline=True)


def finish(ledger: Ledger, tenant: str, proof_id: str) -> None:
    """Complete a small proof here, or else leave it to the background."""
    jobs.finish(ledger, tenant, JOB, proof_id)


def get(ledger: Ledger, tenant: str, proof_id: str) -> Standing:
    proof = ledger.read(tenant).find(PROOFS, proof_id)
    if proof is None:
        raise NotFound(f"there is no proof {proof_id}", code="PROOF_NOT_FOUND", id=proof_id)
    return _standing(ledger, tenant, proof)


def listed(ledger: Ledger, tenant: str, span: Span) -> Iterator[tuple[str, Standing]]:
    """The proofs that were asked for in the span, oldest first, with their places."""
    for place, proof in ledger.read(tenant).listed(PROOFS, BY_REQUEST, span):
        yield place, _standing(ledger, tenant, proof)


def health(books: Books) -> Health:
    pending, failed = (
        list(islice(jobs.listed(books, status, JOB.name), MAX_COUNTED))
        for status in (Status.RUNNING, Status.FAILED)
    )
    newest = books.listed(PROOFS, BY_REQUEST, Span(descending=True))
    return Health(pending, failed, next((proof for _, proof in newest if proof.signed), None))


def _requested(books: Books, proof: Proof, actor: str, *, inline: bool) -> Change[str]:
    return Change(
        "proof.request",
        save=drafts(books, proof, actor=actor, inline=inline),
        facts={"proof_id": proof.proof_id, **proving.scope_of(proof)},
        result=proof.proof_id,
    )


def _standing(ledger: Ledger, tenant: str, proof: Proof) -> Standing:
    def job_or_new(books: Books) -> Job | None:
        job = jobs.find(books, proof.job, proof.proof_id)
        if job is None:
            books.keep(jobs.new(books, proof.job, proof.proof_id, Progress()))
        return job

    if proof.signed:
        return Standing(proof)
    # A restore brings an unfinished proof without its job, which is made anew when it is missed.
    job = ledger.tidy(tenant, job_or_new)
    return Standing(proof, job.failure if job and job.status is Status.FAILED else None)


def _has_postings(ledger: Ledger, tenant: str, scope: Range) -> bool:
    cut, books = sealing.seal(ledger, tenant), ledger.read(tenant)
    return any(
        event.data["journals"]
        for lane in cut.lengths
        for event in sealed.along(
            books, lane, sealed.stretch(books, cut, lane, scope.from_ts, scope.to_ts)
        )
    )
