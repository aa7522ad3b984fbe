"""Webhooks: the follower that finds what is due, and the job that sends it."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from counterfoil.api import logs
from counterfoil.domain.webhooks import Webhook
from counterfoil.outside import receivers
from counterfoil.service.duties import Follower
from counterfoil.service.jobs import Work
from counterfoil.service.webhooks import following, sending


@contextmanager
def _connect(work: Work, webhook: Webhook) -> Iterator[sending.Post]:
    def post_and_log(headers: Mapping[str, str], body: bytes) -> str | None:
        if error := post(headers, body):
            about = {"tenant": work.tenant, "webhook_id": webhook.webhook_id, "error": error}
            logs.logger.warning("webhook delivery failed", extra=about)
        return error

    with receivers.connect(webhook.url, work.ledger.settings.webhook_reach) as post:
        yield post_and_log


JOBS = [sending.kind(_connect)]
DUTIES = [Follower("webhooks", following.follow)]
