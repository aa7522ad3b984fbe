"""Keeping code that is given arbitrary input from calling anything but a server of the test's."""

import socket
from contextlib import ExitStack, contextmanager
from unittest import mock


@contextmanager
def only(allowed):
    """Refuses to look up or connect to any other (host, port), and fails at the end if asked to."""
    refused = []

    def guarded(original, address_in):
        def call(*arguments, **options):
            if (address := address_in(arguments)) != allowed:
                refused.append(address)
                raise PermissionError(f"a test may not reach {address}")
            return original(*arguments, **options)

        return call

    ways = {
        (socket, "getaddrinfo"): lambda arguments: arguments[:2],
        (socket, "gethostbyname"): lambda arguments: arguments[0],
        (socket.socket, "connect"): lambda arguments: arguments[1],
        (socket.socket, "connect_ex"): lambda arguments: arguments[1],
        (socket.socket, "sendto"): lambda arguments: arguments[-1],
    }
    with ExitStack() as stack:
        # The allowed server is reached directly, whatever proxy the machine has.
        stack.enter_context(mock.patch.dict("os.environ", NO_PROXY="*", no_proxy="*"))
        for (owner, name), address_in in ways.items():
            replacement = guarded(getattr(owner, name), address_in)
            stack.enter_context(mock.patch.object(owner, name, replacement))
        yield
    assert not refused, f"the code tried to reach {refused}"
