import socket

import pytest

from tests.support import network


@pytest.fixture
def listeners():
    with (
        socket.create_server(("127.0.0.1", 0)) as allowed,
        socket.create_server(("127.0.0.1", 0)) as other,
    ):
        other.setblocking(False)
        yield allowed, other


def test_the_one_allowed_server_is_reached(listeners):
    allowed, _ = listeners

    with (
        network.only(allowed.getsockname()),
        socket.create_connection(allowed.getsockname()) as ours,
    ):
        assert ours.getpeername() == allowed.getsockname()


@pytest.mark.parametrize("way", ["create_connection", "connect", "connect_ex"])
def test_another_is_not_and_the_test_fails_even_if_the_code_hides_the_error(listeners, way):
    allowed, other = listeners

    def attempt():
        with network.only(allowed.getsockname()), socket.socket() as ours:
            connect = getattr(socket if way == "create_connection" else ours, way)
            with pytest.raises(PermissionError):
                connect(other.getsockname())

    with pytest.raises(AssertionError, match="tried to reach"):
        attempt()
    with pytest.raises(BlockingIOError):
        other.accept()
