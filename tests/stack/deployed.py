"""A deployed stack as its user has it: a name, an address and the command."""

import os
import time
import uuid
from urllib.parse import urlsplit

import botocore.session
import httpx

from counterfoil.aws.backend import describe_stack, from_stack
from counterfoil.service.ledger import Ledger
from tests.support.client import Client
from tests.support.processes import counterfoil

PATIENCE_SECONDS = 180


class Deployed:
    def __init__(self, name):
        described = describe_stack(name)
        self.name, self.resources = name, described.resources
        self.ledger = Ledger(from_stack(name))
        self.s3 = botocore.session.get_session().create_client("s3", os.environ.get("AWS_REGION"))
        self.api_id = urlsplit(described.api_url).hostname.partition(".")[0]
        emulator = os.environ.get("AWS_ENDPOINT_URL")
        url = f"{emulator}/_aws/execute-api/{self.api_id}/$default" if emulator else None
        self.http = httpx.Client(
            base_url=url or described.api_url,
            timeout=PATIENCE_SECONDS,
            follow_redirects=True,
            trust_env=not emulator,
        )

    def operator(self, ledger=None):
        """A client in a new tenant."""
        return Client(self.http, ledger or self.ledger, new_tenant_id(), "operator")

    def command(self, *arguments):
        """The output of a `counterfoil` command, which must succeed."""
        done = counterfoil(*arguments, "--stack", self.name)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout


def new_tenant_id():
    return f"smoke-{uuid.uuid4().hex[:10]}"


def eventually(read, wanted):
    """What `read` gives once `wanted` accepts it."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not wanted(found := read()):
        assert time.monotonic() < deadline, found
        time.sleep(0.5)
    return found
