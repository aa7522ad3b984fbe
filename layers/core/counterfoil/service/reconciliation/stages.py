"""The reconciliation job: gather both sides into scratch files, compare them, and clear up."""

import hashlib
import json
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from itertools import chain
from typing import TypeAlias

from counterfoil.audit.events import Position
from counterfoil.domain.errors import Unavailable
from counterfoil.domain.matching import matcher
from counterfoil.domain.matching.items import Item, Terms, with_orders
from counterfoil.service import jobs, providers
from counterfoil.service.jobs import Failure, Job, JobKind, More, Status, Work
from counterfoil.service.kinds import decode
from counterfoil.service.ledger import Ledger
from counterfoil.service.providers import Credentials, ProviderFailure
from counterfoil.service.reconciliation import item_files, movements, reports, runs, uploads
from counterfoil.service.reconciliation.runs import RUNS, Progress

Pages: TypeAlias = Callable[[int, int, str | None], tuple[list[Item], str | None]]
"""A provider's records between two times, after a place; and the next place, if there are more."""
Connect: TypeAlias = Callable[[Ledger, Credentials], Pages]

PAGES_PER_STEP = 20
FETCH_SECONDS = 30
"""A step asks the provider for no further page after so long."""


def kind(connect: Connect) -> JobKind[Progress]:
    return JobKind(
        runs.JOB,
        Progress,
        {
            "fetch": partial(_fetch, connect),
            "locate": _locate,
            "read": _read,
            "compare": _compare,
            "clear": _clear,
        },
        error_code=ProviderFailure.code,
        on_failure=_give_up,
    )


def share_done(job: Job) -> float:
    """Roughly how much of a running job is behind it, from 0 to 1."""
    at = decode(Progress, job.state)
    read = 0.1 + 0.6 * len(at.ledger) / max(len(at.events), 1)
    return {"locate": 0.05, "read": read, "compare": 0.7, "clear": 1.0}.get(job.stage or "", 0.0)


def _fetch(connect: Connect, work: Work, at: Progress) -> Progress | More[Progress]:
    run = work.books.get(RUNS, work.subject_id)
    if run.statement_ids:
        return at
    keys = providers.credentials(work.ledger, work.tenant)
    if keys is None:
        raise ProviderFailure("Stripe is not connected; send its key to PUT /providers/stripe")
    pages, terms, clock = connect(work.ledger, keys), run.terms, work.ledger.clock
    deadline = clock.elapsed() + FETCH_SECONDS
    records: list[Item] = []
    after = at.after
    for _ in range(PAGES_PER_STEP):
        page, after = pages(terms.start - terms.tolerance, terms.end + terms.tolerance, after)
        records += page
        if after is None or clock.elapsed() > deadline:
            break
    movements.check_size(at.fetched + len(records), "Stripe")
    parts = (*at.provider, _put(work, item_files.write(records)))
    at = replace(at, after=after, fetched=at.fetched + len(records), provider=parts)
    return More(at) if after else at


def _locate(work: Work, at: Progress) -> Progress:
    lots = movements.locate(work.books, work.books.get(RUNS, work.subject_id))
    return replace(at, events=tuple(_put(work, json.dumps(lot).encode()) for lot in lots))


def _read(work: Work, at: Progress) -> Progress | More[Progress]:
    if len(at.ledger) == len(at.events):
        return at
    positions = [Position(*pair) for pair in json.loads(_get(work, at.events[len(at.ledger)]))]
    found = movements.read(work.books, work.books.get(RUNS, work.subject_id), positions)
    at = replace(at, ledger=(*at.ledger, _put(work, item_files.write(found))))
    return at if len(at.ledger) == len(at.events) else More(at)


def _compare(work: Work, at: Progress) -> Progress:
    books, blobs = work.books, work.ledger.backend.blobs
    run = books.get(RUNS, work.subject_id)
    if run.status is not Status.RUNNING:
        return at
    terms = run.terms
    statements = [books.get(uploads.UPLOADS, id_) for id_ in run.statement_ids]
    records = chain(_items(work, at.provider), uploads.entries(blobs, work.tenant, statements))
    provider = with_orders(_distinct(records, terms))
    ledger = list(_items(work, at.ledger))
    report = reports.store(
        blobs,
        work.tenant,
        [
            *uploads.gaps(blobs, work.tenant, statements),
            *matcher.reconcile(ledger, provider, terms),
        ],
        ledger=sum(map(terms.covers, ledger)),
        provider=sum(map(terms.covers, provider)),
    )
    runs.complete(work, report)
    return at


def _clear(work: Work, at: Progress) -> Progress:
    for part in (*at.provider, *at.events, *at.ledger):
        work.ledger.backend.blobs.delete(_name(work, part))
    return at


def _give_up(work: Work, failure: Failure) -> None:
    runs.fail(work, failure)
    if (job := jobs.find(work.books, runs.JOB, work.subject_id)) and job.state:
        _clear(work, decode(Progress, job.state))


def _distinct(records: Iterable[Item], terms: Terms) -> list[Item]:
    """Statements overlap, and an entry that two of them hold is still one."""
    found: dict[str, Item] = {}
    for record in filter(terms.reaches, records):
        found.setdefault(record.id, record)
        movements.check_size(len(found), "the provider")
    return list(found.values())


def _items(work: Work, parts: Iterable[str]) -> Iterator[Item]:
    for part in parts:
        yield from item_files.read(_get(work, part))


def _put(work: Work, content: bytes) -> str:
    # Named by content, so that two runners of one step cannot mix their results.
    part = hashlib.sha256(content).hexdigest()[:24]
    work.ledger.backend.blobs.put(_name(work, part), content)
    return part


def _get(work: Work, part: str) -> bytes:
    content = work.ledger.backend.blobs.get(_name(work, part))
    if content is None:
        # Worth another try: most likely a faster runner has finished, and cleared up.
        raise Unavailable("one of the job's scratch files is gone")
    return content


def _name(work: Work, part: str) -> str:
    return f"scratch/{work.tenant}/{work.subject_id}.{part}"
