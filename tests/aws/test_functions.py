"""The template, the functions and the sample events agree with the code. None of it calls AWS."""

import json
import re
import subprocess
import sys
from dataclasses import fields
from importlib.metadata import packages_distributions

import pytest

from counterfoil.api import catalog
from counterfoil.aws.backend import Resources
from counterfoil.aws.table import KEY_SCHEMA
from counterfoil.service.settings import Settings
from tests.support import samples
from tests.support.template import (
    FUNCTIONS,
    GLOBALS,
    RESOURCES,
    ROOT,
    TEMPLATE,
    placeholder_environment,
    reached_by,
    resources_of,
)

ROUTES = [route for group in catalog.groups() for route in group.declared]
DISTRIBUTIONS = packages_distributions()
MAX_POLICIES_OF_A_ROLE = 10


def test_every_route_reaches_a_function_that_serves_it():
    lost = [
        f"{route.method} {path} goes to functions/{function.name}, which does not serve"
        f" {route.handler.__module__}"
        for route in ROUTES
        for path in {samples.path_to(route, id_) for id_ in ("plain", "INV/2025/001")}
        for _, function in [reached_by(route.method, path)]
        if route not in function.handler.api.routes
    ]

    assert not lost, "\n".join(lost)


def test_every_route_in_the_template_is_needed():
    needed = {reached_by(route.method, samples.path_to(route, "id"))[0] for route in ROUTES}
    declared = [key for function in FUNCTIONS.values() for key in function.route_keys]

    assert sorted(declared) == sorted(needed | {"$default"})


def test_every_function_in_the_tree_is_in_the_template():
    assert {app.parent.name for app in ROOT.glob("functions/*/app.py")} == set(FUNCTIONS)


def test_every_route_has_a_sample_event():
    missing = [str(route) for route in ROUTES if not samples.file_of(route).exists()]

    assert not missing, f"call these in a tour, then run `make samples`: {missing}"


def test_every_trigger_has_a_sample_event():
    for function in FUNCTIONS.values():
        events = list(samples.of(function).values())
        for schedule in function.triggers("Schedule").values():
            assert json.loads(schedule["Input"]) in events
        if function.triggers("DynamoDB"):
            assert "aws:dynamodb" in [event["Records"][0]["eventSource"] for event in events]

    states = RESOURCES["Jobs"]["Properties"]["Definition"]["States"].values()
    actions = {state["Parameters"]["action"] for state in states if state["Type"] == "Task"}
    assert actions == {event["action"] for event in samples.of(FUNCTIONS["worker"]).values()}


def test_no_sample_holds_a_secret():
    files = list(samples.FOLDER.glob("*/*.json"))

    assert files
    assert [file.name for file in files if samples.SECRET.search(file.read_text())] == []


@pytest.mark.parametrize("layers", sorted({tuple(f.layers) for f in FUNCTIONS.values()}), ids=str)
def test_a_function_loads_nothing_from_a_layer_that_it_lacks(layers):
    apps = [f"functions.{f.name}.app" for f in FUNCTIONS.values() if tuple(f.layers) == layers]
    listing = f"import sys, {', '.join(apps)}; print(*sys.modules)"
    environment = placeholder_environment()
    loaded = subprocess.check_output([sys.executable, "-c", listing], cwd=ROOT, env=environment)

    packages = {module.partition(".")[0] for module in loaded.decode().split()}
    for layer in resources_of("AWS::Serverless::LayerVersion").keys() - set(layers):
        assert packages & packages_of(layer) == set()
    assert packages & {"boto3", "granian", "httpx", "rich", "sqlite3", "typer", "yaml"} == set()


def packages_of(layer):
    folder = ROOT / "layers" / layer.removesuffix("Layer").lower()
    pinned = re.findall(r"(.+)==", (folder / "requirements.txt").read_text())
    return {
        package
        for package, owners in DISTRIBUTIONS.items()
        if owners[0].lower().replace("_", "-") in pinned
    }


def test_the_posting_function_has_neither_reportlab_nor_stripe():
    assert FUNCTIONS["posting"].layers == ["CoreLayer"]
    assert "reportlab" in packages_of("PdfLayer")
    assert "stripe" in packages_of("OutsideLayer")


def test_every_setting_and_resource_is_given_to_the_functions():
    wanted = {f"COUNTERFOIL_{f.name.upper()}" for f in (*fields(Settings), *fields(Resources))}

    assert set(GLOBALS["Environment"]["Variables"]) == wanted | {"COUNTERFOIL_STACK"}
    assert {f.name.title().replace("_", "") for f in fields(Resources)} < set(TEMPLATE["Outputs"])


def test_the_table_has_the_keys_that_the_store_uses():
    table = RESOURCES["Table"]["Properties"]

    assert {name: table[name] for name in KEY_SCHEMA} == KEY_SCHEMA


def test_whatever_holds_books_or_keys_outlives_the_stack():
    types = ("AWS::DynamoDB::Table", "AWS::KMS::Key", "AWS::S3::Bucket")
    kept = [RESOURCES[name] for type_ in types for name in resources_of(type_)]

    assert {(r["DeletionPolicy"], r["UpdateReplacePolicy"]) for r in kept} == {("Retain", "Retain")}


def test_a_role_has_room_for_its_policies():
    # SAM adds one for logs, and one for a stream.
    for function in FUNCTIONS.values():
        added = 1 + bool(function.triggers("DynamoDB"))
        assert len(function.policies) + added <= MAX_POLICIES_OF_A_ROLE, function.name


def test_the_manual_gives_every_parameter_with_its_default():
    rows = (ROOT / "docs" / "deploying.md").read_text().splitlines()

    for name, parameter in TEMPLATE["Parameters"].items():
        (row,) = (row for row in rows if row.startswith("|") and f"`{name}`" in row.split("|")[1])
        assert row.split("|")[2].strip(" `") == str(parameter["Default"])
