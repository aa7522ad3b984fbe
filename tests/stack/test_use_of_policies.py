"""Holds the calls that the other tests caused against each role, so its name sorts after theirs."""

from contextlib import suppress

import pytest

from tests.stack import iam
from tests.stack.iam import Need
from tests.support.template import FUNCTIONS


def denied(emulated, name, needs):
    role = emulated.configuration(FUNCTIONS[name])["Role"]
    statements = list(iam.statements_of(emulated.client("iam"), role))
    return [
        need
        for need, tags in resolved(emulated.client("kms"), needs)
        if not any(iam.allows(statement, need, tags) for statement in statements)
    ]


def resolved(kms, needs):
    """Each need with its resource's tags. IAM judges an alias by its key, if it has one."""
    for need in needs:
        if not need.action.startswith("kms:"):
            yield need, {}
            continue
        with suppress(kms.exceptions.NotFoundException):
            arn = kms.describe_key(KeyId=need.resource)["KeyMetadata"]["Arn"]
            tags = kms.list_resource_tags(KeyId=arn)["Tags"]
            yield Need(need.action, arn), {tag["TagKey"]: tag["TagValue"] for tag in tags}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_may_make_every_call_that_it_made(emulated, name):
    needs = {need for call in emulated.calls(FUNCTIONS[name]) for need in iam.needs(call)}

    assert bool(needs) == bool(FUNCTIONS[name].policies)
    assert denied(emulated, name, needs) == []


@pytest.mark.parametrize("name", FUNCTIONS)
def test_no_function_may_scan_the_table_manage_a_key_or_delete_an_export(emulated, name):
    resources = emulated.stack.resources
    export = f"arn:aws:s3:::{resources.archive_bucket}/trial/export.jsonl.gz"
    needs = [
        Need("dynamodb:Scan", f"arn:aws:dynamodb:{iam.ACCOUNT}:table/{resources.table}"),
        Need("kms:ScheduleKeyDeletion", resources.event_key),
        Need("kms:TagResource", resources.event_key),
        Need("s3:DeleteObject", export),
        Need("s3:DeleteObjectVersion", export),
        Need("s3:BypassGovernanceRetention", export),
    ]

    assert denied(emulated, name, needs) == needs


def test_the_posting_function_may_not_sign_checkpoints_or_read_secrets_or_files(emulated):
    resources = emulated.stack.resources
    secret = f"arn:aws:ssm:{iam.ACCOUNT}:parameter{resources.secrets_path}/acme/stripe"
    needs = [
        Need("kms:Sign", resources.checkpoint_key),
        Need("ssm:GetParameter", secret),
        Need("s3:GetObject", f"arn:aws:s3:::{resources.blobs_bucket}/files/acme/0"),
    ]

    assert denied(emulated, "posting", needs) == needs
