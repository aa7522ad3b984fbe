import pytest

from tests import tours

TOURS = tours.every()


@pytest.mark.parametrize("name", TOURS)
def test_a_tour_passes_over_real_http(name, server):
    TOURS[name](server.client(role="operator"))
