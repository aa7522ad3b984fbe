import os
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from counterfoil.local.backend import from_folder
from counterfoil.local.signer import FileSigner
from counterfoil.service.ledger import Ledger
from counterfoil.service.settings import Settings
from tests.support.client import Client, in_process
from tests.support.clock import MovableClock
from tests.support.processes import Server

pytest_plugins = ["tests.support.ministack", "tests.support.stripe"]

for name in [name for name in os.environ if name.startswith("AWS_")]:
    del os.environ[name]
os.environ.update(
    AWS_ACCESS_KEY_ID="testing",
    AWS_SECRET_ACCESS_KEY="testing",
    AWS_DEFAULT_REGION="us-east-1",
    AWS_EC2_METADATA_DISABLED="true",
    AWS_CONFIG_FILE=os.devnull,
    AWS_SHARED_CREDENTIALS_FILE=os.devnull,
)

settings.register_profile(
    "seeded", derandomize=True, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared_data():
    """Public test vectors and bank files, which are kept beside the checkout and not in it."""
    folder = Path(__file__).resolve().parents[2] / "shared" / "data"
    if not folder.is_dir():
        pytest.skip("the public test data is not beside this checkout")
    return folder


@pytest.fixture(scope="session")
def program():
    """Finds a program that pip cannot install. In CI its absence is a failure, not a skip."""

    def find(name):
        path = shutil.which(name)
        if path is None:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
        return path

    return find


@pytest.fixture(scope="session")
def _signing_keys(tmp_path_factory):
    folder = tmp_path_factory.mktemp("keys")
    FileSigner(folder)
    return folder


@pytest.fixture
def folder(tmp_path, _signing_keys):
    """A data folder that already has signing keys, since making them is slow."""
    shutil.copytree(_signing_keys, tmp_path / "data" / "keys")
    return tmp_path / "data"


@pytest.fixture(params=["sqlite", "dynamodb"])
def backend(request, folder):
    """Each store in turn. `@local_only` narrows a test that does not depend on the store."""
    local = from_folder(folder)
    if request.param == "sqlite":
        yield local
    else:
        from tests.support.moto import moto_store

        with moto_store() as store:
            yield replace(local, store=store)


@pytest.fixture
def clock():
    return MovableClock()


@pytest.fixture
def ledger(backend, clock, stripe_server):
    return Ledger(backend, settings=Settings(stripe_api_base=stripe_server.url), clock=clock)


@pytest.fixture
def api(ledger):
    """A service key's client in the tenant `acme`."""
    return Client(in_process(ledger), ledger)


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("server") / "data") as running:
        yield running


@pytest.fixture
def live(server):
    """As `api`, but over real HTTP to two worker processes, in a tenant of its own."""
    return server.client()
