import threading
import time
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import timedelta
from types import NoneType

import pytest

from counterfoil.background import runner, threads
from counterfoil.domain import instants
from counterfoil.domain.errors import Refused, Unavailable
from counterfoil.service import jobs, proofs, sealed, tenants
from counterfoil.service.changes import Call, Change
from counterfoil.service.duties import Daily, Follower, Sweep
from counterfoil.service.jobs import Failure, JobKind, More, Status
from tests.support.marks import local_only
from tests.support.processes import Server
from tests.support.trees import Watched, log_size, post_on, through


@dataclass(frozen=True)
class Count:
    done: int = 0


@pytest.fixture
def ledger(ledger):
    for tenant in ("acme", "other"):
        tenants.ensure(ledger, Call(tenant))
    return ledger


@pytest.fixture
def declare(monkeypatch):
    """Has the runner know these job kinds and duties, and no others."""

    def only(*declared):
        kinds = {each.name: each for each in declared if isinstance(each, JobKind)}
        monkeypatch.setattr(runner, "job_kinds", lambda: kinds)
        monkeypatch.setattr(runner, "all_duties", lambda: list(declared))

    return only


def commit_job(ledger, kind, subject_id="a/b", tenant="acme", **options):
    def decide(books):
        job = jobs.new(books, kind, subject_id, Count(), **options)
        return Change("test.request", save=[job], result=None)

    ledger.commit(Call(tenant), NoneType, decide)
    return lambda: jobs.find(ledger.read(tenant), kind, subject_id)


def counting_to(last, seen=None):
    def stage(work, state):
        (seen if seen is not None else []).append(state.done)
        after = Count(state.done + 1)
        return More(after) if after.done < last else after

    return stage


def raising(error):
    def task(*_):
        raise error

    return task


def eventually(holds):
    deadline = time.monotonic() + 60
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@contextmanager
def in_the_background(ledger):
    stop = threading.Event()
    thread = threading.Thread(target=threads.run_forever, args=[ledger, stop])
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join()


def test_stages_run_in_order_each_from_the_place_that_the_last_step_saved(ledger, declare):
    seen = []
    declare(JobKind("count", Count, {"a": counting_to(2, seen), "b": counting_to(4, seen)}))
    job = commit_job(ledger, "count")

    ended = [runner.run_job(through(ledger), "acme", "count/a/b", seconds=0) for _ in range(5)]

    assert (seen, ended) == ([0, 1, 2, 3], [False, False, False, True, True])
    assert job().status is Status.COMPLETED
    assert list(jobs.waiting(ledger)) == []


def test_a_slow_runner_does_not_move_a_job_back(ledger):
    def overtaken(work, state):
        for _ in range(3):
            jobs.advance(ledger, "acme", JobKind("count", Count, {"a": counting_to(9)}), "a/b")
        return More(Count(1))

    job = commit_job(ledger, "count")

    assert jobs.advance(ledger, "acme", JobKind("count", Count, {"a": overtaken}), "a/b")
    assert job().state == {"done": 3}


@local_only
@pytest.mark.parametrize(
    ("error", "failure"),
    [
        (Unavailable("the bank is down"), Failure("COUNT_ERROR", "the bank is down")),
        (KeyError("secret"), Failure("COUNT_ERROR", "it met an unexpected error")),
        (Refused("no such file", code="GONE"), Failure("GONE", "no such file")),
    ],
)
def test_a_job_that_keeps_failing_ends_with_a_code_and_a_cause(
    ledger, declare, monkeypatch, error, failure
):
    tries, told, metered = [], [], []

    def stage(*_):
        tries.append(1)
        raise error

    declare(JobKind("count", Count, {"a": stage}, "COUNT_ERROR", lambda _, why: told.append(why)))
    monkeypatch.setattr(threads, "RETRY_PAUSES_SECONDS", (0, 0))
    job = commit_job(ledger, "count")
    ledger.meter = lambda name, value: metered.append(name)

    with in_the_background(ledger):
        eventually(lambda: job().status is Status.FAILED)

    assert [job().failure] == told == [failure]
    assert len(tries) == (1 if isinstance(error, Refused) else 3)
    assert metered.count("FailedJobs") == 1


@local_only
def test_a_job_of_a_kind_that_this_version_lacks_fails_and_says_so(ledger):
    job = commit_job(ledger, "newer")

    runner.drain(ledger)

    assert job().status is Status.FAILED
    assert "cannot go on with the newer job" in job().failure.message


