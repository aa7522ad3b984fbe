"""schemathesis against the served documents: no 5xx, and no answer that they do not describe.

It runs in-process with no background work, so a generated webhook is never called, and only the
loopback Stripe can be reached. For a longer run with other inputs, set FUZZ_EXAMPLES and FUZZ_SEED.
"""

import json
import os
from urllib.parse import quote

import pytest
import schemathesis
from hypothesis import Phase, given, seed, settings
from hypothesis import strategies as st
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from counterfoil.api import catalog
from counterfoil.api.resolver import Api
from counterfoil.local.gateway import Gateway
from scripts.openapi import documents, operations
from tests.support import network, recording

EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", "6"))
"""For each operation."""
SEED = int(os.environ.get("FUZZ_SEED", "0"))

CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]
CREDENTIALS = ("authorization", "x-ledger-api-key", "x-flomisma-api-key")


@pytest.fixture(scope="module")
def toured(tmp_path_factory, stripe_server):
    """An application whose books the tours have filled, and their exchanges by route."""
    ledger = recording.ledger_in(tmp_path_factory.mktemp("toured") / "data", stripe_server)
    exchanges = recording.successes(recording.record(ledger, stripe_server))
    return Gateway(Api(ledger, catalog.groups())), exchanges


def served(name, application):
    config = schemathesis.Config.from_dict({"generation": {"with-security-parameters": False}})
    return schemathesis.openapi.from_wsgi(f"/openapi/{name}.json", application, config=config)


def operation_of(schema, route):
    return schema[operations.path_of(route)][route.method]


@st.composite
def cases(draw, operation, known):
    """Random ids find nothing, so most cases borrow ids and fields from a call that worked."""
    modes = map(operation.as_strategy, schemathesis.GenerationMode)
    case = draw(st.one_of(*modes))
    if draw(st.integers(0, 3)) == 3:
        return case
    case.path_parameters = {
        name: quote(id_, safe="") for name, id_ in known.path_parameters.items()
    }
    if known.route.body not in (None, bytes) and isinstance(case.body, dict):
        case.body = mixed(draw, json.loads(known.request.content or "{}"), case.body)
    return case


def mixed(draw, working, generated):
    """`working`, with some of its parts from `generated`."""
    if isinstance(working, dict) and isinstance(generated, dict):
        taken = {name: item for name, item in generated.items() if draw(st.booleans())}
        return working | {name: mixed(draw, working.get(name), taken[name]) for name in taken}
    if isinstance(working, list) and isinstance(generated, list) and working and generated:
        return [mixed(draw, working[0], generated[0]), *working[1:]]
    return generated


def fuzz(operation, known):
    sent = known.request.headers
    credentials = {name: sent[name] for name in CREDENTIALS if name in sent}

    @seed(SEED)
    @settings(max_examples=EXAMPLES, derandomize=False, database=None, phases=[Phase.generate])
    @given(cases(operation, known))
    def run(case):
        case.call_and_validate(headers=credentials, checks=CHECKS)

    run()


@pytest.mark.parametrize("name", documents.DIALECTS)
def test_every_answer_of_the_tours_is_as_the_document_says(name, toured):
    application, exchanges = toured
    schema = served(name, application)

    for route in documents.routes_of(documents.DIALECTS[name]):
        for exchange in exchanges[route]:
            case = operation_of(schema, route).Case(path_parameters=exchange.path_parameters)
            case.validate_response(exchange.response, checks=CHECKS)


@pytest.mark.parametrize("name", documents.DIALECTS)
def test_generated_requests_get_no_5xx_and_no_undescribed_answer(
    name, toured, stripe_server, subtests
):
    application, exchanges = toured
    schema = served(name, application)
    # What closes the books or deletes a thing goes last, so that the rest still have work to do.
    routes = sorted(
        documents.routes_of(documents.DIALECTS[name]),
        key=lambda route: route.method == "DELETE" or route.path == "/periods/close",
    )

    with network.only(stripe_server.server_address):
        for route in routes:
            with subtests.test(str(route)):
                fuzz(operation_of(schema, route), exchanges[route][0])


@pytest.mark.parametrize(
    ("fault", "told"),
    [
        ({"statusCode": 500}, "Server error"),
        ({"statusCode": 409}, "Undocumented status"),
        ({"body": '{"ok": true, "journals": [{}], "next_cursor": null}'}, "violates schema"),
    ],
)
def test_a_planted_fault_is_found(toured, fault, told):
    application, exchanges = toured
    [route] = [route for route in exchanges if str(route) == "GET /journals"]
    schema = served("finance", application)
    sound = {"statusCode": 200, "headers": {"Content-Type": "application/json"}, "body": "{}"}
    schema.app = Gateway(lambda event: sound | {"isBase64Encoded": False} | fault)

    with pytest.raises(BaseExceptionGroup) as caught:
        fuzz(operation_of(schema, route), exchanges[route][0])

    assert told in repr([failure.title for failure in caught.value.exceptions])
