"""Starting a job for each webhook that has something to send.

This runs beside the sealer, so it never calls a receiver. A slow one holds up only its own job.
"""

from dataclasses import replace
from functools import partial
from itertools import islice

from counterfoil.domain.webhooks import Webhook
from counterfoil.service import jobs, sealed
from counterfoil.service.books import Books
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import Key
from counterfoil.service.webhooks import messages, registry, sending
from counterfoil.service.webhooks.messages import FAILURES
from counterfoil.service.webhooks.registry import WEBHOOKS
from counterfoil.service.webhooks.sending import JOB_NAME

CLEARED_AT_A_TIME = 30


def follow(ledger: Ledger, tenant: str) -> bool:
    """Says whether there is more to do at once. It costs a tenant without webhooks one read."""
    found = list(registry.listed(ledger.read(tenant), deleted_too=True))
    more = [ledger.tidy(tenant, partial(_tend, ledger, hook.webhook_id)) for _, hook in found]
    return any(more)


def _tend(ledger: Ledger, webhook_id: str, books: Books) -> bool:
    webhook = books.find(WEBHOOKS, webhook_id)
    if webhook is None:
        return False
    job = jobs.find(books, JOB_NAME, _run_id(webhook))
    if job and job.status is jobs.Status.RUNNING:
        return False
    ended = [jobs.JOBS(job).key(books.tenant)] if job else []
    if webhook.deleted:
        return _clear(books, webhook, ended)

    # A job is dear on AWS, so none is started only to pass over events.
    leaves = sending.untried(books, webhook)
    events = sealed.events(books, leaves.start, leaves.stop)
    if leaves and not any(messages.of(books, webhook, event) for event in events):
        webhook = replace(webhook, cursor=leaves.stop)
        books.keep(WEBHOOKS(webhook))
        if sending.untried(books, webhook):
            return True
    if sending.has_due(books, webhook):
        started = replace(webhook, runs=webhook.runs + 1)
        run = jobs.new(books, JOB_NAME, _run_id(started), webhook_id)
        books.keep(WEBHOOKS(started), run, drop=ended)
        jobs.start(ledger, books.tenant, JOB_NAME, _run_id(started))
    return False


def _clear(books: Books, webhook: Webhook, ended: list[Key]) -> bool:
    page = islice(messages.failures(books, webhook.webhook_id), CLEARED_AT_A_TIME)
    failures = [FAILURES.key(books.tenant, failure.id) for _, failure in page]
    books.keep(drop=failures or [WEBHOOKS.key(books.tenant, webhook.webhook_id), *ended])
    return bool(failures)


def _run_id(webhook: Webhook) -> str:
    # Step Functions runs a name only once, so each job needs its own.
    return f"{webhook.webhook_id}.{webhook.runs}"
