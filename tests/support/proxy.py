"""A proxy on loopback in front of a server of the test's, which fails as it is told to."""

import httpx

from tests.support.listeners import Listener

LOSE_ANSWER = "lose the answer"
"""The request reaches the server, and then the connection is dropped."""


class Proxy(Listener):
    """`script` is for the next requests: `LOSE_ANSWER`, a whole answer, or a function.

    An answer is a status, a body and headers. A function edits the body of the real one.
    """

    def __init__(self, url):
        super().__init__()
        self.behind = url
        self.script = []

    def answer(self, request):
        step = self.script.pop(0) if self.script else None
        if isinstance(step, tuple):
            return step
        got = httpx.request(
            "POST" if request.body else "GET",
            self.behind + request.path,
            content=request.body,
            headers=request.headers,
            timeout=60,
            trust_env=False,
        )
        if step == LOSE_ANSWER:
            raise ConnectionAbortedError
        return got.status_code, step(got.content) if step else got.content, {}
