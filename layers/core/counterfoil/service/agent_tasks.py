"""Agent tasks: contracts that a policy releases once it accepts a proof."""

from dataclasses import dataclass

from counterfoil.domain import agent_tasks, policies
from counterfoil.domain.contract_states import Move
from counterfoil.domain.contracts import Contract, Terms
from counterfoil.domain.errors import NotFound
from counterfoil.domain.policies import Proof, Schemas, Verdict
from counterfoil.service import contracts
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.contracts import Outcome
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger


@dataclass(frozen=True, slots=True)
class Evidence:
    """A task's latest proof. It is kept apart, so that later moves do not copy its payload."""

    contract_id: str
    proof: Proof


EVIDENCE = Kind("contract_proof", Evidence, id=lambda evidence: evidence.contract_id)


def create(ledger: Ledger, call: Call, terms: Terms, schemas: Schemas) -> Outcome:
    if terms.policy:
        policies.check(terms.policy, schemas)

    def decide(books: Books) -> Change[Outcome]:
        return contracts.creation(books, call, contracts.new_contract_id(books, "AGENT"), terms)

    return ledger.commit(call, Outcome, decide)


def submit(ledger: Ledger, call: Call, name: str, proof: Proof) -> Outcome:
    def decide(books: Books) -> Change[Outcome]:
        before = contracts.get(books, name)
        after = agent_tasks.submit(before, proof, books.now)
        # Read so that the earlier proof, if there is one, is replaced.
        books.origin(EVIDENCE, before.contract_id)
        evidence = EVIDENCE(Evidence(before.contract_id, proof))
        return contracts.change(books, call, Move.SUBMIT_PROOF, before, after, also=[evidence])

    return ledger.commit(call, Outcome, decide)


def verify(
    ledger: Ledger, call: Call, name: str, payload_sha256: str | None, schemas: Schemas
) -> Outcome:
    """Have the policy judge the latest proof. A proof is judged once, so a verdict stands."""
    verdicts: dict[str, Verdict] = {}

    def judge(contract: Contract, books: Books) -> Contract:
        if agent_tasks.to_verify(contract, payload_sha256).verdict:
            return contract
        proof = latest_proof(books, contract)
        # A schema may take seconds, which another attempt at the commit need not spend again.
        if proof.proof_string not in verdicts:
            policy = agent_tasks.policy_of(contract)
            verdicts[proof.proof_string] = policies.judge(policy, proof, schemas)
        return agent_tasks.judged(contract, verdicts[proof.proof_string])

    return contracts.move(ledger, call, name, Move.VERIFY, judge)


def latest_proof(books: Books, contract: Contract) -> Proof:
    evidence = books.find(EVIDENCE, contract.contract_id)
    if evidence is None:
        raise NotFound(f"no proof has been submitted for contract {contract.contract_id}")
    return evidence.proof
