"""As much of IAM as it takes to hold recorded calls against a role. No emulator enforces it."""

from fnmatch import fnmatchcase
from typing import NamedTuple

ACCOUNT = "us-east-1:000000000000"

_S3_ACTIONS = {
    "CompleteMultipartUpload": "PutObject",
    "CreateMultipartUpload": "PutObject",
    "GetObjectLockConfiguration": "GetBucketObjectLockConfiguration",
    "UploadPart": "PutObject",
}


class Need(NamedTuple):
    action: str
    resource: str


def needs(call):
    """The permissions that AWS checks for one call."""
    operation, params = call["operation"], call["params"]
    match call["service"]:
        case "dynamodb":
            for action, table in _table_actions(operation, params):
                yield Need(f"dynamodb:{action}", f"arn:aws:dynamodb:{ACCOUNT}:table/{table}")
        case "s3":
            action = _S3_ACTIONS.get(operation, operation) + "Version" * ("VersionId" in params)
            name = "/".join(params[part] for part in ("Bucket", "Key") if part in params)
            yield Need(f"s3:{action}", f"arn:aws:s3:::{name}")
        case "kms":
            yield Need(f"kms:{operation}", params["KeyId"])
        case "ssm":
            yield Need(f"ssm:{operation}", f"arn:aws:ssm:{ACCOUNT}:parameter{params['Name']}")
        case "stepfunctions":
            arn = params.get("stateMachineArn") or params["executionArn"]
            yield Need(f"states:{operation}", arn)
        case service:
            yield Need(f"{service}:{operation}", "*")


def statements_of(iam, role_arn):
    attached = iam.list_attached_role_policies(RoleName=role_arn.rpartition("/")[2])
    for policy in attached["AttachedPolicies"]:
        if not (arn := policy["PolicyArn"]).startswith("arn:aws:iam::aws:"):
            version = iam.get_policy_version(PolicyArn=arn, VersionId="v1")["PolicyVersion"]
            yield from version["Document"]["Statement"]


def allows(statement, need, tags):
    conditions = (
        fnmatchcase(tags.get(key.removeprefix("aws:ResourceTag/"), ""), wanted)
        for tests in statement.get("Condition", {}).values()
        for key, wanted in tests.items()
    )
    return (
        statement["Effect"] == "Allow"
        and _matches(need.action, statement["Action"])
        and _matches(need.resource, statement["Resource"])
        and all(conditions)
    )


def _matches(value, patterns):
    return any(
        fnmatchcase(value, p) for p in ([patterns] if isinstance(patterns, str) else patterns)
    )


def _table_actions(operation, params):
    if operation == "TransactWriteItems":
        actions = (action for item in params["TransactItems"] for action in item.items())
        return [(f"{verb}Item", action["TableName"]) for verb, action in actions]
    return [(operation, table) for table in params.get("RequestItems") or [params["TableName"]]]
