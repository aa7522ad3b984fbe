"""Making, finding and moving escrow contracts."""

import string
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from counterfoil.domain import agent_tasks, contract_steps, contracts
from counterfoil.domain.contract_states import Move, State
from counterfoil.domain.contract_steps import Flow, Remarks, Step
from counterfoil.domain.contracts import Contract, Milestone, Terms
from counterfoil.domain.errors import NotFound
from counterfoil.domain.journals import Journal
from counterfoil.domain.money import Money
from counterfoil.domain.values import JsonObject
from counterfoil.service.books import EVERYTHING, Books
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.kinds import Draft, Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import SEPARATOR, Span

Rule: TypeAlias = Callable[[Contract, Books], Contract]
"""Gives a contract as it is after a move, or refuses the move."""

_ID_ALPHABET = string.ascii_uppercase + string.digits
_ALL, _BY_STATE, _REVIEWS = "contracts", "contracts_by_state", "reviews"
_NO_REMARKS = Remarks()


@dataclass(frozen=True, slots=True)
class Owner:
    """Claims a contract id among all tenants, and leads the public verifier to its books."""

    contract_id: str
    tenant: str


@dataclass(frozen=True, slots=True)
class Alias:
    """Another name of a contract: its `id`, or its checkout session's."""

    name: str
    contract_id: str


@dataclass(frozen=True, slots=True)
class Outcome:
    contract: Contract
    step: Step


def _listings(contract: Contract) -> dict[str, str]:
    listings = {
        _ALL: str(contract.created_at),
        _BY_STATE: f"{contract.state}{SEPARATOR}{contract.created_at}",
    }
    if contract.submission and agent_tasks.awaits_a_person(contract):
        listings[_REVIEWS] = contract.submission.at
    return listings


def step_id(contract_id: str, number: int) -> str:
    return f"{contract_id}/{number}"


CONTRACTS = Kind("contract", Contract, id=lambda c: c.contract_id, listings=_listings)
STEPS = Kind("contract_step", Step, id=lambda step: step_id(step.contract_id, step.number))
OWNERS = Kind("contract_owner", Owner, id=lambda owner: owner.contract_id, shared=True)
ALIASES = Kind("contract_alias", Alias, id=lambda alias: alias.name)


def find(books: Books, name: str) -> Contract | None:
    """By `contractId`, by `id`, or by the id of its checkout session."""
    if contract := books.find(CONTRACTS, name):
        return contract
    alias = books.find(ALIASES, name)
    return books.get(CONTRACTS, alias.contract_id) if alias else None


def get(books: Books, name: str) -> Contract:
    contract = find(books, name)
    if contract is None:
        raise NotFound(f"there is no contract {name}", id=name)
    return contract


def history(books: Books, contract: Contract) -> list[Step]:
    ids = [step_id(contract.contract_id, number) for number in range(1, contract.steps + 1)]
    return list(books.find_many(STEPS, ids).values())


def listed(books: Books, state: State | None, after: str | None) -> Iterator[tuple[str, Contract]]:
    """Oldest first, with their places."""
    if state is None:
        return books.listed(CONTRACTS, _ALL, EVERYTHING.after(after))
    span = Span.between(state + SEPARATOR, state + SEPARATOR)
    return books.listed(CONTRACTS, _BY_STATE, span.after(after))


def awaiting_review(books: Books, after: str | None) -> Iterator[tuple[str, Contract]]:
    """The tasks that wait for a person, the oldest proof first."""
    return books.listed(CONTRACTS, _REVIEWS, EVERYTHING.after(after))


def create(
    ledger: Ledger, call: Call, terms: Terms, milestones: Sequence[tuple[str, Money | None]] = ()
) -> Outcome:
    """`milestones` are titles with their amounts."""
    planned = tuple(Milestone(ledger.clock.new_id("mst"), *milestone) for milestone in milestones)

    def decide(books: Books) -> Change[Outcome]:
        return creation(books, call, new_contract_id(books, "LEDGER"), terms, planned)

    return ledger.commit(call, Outcome, decide)


