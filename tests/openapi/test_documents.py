import json
import re

import pytest
import schemathesis
import yaml

from counterfoil.api.routes import PUBLIC
from scripts.openapi import documents, examples, operations, typed_dicts
from tests.support import samples
from tests.support.marks import local_only

each_api = pytest.mark.parametrize("name", documents.DIALECTS)

STALE = "run `make openapi`"


def operations_of(document):
    return [one for methods in document["paths"].values() for one in methods.values()]


@each_api
def test_the_committed_document_is_what_the_routes_declare(name):
    committed = documents.committed(name)
    examples.take(committed)

    assert committed == documents.build(documents.DIALECTS[name]), STALE


def test_the_python_clients_types_are_those_of_the_document():
    assert typed_dicts.FILE.read_text() == typed_dicts.module(documents.committed("finance")), STALE


@local_only
@each_api
def test_a_document_is_served_without_a_key_and_says_the_same_in_json_and_yaml(api, name):
    as_json = api.get(f"/openapi/{name}.json", auth=False)
    as_yaml = api.get(f"/openapi/{name}.yaml", auth=False)

    assert as_json.ok == documents.committed(name) == yaml.safe_load(as_yaml.content)
    assert as_yaml.headers["Content-Type"] == "application/yaml"


@local_only
@pytest.mark.parametrize(
    "path", ["/openapi/vault.json", "/openapi/..%2Fdocs.py", "/openapi/finance"]
)
def test_no_other_file_is_served(api, path):
    assert api.get(path, auth=False).refusal == (404, "NOT_FOUND")


@each_api
def test_a_document_is_valid_openapi_with_plain_and_distinct_names(name):
    document = documents.committed(name)
    ids = [operation["operationId"] for operation in operations_of(document)]

    schemathesis.openapi.from_dict(document).validate()
    assert len(set(ids)) == len(ids) == len(documents.routes_of(documents.DIALECTS[name]))
    assert [model for model in document["components"]["schemas"] if not model.isalnum()] == []
    assert all(operation["summary"] for operation in operations_of(document))


@each_api
def test_every_json_body_and_answer_has_an_example_that_fits_its_schema(name):
    document = documents.committed(name)
    taken = examples.take(document)
    wanted = [
        (owner, slot)
        for owner, slot, _ in examples.slots(document)
        if slot == "application/json" or slot.startswith("path ")
    ]
    wanted += [
        (operation["operationId"], "body")
        for operation in operations_of(document)
        if operation.get("requestBody", {}).get("required")
    ]

    lacking = {owner for owner, slot in wanted if slot not in taken.get(owner, ())}
    assert lacking == set(), f"call the route in a tour, and {STALE}"
    assert list(examples.misfits(document, taken)) == []


@each_api
def test_no_example_holds_a_secret_or_a_place_on_the_machine_that_recorded_it(name):
    text = json.dumps(examples.take(documents.committed(name)))

    assert not samples.SECRET.search(text)
    assert not re.search(r"127\.0\.0\.1|file:///(?!srv/counterfoil/)", text)


def test_an_example_is_kept_until_its_fields_change_or_it_does_not_fit():
    def chosen(committed, fresh):
        document = documents.build(documents.DIALECTS["finance"])
        as_examples = [{"close_period": {"body": body}} for body in (fresh, committed)]
        examples.put(document, *as_examples)
        return examples.take(document)["close_period"]["body"]

    november, december = {"through_ts": "2025-11-30"}, {"through_ts": "2025-12-31"}

    assert chosen(november, december) == november
    assert chosen(november, december | {"note": "Year end"}) == december | {"note": "Year end"}
    assert chosen({"through_ts": 20251130}, december) == december


@local_only
@each_api
def test_each_operation_admits_the_role_and_the_header_that_it_documents(api, name):
    document = documents.committed(name)
    schemes = document["components"]["securitySchemes"]
    keys = {role: api.as_(role).secret for role in ("auditor", "service", "operator", "platform")}

    for route in documents.routes_of(documents.DIALECTS[name]):
        path = operations.path_of(route)
        security = document["paths"][path][route.method.lower()]["security"]
        assert (security == []) == (route.role is PUBLIC), route
        if security:
            [(scheme, [role])] = security[0].items()
            header = schemes[scheme].get("name")
            sent = {header: keys[role]} if header else {"Authorization": f"Bearer {keys[role]}"}
            address = document["servers"][0]["url"].rstrip("/") + re.sub(r"{\w+}", "x", path)
            assert api.send(route.method, address, auth=False).status == 401, route
            answer = api.send(route.method, address, headers=sent, auth=False)
            assert answer.status not in (401, 403), route
            assert "there is no route" not in answer.content.decode(), route


def test_the_settlement_paths_leave_out_the_prefix_and_bodies_take_an_idempotency_key():
    document = documents.committed("settlement")

    assert document["servers"] == [{"url": "/api/v1"}]
    assert "201" in document["paths"]["/ledger/entries"]["post"]["responses"]
    assert "idempotencyKey" in document["components"]["schemas"]["NewRelease"]["properties"]
