"""ministack, an emulator of AWS that is atomic under threads and has a faithful KMS."""

import os
import signal
import socket
import subprocess
import time
import uuid
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import botocore.session
import pytest

from counterfoil.aws.backend import Resources
from counterfoil.aws.clients import IN_THE_BACKGROUND, Clients
from counterfoil.aws.table import KEY_SCHEMA

ROOT = Path(__file__).parents[2]
PROGRAM = ROOT / ".venv-ministack/bin/python"
REGION = "us-east-1"
START_SECONDS = 60

_START = "import sys; sys.executable = sys.argv.pop(); from ministack.app import main; main()"

NO_REAL_ACCOUNT = {
    "AWS_ACCESS_KEY_ID": "testing",
    "AWS_SECRET_ACCESS_KEY": "testing",
    "AWS_REGION": REGION,
    "AWS_DEFAULT_REGION": REGION,
    "AWS_CONFIG_FILE": os.devnull,
    "AWS_SHARED_CREDENTIALS_FILE": os.devnull,
    "AWS_EC2_METADATA_DISABLED": "true",
}


@dataclass
class Ministack:
    endpoint: str
    folder: Path

    @property
    def environment(self):
        """For a process that is to reach the emulator, and no AWS account or Docker daemon."""
        inherited = {k: v for k, v in os.environ.items() if not k.startswith("AWS_")}
        return (
            inherited
            | NO_REAL_ACCOUNT
            | {"AWS_ENDPOINT_URL": self.endpoint, "DOCKER_HOST": f"unix://{self.folder}/no-docker"}
        )

    @cached_property
    def clients(self):
        return self.new_clients()

    def new_clients(self, patience=IN_THE_BACKGROUND):
        return Clients(patience, region=REGION, endpoint=self.endpoint)

    def client(self, service):
        return botocore.session.get_session().create_client(
            service, REGION, endpoint_url=self.endpoint
        )

    def new_resources(self):
        """What a stack holds, except for its functions. Its state machine does nothing."""
        name = f"test-{uuid.uuid4().hex[:12]}"
        clients = self.clients
        clients.dynamodb.client.create_table(
            TableName=name, BillingMode="PAY_PER_REQUEST", **KEY_SCHEMA
        )
        clients.s3.create_bucket(Bucket=f"{name}-blobs")
        clients.s3.create_bucket(Bucket=f"{name}-archive", ObjectLockEnabledForBucket=True)
        clients.s3.put_object_lock_configuration(
            Bucket=f"{name}-archive",
            ObjectLockConfiguration={
                "ObjectLockEnabled": "Enabled",
                "Rule": {"DefaultRetention": {"Mode": "COMPLIANCE", "Days": 1}},
            },
        )
        machine = clients.stepfunctions.create_state_machine(
            name=name,
            definition='{"StartAt": "Done", "States": {"Done": {"Type": "Succeed"}}}',
            roleArn=f"arn:aws:iam::000000000000:role/{name}",
        )
        return Resources(
            table=name,
            event_key=self._new_key("RSA_2048"),
            checkpoint_key=self._new_key("ECC_NIST_EDWARDS25519"),
            blobs_bucket=f"{name}-blobs",
            archive_bucket=f"{name}-archive",
            secrets_path=f"/counterfoil/{name}",
            state_machine=machine["stateMachineArn"],
        )

    def _new_key(self, spec):
        tags = [{"TagKey": "counterfoil:signs", "TagValue": spec}]
        made = self.clients.kms.create_key(KeySpec=spec, KeyUsage="SIGN_VERIFY", Tags=tags)
        return made["KeyMetadata"]["Arn"]


@contextmanager
def running_ministack(folder, interpreter=None):
    """`interpreter` runs the functions. By default it is ministack's own, with its packages."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    emulator = Ministack(f"http://127.0.0.1:{port}", folder)
    settings = {
        "BIND_HOST": "127.0.0.1",
        "MINISTACK_HOST": "127.0.0.1",
        "GATEWAY_PORT": str(port),
        "IOT_MTLS_ENABLED": "0",
        "SFTP_ENABLED": "0",
        "SFN_WAIT_SCALE": "0.01",
        "TMPDIR": str(folder),
        "S3_DATA_DIR": str(folder / "s3"),
    }
    log = folder / "ministack.log"
    with log.open("w") as output:
        process = subprocess.Popen(
            [PROGRAM, "-c", _START, interpreter or PROGRAM],
            env=emulator.environment | settings,
            cwd=folder,
            stdout=output,
            stderr=subprocess.STDOUT,
            start_new_session=True,
        )
    try:
        _wait_until_listening(process, port, log)
        yield emulator
    finally:
        # Its workers outlive it, so the whole process group has to go.
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def _wait_until_listening(process, port, log):
    deadline = time.monotonic() + START_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with suppress(ConnectionRefusedError), socket.create_connection(("127.0.0.1", port)):
            return
        time.sleep(0.1)
    raise RuntimeError(f"ministack did not start:\n{log.read_text()}")


@pytest.fixture(scope="session")
def ministack(tmp_path_factory):
    if not PROGRAM.exists():
        pytest.skip("ministack is not installed; `make test` installs it")
    with pytest.MonkeyPatch.context() as patch:
        for name in ("AWS_PROFILE", "AWS_SESSION_TOKEN"):
            patch.delenv(name, raising=False)
        for name, value in NO_REAL_ACCOUNT.items():
            patch.setenv(name, value)
        with running_ministack(tmp_path_factory.mktemp("ministack")) as emulator:
            yield emulator


@pytest.fixture
def ministack_resources(ministack):
    return ministack.new_resources()


@pytest.fixture
def ministack_backend(ministack, ministack_resources):
    """A fresh, complete back end. A job that it starts has to be run by the test."""
    return ministack_resources.backend(ministack.clients)
