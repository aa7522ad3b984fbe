import pytest
from typer.testing import CliRunner

from counterfoil.cli.main import build
from tests.support.marks import local_only
from tests.support.processes import counterfoil
from tests.support.reconciliation import book

BANK = "asset:bank"


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "bank.csv"
    path.write_text("Date;Amount;Text\n03.11.2025;-1.900,00;Rent\n24.11.2025;120,00;Sale\n")
    return path


def run(*arguments):
    return CliRunner().invoke(build(), ["reconcile", *map(str, arguments)])


@local_only
def test_it_prints_the_discrepancies_and_saves_the_report_with_no_server(api, folder, file):
    book(api, 12000, "2025-11-23T10:00:00Z", "EUR", BANK)
    options = ["--account", BANK, "--data", folder, "--currency", "EUR"]

    done = run(file, *options, "--report", folder / "report.csv")

    assert done.exit_code == 0, done.output
    assert "Matches: 1  Discrepancies: 1" in done.stdout
    last = " ".join(done.stdout.splitlines()[-1].split())
    assert last == "2025-11-03 ledger_missing no_counterpart -1,900.00 EUR Rent"
    (run_,) = api.every("/reconcile", "reconciliations")
    saved = (folder / "report.csv").read_bytes()
    assert saved == api.get(f"/reconcile/{run_['reconcile_id']}/report").content
    assert run(file, *options, "--check").exit_code == 1
    assert run(file, *options, "--check", "--from", "2025-11-20").exit_code == 0
    assert run(file, *options, "--from", "soon").exit_code == 2


def test_it_works_beside_a_running_server_and_names_a_mistyped_account(live, server, file):
    book(live, 12000, "2025-11-23T10:00:00Z", "EUR", BANK)
    options = ["--data", server.folder, "--tenant", live.tenant, "--currency", "EUR"]

    done = counterfoil("reconcile", file, "--account", BANK, *options)
    mistyped = counterfoil("reconcile", file, "--account", "asset:bnak", *options)

    assert (done.returncode, done.stderr) == (0, "")
    assert "Matches: 1" in done.stdout
    assert mistyped.returncode == 1
    assert mistyped.stderr == "counterfoil: there is no account asset:bnak\n"