def test_the_sweeper_starts_what_a_request_committed_and_did_not_finish(ledger, declare, clock):
    declare()
    started = []
    port = Watched(ledger.backend.jobs, lambda _, *ids: started.append(ids))
    commit_job(ledger, "count", "unstarted", tenant="other")
    commit_job(ledger, "count", "inline", inline=True)
    created_at = jobs.find(ledger.read("acme"), "count", "inline").created_at
    clock.now = lambda: created_at

    runner.sweep(through(ledger, jobs=port))
    assert started == [("other", "count/unstarted")]

    clock.now = lambda: instants.shifted(created_at, timedelta(seconds=10))
    runner.sweep(through(ledger, jobs=port))
    assert ("acme", "count/inline") in started


@local_only
def test_a_job_that_outgrows_its_request_is_handed_on_even_if_it_cannot_be_started(ledger):
    port = Watched(ledger.backend.jobs, raising(Unavailable("down")))
    commit_job(ledger, "count", inline=True)

    kind = JobKind("count", Count, {"a": counting_to(100)})
    jobs.finish(through(ledger, jobs=port), "acme", kind, "a/b")

    assert port.calls == {"start": 1}
    assert [job.state for job in jobs.waiting(ledger)] == [{"done": jobs.INLINE_STEPS}]


@local_only
def test_one_tenants_failing_duty_is_reported_after_the_others_have_run(ledger, declare):
    ran = []

    def duty(ledger, tenant):
        ran.append(tenant)
        if len(ran) == 1:
            raise KeyError

    declare(Sweep("fragile", duty))

    with pytest.raises(Unavailable, match="1 of 4 tasks failed"):
        runner.sweep(ledger)
    assert sorted(ran) == ["acme", "other"]


@local_only
def test_followers_see_what_was_just_sealed_and_a_tenant_being_restored_is_left_alone(
    ledger, declare
):
    sizes = []
    declare(Follower("f", lambda _, t: sizes.append(sealed.latest(ledger.read(t)).size)))
    for tenant in ("acme", "restoring"):
        post_on(ledger, 0, tenant)
        runner.seal(ledger, tenant)

    assert sizes == [2]
    assert sealed.latest(ledger.read("restoring")) is None


def test_a_daily_duty_runs_once_a_day_across_restarts_and_catches_up_a_week(ledger, declare, clock):
    today, days = instants.to_datetime(clock.now()).date(), []

    def duty(_, tenant, day):
        if tenant == "acme":
            days.append((day - today).days)

    declare(Daily("d", duty))
    for passed in (0, 0, 1, 0, -1, 3, 20):
        clock.advance(days=passed)
        runner.daily(through(ledger))

    assert days == [-1, 0, 1, 2, *range(16, 23)]


@local_only
def test_a_day_whose_duty_failed_is_tried_again(ledger, declare):
    declare(Daily("d", raising(Unavailable("down"))))
    with pytest.raises(Unavailable):
        runner.daily(ledger)
    ran = []

    declare(Daily("d", lambda _, tenant, day: ran.append(tenant)))
    runner.daily(ledger)

    assert sorted(ran) == ["acme", "other"]


@local_only
def test_endless_jobs_and_a_stuck_duty_hold_up_neither_sealing_nor_other_work(ledger, declare):
    release, followed = threading.Event(), set()

    def endless(work, state):
        time.sleep(0.02)
        return More(state)

    def follow(ledger, tenant):
        if tenant == "other":
            release.wait()
        followed.add((tenant, getattr(sealed.latest(ledger.read(tenant)), "size", 0)))

    short = JobKind("short", Count, {"a": counting_to(2)})
    declare(replace(short, name="endless", stages={"a": endless}), short, Follower("f", follow))
    for number in range(threads.JOB_THREADS + 1):
        commit_job(ledger, "endless", str(number), tenant="other")

    with in_the_background(ledger):
        eventually(lambda: followed)
        job = commit_job(ledger, "short")
        eventually(lambda: job().status is Status.COMPLETED)
        eventually(lambda: ("acme", 2) in followed)
        release.set()


def test_a_server_finishes_the_job_and_the_sealing_that_a_killed_one_left(folder):
    with Server(folder, workers=1) as server:
        api = server.client()
        server.kill()
        journal_id = post_on(api.ledger, 0, api.tenant).data["journals"][0]["journal_id"]

        def decide(books):
            return Change("t", save=proofs.for_journal(books, "p1", journal_id), result=None)

        api.ledger.commit(Call(api.tenant), NoneType, decide)
        server.start()

        eventually(lambda: api.get("/proofs/p1").ok["status"] == "completed")
        eventually(lambda: sealed.latest(api.books).size == log_size(api.books))
