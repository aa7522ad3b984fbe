"""The AWS adapters put together, for a function of a stack or for a person with its name."""

import os
from dataclasses import dataclass, fields

from botocore.exceptions import ClientError, NoCredentialsError, NoRegionError

from counterfoil.audit.signers import Algorithm
from counterfoil.aws.archive import S3Archive
from counterfoil.aws.blobs import S3Blobs
from counterfoil.aws.clients import (
    IN_A_REQUEST,
    IN_THE_BACKGROUND,
    Clients,
    Patience,
    calling,
    code_of,
)
from counterfoil.aws.jobs import StepFunctionsJobs
from counterfoil.aws.secrets import SsmSecrets
from counterfoil.aws.signer import KmsSigner
from counterfoil.aws.store import DynamoStore
from counterfoil.aws.table import Table
from counterfoil.domain.errors import NotFound, Unavailable
from counterfoil.service.ports import Backend


@dataclass(frozen=True)
class Resources:
    """`blobs_bucket` is `COUNTERFOIL_BLOBS_BUCKET` in a function, `BlobsBucket` as an output."""

    table: str
    event_key: str
    checkpoint_key: str
    blobs_bucket: str
    archive_bucket: str
    secrets_path: str
    state_machine: str

    def backend(self, clients: Clients) -> Backend:
        blobs = S3Blobs(clients, self.blobs_bucket)
        keys = {Algorithm.RSA: self.event_key, Algorithm.ED25519: self.checkpoint_key}
        return Backend(
            store=DynamoStore(Table(clients.dynamodb, self.table), blobs),
            signer=KmsSigner(clients, keys),
            blobs=blobs,
            archive=S3Archive(clients, self.archive_bucket),
            secrets=SsmSecrets(clients, self.secrets_path),
            jobs=StepFunctionsJobs(clients, self.state_machine),
        )


@dataclass(frozen=True)
class Stack:
    api_url: str
    resources: Resources


def from_environment(patience: Patience = IN_A_REQUEST) -> Backend:
    names = {f.name: os.environ[f"COUNTERFOIL_{f.name.upper()}"] for f in fields(Resources)}
    return Resources(**names).backend(_clients(patience))


def from_stack(name: str) -> Backend:
    """A deployed stack's back end, reached with the caller's own credentials."""
    return describe_stack(name).resources.backend(_clients(IN_THE_BACKGROUND))


def describe_stack(name: str) -> Stack:
    outputs = _outputs(name)
    try:
        names = {f.name: outputs[f.name.title().replace("_", "")] for f in fields(Resources)}
        return Stack(outputs["ApiUrl"], Resources(**names))
    except KeyError as missing:
        raise NotFound(
            f"stack {name} has no output {missing}: it is not Counterfoil's, or not deployed yet"
        ) from None


def _outputs(name: str) -> dict[str, str]:
    with calling("CloudFormation"):
        try:
            client = _clients(IN_THE_BACKGROUND).cloudformation
            stack = client.describe_stacks(StackName=name)["Stacks"][0]
        except NoRegionError:
            raise Unavailable("no AWS region is set; set AWS_REGION or AWS_PROFILE") from None
        except NoCredentialsError:
            raise Unavailable("no AWS credentials were found; log in or set AWS_PROFILE") from None
        except ClientError as error:
            if code_of(error) != "ValidationError":
                raise
            raise NotFound(f"there is no stack {name} in {client.meta.region_name}") from None
    return {output["OutputKey"]: output["OutputValue"] for output in stack.get("Outputs", [])}


def _clients(patience: Patience) -> Clients:
    # The AWS CLI and SAM read AWS_REGION, which botocore does not.
    return Clients(
        patience, region=os.environ.get("AWS_REGION"), endpoint=os.environ.get("AWS_ENDPOINT_URL")
    )
