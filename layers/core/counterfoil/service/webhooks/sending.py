"""The job that sends one webhook's messages until none is due.

An outcome is saved after its attempt, so a crash repeats a message and never skips one.
"""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from typing import TypeAlias

from counterfoil.domain import webhooks
from counterfoil.domain.webhooks import Setback, Webhook
from counterfoil.service import sealed
from counterfoil.service.books import Books
from counterfoil.service.jobs import JobKind, More, Work
from counterfoil.service.kinds import Draft
from counterfoil.service.ledger import Ledger
from counterfoil.service.ports import Conflict
from counterfoil.service.records import Key
from counterfoil.service.webhooks import messages
from counterfoil.service.webhooks.messages import FAILURES, Failure, Message
from counterfoil.service.webhooks.registry import WEBHOOKS

Post: TypeAlias = Callable[[Mapping[str, str], bytes], str | None]
"""Sends headers and a body, and says what went wrong, if anything did."""
Connect: TypeAlias = Callable[[Work, Webhook], AbstractContextManager[Post]]
"""Gives the way to post to a webhook's receiver."""

JOB_NAME = "webhook"

LEAVES_PER_STEP = sealed.EVENTS_AT_A_TIME
RECORDS_PER_HALF_STEP = 15
"""Of failures made, changed or cleared. Each costs three of a transaction's hundred actions."""
HALF_STEP_SECONDS = 1.0
"""New messages and retries each start attempts for so long, so neither starves the other."""


def kind(connect: Connect) -> JobKind[str]:
    """A job whose state is its webhook's id."""
    return JobKind(JOB_NAME, str, {"send": partial(_send, connect)}, waits=True)


def has_due(books: Books, webhook: Webhook) -> bool:
    if webhook.deleted or webhook.is_paused(books.now):
        return False
    return bool(untried(books, webhook)) or any(messages.due(books, webhook))


def untried(books: Books, webhook: Webhook) -> range:
    """The next page of the leaves that are new to a webhook."""
    cut = sealed.latest(books)
    return range(webhook.cursor, cut.size if cut else 0)[:LEAVES_PER_STEP]


def _send(connect: Connect, work: Work, webhook_id: str) -> str | More[str]:
    books = work.books
    webhook = books.find(WEBHOOKS, webhook_id)
    if webhook is None or not has_due(books, webhook):
        return webhook_id
    with connect(work, webhook) as post:
        step = _Step(work.ledger, books, webhook, post)
        halves = [step.send_new, step.retry]
        # After a pause there may be only one attempt, so the halves take turns at being first.
        for half in reversed(halves) if webhook.failures_in_a_row % 2 else halves:
            half()
    # It was deleted meanwhile, or another runner did the same step. The next step finds out.
    with suppress(Conflict):
        step.save()
    return More(webhook_id)


class _Step:
    def __init__(self, ledger: Ledger, books: Books, webhook: Webhook, post: Post) -> None:
        self._ledger = ledger
        self._books = books
        self._webhook = webhook
        self._post = post
        self._secret = ledger.backend.secrets.get(books.tenant, webhook.webhook_id)
        self._failures: list[Draft] = []
        self._cleared: list[Key] = []

    def send_new(self) -> None:
        leaves = untried(self._books, self._webhook)
        events = list(sealed.events(self._books, leaves.start, leaves.stop))
        until, most = self._half_step_ends(), self._webhook.retrying + RECORDS_PER_HALF_STEP
        for event in events:
            if self._must_stop(until) or self._webhook.retrying >= most:
                return
            for message in messages.of(self._books, self._webhook, event):
                if setback := self._attempt(message):
                    self._failures.append(FAILURES(Failure.first(self._webhook, message, setback)))
                    self._count_waiting(1)
            self._webhook = replace(self._webhook, cursor=self._webhook.cursor + 1)

    def retry(self) -> None:
        page = islice(messages.due(self._books, self._webhook), RECORDS_PER_HALF_STEP)
        due = self._books.find_many(FAILURES, [failure.id for failure in page])
        until = self._half_step_ends()
        for failure in due.values():
            if self._must_stop(until):
                return
            if setback := self._attempt(failure.message(self._books)):
                again = replace(failure, attempts=failure.attempts + 1, last=setback)
                self._failures.append(FAILURES(again))
            else:
                self._cleared.append(FAILURES.key(self._books.tenant, failure.id))
                self._count_waiting(-1)

    def save(self) -> None:
        self._books.keep(WEBHOOKS(self._webhook), *self._failures, drop=self._cleared)

    def _attempt(self, message: Message) -> Setback | None:
        clock, body = self._ledger.clock, message.body
        error: str | None = "the webhook's secret is lost; make the webhook again"
        if self._secret:
            headers = webhooks.headers(self._secret, message.message_id, clock.now(), body)
            error = self._post(headers, body)
        if error is None:
            self._webhook = self._webhook.delivered(clock.now())
            return None
        self._ledger.meter("WebhookFailures", 1)
        self._webhook = self._webhook.failed(Setback(clock.now(), error))
        return self._webhook.last_failure

    def _count_waiting(self, more: int) -> None:
        self._webhook = replace(self._webhook, retrying=self._webhook.retrying + more)

    def _half_step_ends(self) -> float:
        return self._ledger.clock.elapsed() + HALF_STEP_SECONDS

    def _must_stop(self, until: float) -> bool:
        clock = self._ledger.clock
        return clock.elapsed() > until or self._webhook.is_paused(clock.now())
