"""The built template, deployed to ministack by `sam deploy`."""

import json
import shutil
import subprocess
from contextlib import contextmanager
from functools import cache, cached_property
from pathlib import Path

import pytest

from tests.stack.deployed import Deployed
from tests.support.ministack import running_ministack
from tests.support.template import FUNCTIONS, RESOURCES, ROOT

NAME = "counterfoil"
BUILD = ROOT / ".aws-sam" / "build"
PARAMETERS = {"Environment": "trial", "ArchiveLockMode": "COMPLIANCE", "ArchiveLockDays": 1}


@contextmanager
def emulation(folder, interpreter, stripe):
    runtime = _bare_runtime(folder / "runtime", interpreter)
    with running_ministack(folder, runtime) as ministack, pytest.MonkeyPatch.context() as patch:
        for name, value in ministack.environment.items():
            patch.setenv(name, value)
        _deploy(ministack, PARAMETERS | {"StripeApiBase": stripe.url, "WebhookAllowPrivate": 1})
        emulated = Emulated(ministack, Deployed(NAME))
        _add_routes(emulated)
        _lock_archive(emulated)
        _pause_schedules(emulated)
        yield emulated


class Emulated:
    def __init__(self, ministack, stack):
        self.ministack, self.stack = ministack, stack
        self.client = cache(ministack.client)

    @cached_property
    def physical_ids(self):
        found = self.client("cloudformation").describe_stack_resources(StackName=NAME)
        return {r["LogicalResourceId"]: r["PhysicalResourceId"] for r in found["StackResources"]}

    def configuration(self, function):
        name = self.physical_ids[function.logical_id]
        return self.client("lambda").get_function_configuration(FunctionName=name)

    def invoke(self, function_name, event):
        answer = self.client("lambda").invoke(FunctionName=function_name, Payload=json.dumps(event))
        result = json.loads(answer["Payload"].read() or "null")
        assert "FunctionError" not in answer, result
        return result

    def rule(self, schedule):
        return self.physical_ids[f"SchedulerFunction{schedule}"]

    def fire(self, schedule):
        """Do now what the deployed rule does when its time comes."""
        rule = self.rule(schedule)
        (target,) = self.client("events").list_targets_by_rule(Rule=rule)["Targets"]
        self.invoke(target["Arn"], json.loads(target["Input"]))

    def executions(self, tenant):
        """The status of each of a tenant's executions, by the kind of its job."""
        machines, arn = self.client("stepfunctions"), self.stack.resources.state_machine
        listed = machines.list_executions(stateMachineArn=arn, maxResults=1000)["executions"]
        found = [machines.describe_execution(executionArn=e["executionArn"]) for e in listed]
        return {
            ids["job_id"].partition("/")[0]: execution["status"]
            for execution in found
            if (ids := json.loads(execution["input"]))["tenant"] == tenant
        }

    def calls(self, function):
        name = self.physical_ids[function.logical_id]
        with (self.ministack.folder / "runtime" / "calls.jsonl").open() as lines:
            return [call for call in map(json.loads, lines) if call["function"] == name]


def _bare_runtime(folder, interpreter):
    """Lambda's Python with no package at all, so that a function has only what its layers hold."""
    subprocess.run([interpreter, "-m", "venv", "--without-pip", folder], check=True)
    (packages,) = folder.glob("lib/*/site-packages")
    shutil.copy(Path(__file__).with_name("recorder.py"), packages / "sitecustomize.py")
    return folder / "bin" / "python"


def _deploy(ministack, parameters):
    ministack.client("s3").create_bucket(Bucket="bundles")
    command = [
        *(ROOT / ".venv-sam/bin/sam", "deploy", "--template-file", BUILD / "template.yaml"),
        *("--stack-name", NAME, "--s3-bucket", "bundles", "--capabilities", "CAPABILITY_IAM"),
        *("--parameter-overrides", *(f"{name}={value}" for name, value in parameters.items())),
    ]
    # An empty configuration, so that the caller's own samconfig.toml cannot name a profile.
    (settings := ministack.folder / "samconfig.toml").write_text("version = 0.1\n")
    environment = ministack.environment | {"SAM_CLI_TELEMETRY": "0", "SAM_CLI_POLL_DELAY": "1"}
    done = subprocess.run(
        [*command, "--config-file", settings], env=environment, capture_output=True, text=True
    )
    assert done.returncode == 0, done.stdout + done.stderr


def _add_routes(emulated):
    """ministack's CloudFormation drops the routes that SAM writes as OpenAPI."""
    gateway, api_id = emulated.client("apigatewayv2"), emulated.stack.api_id
    for function in FUNCTIONS.values():
        for route_key in function.route_keys:
            integration = gateway.create_integration(
                ApiId=api_id,
                IntegrationType="AWS_PROXY",
                IntegrationUri=emulated.configuration(function)["FunctionArn"],
                PayloadFormatVersion="2.0",
            )
            target = f"integrations/{integration['IntegrationId']}"
            gateway.create_route(ApiId=api_id, RouteKey=route_key, Target=target)


def _lock_archive(emulated):
    """It drops a bucket's Object Lock too."""
    lock = RESOURCES["ArchiveBucket"]["Properties"]["ObjectLockConfiguration"]
    retention = {k: PARAMETERS[v["Ref"]] for k, v in lock["Rule"]["DefaultRetention"].items()}
    emulated.client("s3").put_object_lock_configuration(
        Bucket=emulated.stack.resources.archive_bucket,
        ObjectLockConfiguration=lock | {"Rule": {"DefaultRetention": retention}},
    )


def _pause_schedules(emulated):
    """Tests fire them, so that the sweep cannot hide a stream or a job that failed to start."""
    for schedule in FUNCTIONS["scheduler"].triggers("Schedule"):
        emulated.client("events").disable_rule(Name=emulated.rule(schedule))
