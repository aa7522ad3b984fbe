import re

from typer.testing import CliRunner

from counterfoil.cli import main
from counterfoil.cli.demo import auditing
from tests.support.processes import Server, counterfoil


def test_the_demo_leaves_books_to_browse_beside_those_that_were_there(folder):
    counterfoil("keys", "create", "--data", folder, "--tenant", "demo", "--role", "auditor")

    done = counterfoil("demo", "--data", folder)

    assert (done.returncode, done.stderr) == (0, ""), done.stdout
    assert f"counterfoil serve --data {folder}" in done.stdout
    key = re.search(r"cf_\w+", done.stdout)[0]
    with Server(folder, workers=1) as server:
        server.http.headers.update({"Authorization": f"Bearer {key}", "x-ledger-api-key": key})
        paths = (
            "/me",
            "/api/v1/agent/reviews",
            "/reconcile",
            "/accounts/revenue:commission/postings",
        )
        me, reviews, runs, sales = (server.http.get(path).json() for path in paths)
    assert (me["tenant"], len(reviews["data"])) == ("demo-2", 1)
    by_reason = runs["reconciliations"][0]["summary"]["by_reason"]
    assert by_reason == {"amount_mismatch": 1, "ledger_missing": 1}
    assert len({posting["ts"][:10] for posting in sales["postings"]}) == 42


def test_a_check_that_fails_ends_the_demo_with_status_1(monkeypatch, tmp_path):
    monkeypatch.setattr(auditing, "_tampered", lambda export: (export, "lane 0 seq 2"))
    monkeypatch.setattr("signal.signal", lambda *_: None)
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))

    done = CliRunner().invoke(main.build(), ["demo"], catch_exceptions=False)

    assert done.exit_code == 1
    assert re.findall(r"FAILED +(\w+ \w+)", done.stdout) == ["A copy"]
    assert list(tmp_path.iterdir()) == []
