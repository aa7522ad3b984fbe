"""The moves of an agent task: prove, verify, override and settle."""

from dataclasses import replace

from counterfoil.domain.contract_states import RULES, Move, WrongState
from counterfoil.domain.contracts import Contract, Submission
from counterfoil.domain.errors import Invalid, Refused
from counterfoil.domain.instants import Instant
from counterfoil.domain.policies import Policy, Proof, Review, Verdict


def policy_of(contract: Contract) -> Policy:
    if contract.terms.policy is None:
        raise Refused(
            f"contract {contract.contract_id} is not an agent task, so it takes no proof; "
            f"it is {contract.state}",
            code="NOT_AN_AGENT_TASK",
        )
    return contract.terms.policy


def verdict_of(contract: Contract) -> Verdict | None:
    return contract.submission.verdict if contract.submission else None


def standing_verdict(contract: Contract) -> Verdict:
    verdict = verdict_of(contract)
    if verdict is None:
        raise Refused(
            f"contract {contract.contract_id} is {contract.state}, but its latest proof has not "
            "been verified; verify it first",
            code="NOT_VERIFIED",
        )
    return verdict


def submit(contract: Contract, proof: Proof, now: Instant) -> Contract:
    """Take a proof in place of an earlier one, whose verdict goes with it."""
    policy_of(contract)
    after = contract.moved(Move.SUBMIT_PROOF)
    if (verdict := verdict_of(contract)) and verdict.review.approved:
        raise WrongState(
            f"contract {contract.contract_id} is {contract.state} and its proof is approved "
            f"({verdict.review}), so it takes no other; settle or dispute it"
        )
    return replace(after, submission=Submission(proof.proof_string, proof.sha256, now))


def to_verify(contract: Contract, payload_sha256: str | None) -> Submission:
    submission = _submission(contract, Move.VERIFY)
    if payload_sha256 not in (None, submission.sha256):
        raise Invalid(
            "payload is not the one that was submitted as proof; send that one, "
            "or submit this one first",
            code="PROOF_MISMATCH",
            field="payload",
        )
    return submission


def judged(contract: Contract, verdict: Verdict) -> Contract:
    return replace(
        contract, submission=replace(_submission(contract, Move.VERIFY), verdict=verdict)
    )


def override(contract: Contract, verdict: Verdict, proof_string: str | None) -> Contract:
    """A person's verdict replaces any earlier one. `proof_string` names the proof that they saw."""
    submission = _submission(contract, Move.OVERRIDE)
    if proof_string not in (None, submission.proof_string):
        raise Refused(
            f"the latest proof of contract {contract.contract_id} is {submission.proof_string}, "
            "not the one in proofString; review it first",
            code="PROOF_REPLACED",
        )
    standing_verdict(contract)
    return replace(contract, submission=replace(submission, verdict=verdict))


def settle(contract: Contract) -> Contract:
    _submission(contract, Move.SETTLE)
    review = standing_verdict(contract).review
    if not review.approved:
        raise Refused(
            f"contract {contract.contract_id} is {contract.state}, but its proof is {review}; only "
            f"{Review.AUTO_RELEASE_ELIGIBLE} or {Review.HITL_APPROVED} can be settled",
            code="NOT_APPROVED",
        )
    return replace(contract.moved(Move.SETTLE), released=contract.released + contract.remaining)


def awaits_a_person(contract: Contract) -> bool:
    verdict = verdict_of(contract)
    waiting = verdict is not None and verdict.review is Review.HITL_REQUIRED
    return waiting and contract.state in RULES[Move.OVERRIDE].sources


def _submission(contract: Contract, move: Move) -> Submission:
    policy_of(contract)
    contract.check(move)
    if contract.submission is None:
        raise TypeError(f"a contract that is {contract.state} has a submission")
    return contract.submission
