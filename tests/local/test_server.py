"""The real server, over real HTTP, with two worker processes."""

import stat
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import httpx
import pytest

from tests.support.client import escaped, journal
from tests.support.processes import Server, counterfoil, race


def test_sixteen_clients_with_one_key_make_one_journal_and_get_one_answer(live):
    body = journal()

    answers = race(16, lambda _: live.post("/ledger/post", body, key="k"))

    assert {(answer.status, answer.content) for answer in answers} == {(200, answers[0].content)}
    assert sum(not answer.replayed for answer in answers) == 1
    assert live.balance("asset:cash") == 1999


def test_sixteen_clients_posting_to_one_account_all_succeed(live):
    race(16, lambda n: [live.transfer("hot", f"user:{n}", n + 1) for _ in range(10)])

    assert live.balance("hot") == 10 * sum(range(1, 17))
    assert len(live.every("/accounts/hot/postings", "postings")) == 160


@pytest.mark.parametrize(
    "id_", ["INV/2025/001", "Müller & Söhne #7", "%2F+?😀", "a//b/", "/a/../b"]
)
def test_an_id_reads_back_percent_encoded(live, id_):
    live.transfer(journal_id=id_)

    assert live.get(f"/ledger/{escaped(id_)}").ok["journal"]["journal_id"] == id_


def test_a_body_far_over_the_limit_is_refused_in_the_envelope(live):
    assert live.post("/ledger/post", b" " * 20_000_000).refusal == (413, "PAYLOAD_TOO_LARGE")


def test_a_chunked_body_is_read(live):
    chunks = iter([b'{"account_id"', b': "a"}'])

    answer = live.http.post("/accounts", content=chunks, headers=live.credentials("/accounts"))

    assert answer.json()["account"]["account_id"] == "a"


def test_key_files_are_private(server):
    modes = {stat.S_IMODE(path.stat().st_mode) for path in (server.folder / "keys").iterdir()}

    assert modes == {0o600}


def test_a_port_in_use_is_reported_in_one_line(server, folder):
    run = counterfoil("serve", "--data", folder, "--port", server.port)

    assert run.returncode == 1
    assert f"cannot listen on 127.0.0.1:{server.port}" in run.stderr
    assert "Traceback" not in run.stderr


def test_every_acknowledged_journal_survives_kill_9_under_load(folder):
    acknowledged, killed = [], threading.Event()

    def post_until_killed(api):
        while not killed.is_set():
            try:
                acknowledged.append(api.transfer(cents=1))
            except httpx.TransportError:
                return

    with Server(folder) as server:
        api = server.client()
        with ThreadPoolExecutor(8) as pool:
            writers = [pool.submit(post_until_killed, api) for _ in range(8)]
            while len(acknowledged) < 200 and not any(writer.done() for writer in writers):
                time.sleep(0.01)
            server.kill(workers_too=True)
            killed.set()
        assert [writer.exception() for writer in writers] == [None] * 8

        server.start()
        kept = {journal["journal_id"] for journal in api.every("/journals", "journals")}
        assert kept >= set(acknowledged)
        assert api.balance("asset:cash") == len(kept)
        assert server.stop() == 0

    assert counterfoil("verify", "--data", folder).returncode == 0


def test_workers_do_not_outlive_a_killed_server(folder):
    with Server(folder, workers=1) as server:
        server.kill()

        with pytest.raises(httpx.TransportError):
            server.http.get("/health")
