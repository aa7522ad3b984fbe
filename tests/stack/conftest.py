"""`make test-stack` runs these on ministack, and `make test-stack STACK=name` on a real stack."""

import os
from pathlib import Path

import pytest

from tests.stack.deployed import Deployed
from tests.stack.emulation import emulation


def pytest_addoption(parser):
    parser.addoption("--stack", help="a stack of your own, reached with your AWS credentials")


@pytest.fixture(scope="session")
def own_stack(request):
    return request.config.getoption("--stack", None)


@pytest.fixture(scope="session")
def lambda_interpreter(own_stack):
    if own_stack:
        pytest.skip("this needs the emulator or a fresh build")
    if "LAMBDA_INTERPRETER" not in os.environ:
        pytest.skip("`make test-stack` builds the bundles and runs this")
    if not os.environ["LAMBDA_INTERPRETER"]:
        pytest.fail("the bundles need Python 3.13: install it, or set LAMBDA_INTERPRETER")
    return Path(os.environ["LAMBDA_INTERPRETER"])


@pytest.fixture(scope="session")
def emulated(lambda_interpreter, stripe_server, tmp_path_factory):
    with emulation(tmp_path_factory.mktemp("stack"), lambda_interpreter, stripe_server) as running:
        yield running


@pytest.fixture(scope="session")
def stack(own_stack, request):
    return Deployed(own_stack) if own_stack else request.getfixturevalue("emulated").stack
