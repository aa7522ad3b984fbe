import pytest

from counterfoil.local.backend import from_folder
from tests.support.billing import Market


@pytest.fixture
def clock(clock):
    """Lists are in order of creation, so no two things may be created in one millisecond."""
    now = clock.now

    def tick():
        clock.advance(milliseconds=1)
        return now()

    clock.now = tick
    return clock


@pytest.fixture
def market(api):
    return Market(api)


@pytest.fixture
def sdk(market):
    return market.sdk


@pytest.fixture(params=["sqlite", "dynamodb"])
def new_backend(request, folder):
    """Makes back ends over one store. DynamoDB is ministack, which bears threads and bulk."""
    if request.param == "sqlite":
        return lambda: from_folder(folder)
    ministack = request.getfixturevalue("ministack")
    resources = request.getfixturevalue("ministack_resources")
    return lambda: resources.backend(ministack.clients)
