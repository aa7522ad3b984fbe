import pytest

from tests.support.proxy import Proxy


@pytest.fixture
def proxy(server):
    with Proxy(server.url) as running:
        yield running
