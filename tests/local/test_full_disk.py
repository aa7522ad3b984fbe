"""The real server with no room to write. A limit on the size of files stands in for the disk.

That needs no root and can be lifted while the server runs. It stops the server's log as well.
"""

import os
import resource
from contextlib import suppress
from pathlib import Path

import pytest

from tests.support.client import journal
from tests.support.processes import Server, counterfoil, race

pytestmark = pytest.mark.skipif(not hasattr(resource, "prlimit"), reason="prlimit is Linux's")

ROOM_BYTES = 300_000
STATEMENT = b"Date,Amount,Currency,Reference\n2025-11-17,199.99,USD,order-123\n"


def limit_files(server, size):
    """For the server's own process group: the supervisor and its workers."""
    for pid in (int(entry.name) for entry in Path("/proc").glob("[0-9]*")):
        with suppress(ProcessLookupError):
            if os.getpgid(pid) == server.process.pid:
                _, hard = resource.prlimit(pid, resource.RLIMIT_FSIZE)
                resource.prlimit(pid, resource.RLIMIT_FSIZE, (hard if size is None else size, hard))


def post_until_refused(api):
    """The ids that were acknowledged, and the journal that was not, with its answer."""
    acknowledged = []
    for _ in range(2000):
        body = journal(cents=1)
        answer = api.post("/ledger/post", body)
        if answer.status != 200:
            return acknowledged, body, answer
        acknowledged.append(body["journal_id"])
    pytest.fail("the disk never filled")


def journal_ids(api):
    return {each["journal_id"] for each in api.every("/journals", "journals")}


def test_a_full_disk_gives_503_loses_nothing_and_needs_no_restart(folder):
    with Server(folder) as server:
        api = server.client()
        acknowledged = {api.transfer(cents=1)}
        limit_files(server, max(f.stat().st_size for f in folder.glob("ledger.*")) + ROOM_BYTES)

        outcomes = race(4, lambda _: post_until_refused(api))

        acknowledged.update(id_ for ids, _, _ in outcomes for id_ in ids)
        assert len(acknowledged) > 1
        for _, _, answer in outcomes:
            assert answer.refusal == (503, "UNAVAILABLE")
            assert answer.headers["Retry-After"]
            assert "disk" in answer.message
            assert str(folder) not in answer.message

        limit_files(server, 0)
        upload = {"body": STATEMENT, "headers": {"Content-Type": "text/csv"}}
        assert api.post("/statements", **upload).refusal == (503, "UNAVAILABLE")
        assert api.post("/exports/audit", {}).refusal == (503, "UNAVAILABLE")
        assert api.get("/ready", auth=False).status == 503
        assert journal_ids(api) == acknowledged
        assert api.balance("asset:cash") == len(acknowledged)

        limit_files(server, None)
        for _, refused, _ in outcomes:
            acknowledged.add(api.post("/ledger/post", refused).ok["journal_id"])
        assert api.post("/statements", **upload).ok
        assert api.get("/ready", auth=False).ok
        assert api.get("/reports/trial-balance").ok["totals"][0]["debits_cents"] == len(
            acknowledged
        )

        server.kill(workers_too=True)
        server.start()
        assert journal_ids(api) == acknowledged

    assert list(folder.rglob(".draft-*")) == []
    assert counterfoil("verify", "--data", folder).returncode == 0
