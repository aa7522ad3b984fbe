"""AWS clients, each made on first use, and the wording of their failures."""

import logging
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, cast

from botocore.config import Config
from botocore.exceptions import BotoCoreError, ClientError
from pynamodb.connection import Connection

from counterfoil.domain.errors import LedgerError, Unavailable

if TYPE_CHECKING:
    from mypy_boto3_cloudformation import CloudFormationClient
    from mypy_boto3_kms import KMSClient
    from mypy_boto3_s3 import S3Client
    from mypy_boto3_ssm import SSMClient
    from mypy_boto3_stepfunctions import SFNClient

MAX_CONNECTIONS = 16

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Patience:
    connect_seconds: float
    read_seconds: float
    attempts: int


IN_A_REQUEST = Patience(connect_seconds=1, read_seconds=4, attempts=2)
"""A call gives up after about 11 s, which leaves time to answer within API Gateway's 30."""

IN_THE_BACKGROUND = Patience(connect_seconds=5, read_seconds=30, attempts=5)


class Clients:
    """Credentials, and a region or endpoint that is not given, are found as the AWS CLI does."""

    def __init__(
        self, patience: Patience, *, region: str | None = None, endpoint: str | None = None
    ) -> None:
        self._patience = patience
        self._region = region
        self._endpoint = endpoint
        self._made: dict[str, Any] = {}
        self._making = threading.Lock()
        self.dynamodb = Connection(
            region=region,
            host=endpoint,
            connect_timeout_seconds=patience.connect_seconds,
            read_timeout_seconds=patience.read_seconds,
            max_retry_attempts=patience.attempts - 1,
            max_pool_connections=MAX_CONNECTIONS,
        )

    @property
    def cloudformation(self) -> "CloudFormationClient":
        return cast("CloudFormationClient", self._client("cloudformation"))

    @property
    def kms(self) -> "KMSClient":
        return cast("KMSClient", self._client("kms"))

    @property
    def s3(self) -> "S3Client":
        return cast("S3Client", self._client("s3"))

    @property
    def ssm(self) -> "SSMClient":
        return cast("SSMClient", self._client("ssm"))

    @property
    def stepfunctions(self) -> "SFNClient":
        return cast("SFNClient", self._client("stepfunctions"))

    def _client(self, service: str) -> object:
        with self._making:
            if service not in self._made:
                # PynamoDB's session has read botocore's data already, which shortens a cold start.
                self._made[service] = self.dynamodb.session.create_client(
                    service, self._region, endpoint_url=self._endpoint, config=self._config(service)
                )
            return self._made[service]

    def _config(self, service: str) -> Config:
        config = Config(
            connect_timeout=self._patience.connect_seconds,
            read_timeout=self._patience.read_seconds,
            retries={"mode": "standard", "total_max_attempts": self._patience.attempts},
            max_pool_connections=MAX_CONNECTIONS,
        )
        if service != "s3":
            return config
        # Left to itself, botocore presigns with SigV2 and for the global host, which a new bucket
        # answers with a redirect.
        emulated = self._endpoint is not None
        return config.merge(
            Config(
                signature_version="s3v4",
                s3={"addressing_style": "path" if emulated else "virtual"},
            )
        )


def code_of(error: BaseException) -> str:
    """AWS's name for a failure. Its message may quote a key, so that is never passed on."""
    if isinstance(error, ClientError):
        return error.response.get("Error", {}).get("Code", "UnknownError")
    return type(error).__name__


def failure(service: str, code: str, kind: type[LedgerError] = Unavailable) -> LedgerError:
    log.warning("A call to AWS failed", extra={"dependency": service, "cause": code})
    return kind(f"the call to {service} failed ({code})")


@contextmanager
def calling(service: str, kind: type[LedgerError] = Unavailable) -> Iterator[None]:
    """Turn whatever botocore raises into the ledger's own error."""
    try:
        yield
    except (BotoCoreError, ClientError) as error:
        raise failure(service, code_of(error), kind) from error
