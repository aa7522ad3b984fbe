"""Posting many journals in one request."""

from dataclasses import dataclass
from typing import Annotated, Literal

from pydantic import Field, ValidationError, ValidatorFunctionWrapHandler, WrapValidator

from counterfoil.api import bodies
from counterfoil.api.dialects import FINANCE, DetailedProblem, Ok
from counterfoil.api.finance.lines import NewJournal
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.wire import Body, View
from counterfoil.domain.roles import Role
from counterfoil.domain.values import MAX_ID_LENGTH
from counterfoil.service import batches
from counterfoil.service.batches import MAX_BATCH, Failure, Outcome

MAX_BATCH_BYTES = 4 * 1024 * 1024

routes = Routes(FINANCE)


@dataclass(frozen=True)
class _Malformed:
    """Stands in for a journal that is not valid, so that the others can still be posted."""

    journal_id: str | None
    submitted: Failure


def _or_malformed(value: object, validate: ValidatorFunctionWrapHandler) -> object:
    try:
        return validate(value)
    except ValidationError as error:
        id_ = value.get("journal_id") if isinstance(value, dict) else None
        refusal = bodies.refusal(error)
        failure = Failure(refusal.code, refusal.message, {"field": refusal.details["field"]})
        return _Malformed(id_[:MAX_ID_LENGTH] if isinstance(id_, str) else None, failure)


class Batch(Body):
    journals: Annotated[
        list[Annotated[NewJournal, WrapValidator(_or_malformed)]],
        Field(min_length=1, max_length=MAX_BATCH),
    ]


class BatchSuccess(View):
    journal_id: str
    ok: Literal[True] = True
    posted_at: str


class BatchFailure(View):
    journal_id: str | None
    ok: Literal[False] = False
    error: DetailedProblem


class BatchResults(Ok):
    results: list[BatchSuccess | BatchFailure]


@routes.post("/ledger/batch", role=Role.SERVICE, max_body=MAX_BATCH_BYTES)
def post_batch(request: Request, body: Batch) -> BatchResults:
    """Post up to 1,000 journals. Each is atomic, and one that fails does not stop the rest."""
    outcomes = batches.post(request.ledger, request.call, [j.submitted for j in body.journals])
    return BatchResults(
        results=[_result(j.journal_id, o) for j, o in zip(body.journals, outcomes, strict=True)]
    )


def _result(journal_id: str, outcome: Outcome) -> BatchSuccess | BatchFailure:
    if isinstance(outcome, Failure):
        return BatchFailure(journal_id=journal_id, error=DetailedProblem.model_validate(outcome))
    return BatchSuccess(journal_id=journal_id, posted_at=outcome)
