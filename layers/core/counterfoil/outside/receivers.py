"""Posting a webhook's messages to its receiver."""

from collections.abc import Iterator, Mapping
from contextlib import closing, contextmanager

from counterfoil.domain.addresses import Reach, Url
from counterfoil.outside.connections import Connection, Unreachable
from counterfoil.service.webhooks.sending import Post

ANSWER_SECONDS = 10.0


@contextmanager
def connect(address: str, reach: Reach) -> Iterator[Post]:
    url = Url.parse(address)

    def post(headers: Mapping[str, str], body: bytes) -> str | None:
        # The settings may have become stricter since the webhook was made.
        if objection := reach.objection(url):
            return objection
        try:
            status = connection.request("POST", headers, body).status
        except Unreachable as error:
            return str(error)
        if 300 <= status < 400:
            return f"it answered {status}, and redirects are not followed"
        return None if 200 <= status < 300 else f"it answered {status}"

    with closing(Connection(url, ANSWER_SECONDS, reach.admits)) as connection:
        yield post
