import select
import socket
import subprocess

import pytest

from counterfoil.outside import schema_worker, schemas
from tests.support.marks import local_only
from tests.support.settlement import new_task, task

POLICY = "json_schema_v1"
TREE = {
    "$defs": {"node": {"type": "array", "items": {"$ref": "#/$defs/node"}}},
    "properties": {"tree": {"$ref": "#/$defs/node"}, "price": {"maximum": 9.5}},
    "required": ["tree"],
}


@local_only
def test_a_payload_is_rejected_with_the_place_of_its_fault_or_accepted(api):
    deal = task(api, POLICY, {"schema": TREE})

    assert deal.judge({"tree": [[], [7]]}) == "REJECTED"
    assert deal.read()["reviewReason"] == "at $.tree[1][0]: 7 is not of type 'array'"
    assert deal.judge({"tree": [[[]]], "price": 9.25}) == "AUTO_RELEASE_ELIGIBLE"


@pytest.mark.parametrize(
    "schema",
    [
        True,
        TREE,
        {"properties": {"$ref": {"const": {"$ref": "not a reference"}}}},
        {"$id": "urn:example:root", "$defs": {"a": {"$anchor": "a"}}, "items": {"$ref": "#a"}},
        {"$schema": "http://json-schema.org/draft-07/schema#", "items": [{"type": "string"}]},
        {"$schema": "http://json-schema.org/draft-04/schema#", "additionalProperties": False},
    ],
)
def test_an_ordinary_schema_is_taken(schema):
    assert schema_worker.fault_in_schema(schema) is None


@pytest.mark.parametrize(
    ("schema", "cause"),
    [
        ({"type": "table"}, "at $.type"),
        ({"pattern": "("}, "at $.pattern"),
        ({"$schema": "urn:example:mine"}, "not a draft"),
        ({"$schema": 7}, "not a draft"),
        ({"properties": {"a": {"$ref": "#/$defs/missing"}}}, "not within the schema"),
        ({"items": {"$dynamicRef": "other.json"}}, "not within the schema"),
        ({"items": {"$ref": "#/hidden"}, "hidden": {"$ref": "b.json"}}, "not within the schema"),
    ],
)
def test_an_unusable_schema_is_told_why(schema, cause):
    assert cause in schema_worker.fault_in_schema(schema)


@pytest.mark.parametrize(
    ("schema", "payload", "fits"),
    [
        ({"multipleOf": 0.01}, 19.99, True),
        ({"multipleOf": 0.01}, 19.999, False),
        ({"multipleOf": 0.5}, 10**399, True),
        ({"uniqueItems": True}, [{"id": number} for number in range(20_000)], True),
        ({"uniqueItems": True}, [1, True, [0], [False], {}, []], True),
        ({"uniqueItems": True}, [{"a": 1, "b": [2]}, {"b": [2.0], "a": 1}], False),
        ({"uniqueItems": False}, [1, 1], True),
    ],
    ids=lambda value: str(value)[:24],
)
def test_prices_and_long_lists_are_judged_as_the_standard_says(schema, payload, fits):
    assert (schema_worker.fault_in_payload(schema, payload) is None) == fits


@local_only
def test_no_reference_is_fetched_from_a_server_or_a_file(api, tmp_path):
    (tmp_path / "any.json").write_text("{}")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = f"http://127.0.0.1:{listener.getsockname()[1]}/any.json"

        for reference in (address, (tmp_path / "any.json").as_uri()):
            with api.writing_nothing():
                answer = new_task(api, POLICY, {"schema": {"items": {"$ref": reference}}})
            assert (answer.status, "none is fetched" in answer.message) == (400, True)
            fault = schemas.SeparateProcess().fault_in_payload({"$ref": reference}, {})
            assert "cannot be applied" in fault

        assert select.select([listener], [], [], 0)[0] == []


@local_only
def test_a_schema_that_loops_or_fans_out_is_refused(api, monkeypatch):
    monkeypatch.setattr(schemas, "CPU_SECONDS", 1)
    doubling = {f"d{n}": {"allOf": [{"$ref": f"#/$defs/d{n + 1}"}] * 2} for n in range(50)}
    bomb = {"$defs": {**doubling, "d50": {}}, "$ref": "#/$defs/d0"}

    with api.writing_nothing():
        assert "loop" in new_task(api, POLICY, {"schema": {"$ref": "#"}}).message
        assert "processor time" in new_task(api, POLICY, {"schema": bomb}).message


@local_only
def test_a_pattern_that_backtracks_for_ever_ends_in_a_rejection(api, monkeypatch):
    monkeypatch.setattr(schemas, "CPU_SECONDS", 1)
    deal = task(api, POLICY, {"schema": {"pattern": "^(a+)+$"}})

    assert deal.judge("a" * 80 + "!") == "REJECTED"
    assert "processor time" in deal.read()["reviewReason"]


@local_only
def test_a_machine_that_is_too_busy_gives_no_verdict(api, monkeypatch):
    deal = task(api, POLICY, {"schema": True})
    assert deal.prove({}).ok

    def too_slow(command, timeout, **_):
        raise subprocess.TimeoutExpired(command, timeout)

    monkeypatch.setattr(subprocess, "run", too_slow)
    with api.writing_nothing():
        assert deal.verify().refusal == (503, "UNAVAILABLE")