def new_contract_id(books: Books, prefix: Literal["LEDGER", "AGENT"]) -> str:
    while True:
        contract_id = f"{prefix}-{''.join(books.clock.chance.choices(_ID_ALPHABET, k=8))}"
        if not books.find(OWNERS, contract_id):
            return contract_id


def creation(
    books: Books, call: Call, contract_id: str, terms: Terms, milestones: tuple[Milestone, ...] = ()
) -> Change[Outcome]:
    """A new contract: a draft, or an agent task, which starts funded."""
    draft = contracts.draft(books.clock.new_id("ctr"), contract_id, terms, milestones, books.now)
    names = [draft.id, *([terms.checkout.session_id] if terms.checkout else [])]
    claims = [
        OWNERS(Owner(contract_id, books.tenant)),
        *(ALIASES(Alias(name, contract_id)) for name in names),
    ]
    after = contracts.fund(draft) if terms.policy else draft
    return change(books, call, Move.CREATE, draft, after, also=claims)


def move(
    ledger: Ledger,
    call: Call,
    name: str,
    kind: Move,
    rule: Rule,
    remarks: Remarks = _NO_REMARKS,
) -> Outcome:
    """Apply one of the domain's rules to a contract. One that changes nothing writes nothing."""

    def decide(books: Books) -> Change[Outcome] | Unchanged[Outcome]:
        before = get(books, name)
        after = rule(before, books)
        if after == before:
            latest = books.get(STEPS, step_id(before.contract_id, before.steps))
            return Unchanged(Outcome(before, latest), replayed=False)
        return change(books, call, kind, before, after, remarks)

    return ledger.commit(call, Outcome, decide)


def fund(
    ledger: Ledger,
    call: Call,
    name: str,
    paid: Money | None = None,
    payment_reference: str | None = None,
) -> Outcome:
    remarks = Remarks(payment_reference=payment_reference)
    return move(ledger, call, name, Move.FUND, lambda c, _: contracts.fund(c, paid), remarks)


def change(
    books: Books,
    call: Call,
    kind: Move,
    before: Contract,
    after: Contract,
    remarks: Remarks = _NO_REMARKS,
    also: Sequence[Draft] = (),
) -> Change[Outcome]:
    """All that one move writes: the contract, a step of its history, and the journals."""
    contract_steps.check_room(before, after)
    after = replace(after, steps=before.steps + 1, updated_at=books.now)
    flow = Flow.between(before, after)
    journals = [
        Journal(
            books.clock.new_id("jrn"),
            lines,
            books.now,
            _context(after, remarks),
            owner=f"contract {after.contract_id}",
        )
        for lines in contract_steps.transfers(after, flow)
    ]
    step = Step(
        after.contract_id,
        after.steps,
        books.clock.new_id("op"),
        kind,
        after.state,
        books.now,
        call.actor,
        flow,
        tuple(journal.journal_id for journal in journals),
        contract_steps.changed_milestone(before, after),
        contract_steps.review_of(after),
        remarks,
    )
    return Change(
        f"contract.{kind}",
        save=[CONTRACTS(after), STEPS(step), *also],
        post=journals,
        facts=_facts(step),
        result=Outcome(after, step),
    )


def _context(contract: Contract, remarks: Remarks) -> JsonObject:
    # A reconciliation matches on these two names.
    context = {"order_id": contract.contract_id}
    if remarks.payment_reference:
        context["payment_reference"] = remarks.payment_reference
    return context


def _facts(step: Step) -> JsonObject:
    facts = {
        "contract_id": step.contract_id,
        "operation_id": step.operation_id,
        "state": step.state.value,
        "milestone_id": step.milestone_id,
        "review_status": step.review.value if step.review else None,
    }
    return {name: value for name, value in facts.items() if value}
