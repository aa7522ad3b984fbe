import json
import subprocess
import sys

import pytest
from typer.testing import CliRunner

from counterfoil.cli import reports
from counterfoil.cli.main import build
from counterfoil.verify import verify_json
from tests.support.books import edit
from tests.support.exporting import operator_in, save
from tests.support.processes import counterfoil

OFFLINE = """
import socket, sys
from counterfoil.cli.main import main

socket.socket = None
try:
    main()
finally:
    loaded = {"boto3", "botocore", "pynamodb", "aws_lambda_powertools", "httpx", "sqlite3"}
    assert not loaded & sys.modules.keys(), loaded & sys.modules.keys()
"""


def invoke(*arguments):
    return CliRunner().invoke(build(), list(map(str, arguments)))


def test_an_export_verifies_with_no_network_and_no_aws_import(export):
    command = [sys.executable, "-c", OFFLINE, "verify", export.path]
    done = subprocess.run(
        [*command, "--signers", export.signers_path], capture_output=True, text=True
    )

    assert done.returncode == 0, done.stderr
    assert done.stdout.startswith("Verified: export all of tenant acme.\nChecked:\n")


def test_what_is_not_an_export_gets_one_line_and_status_1(export):
    export.path.write_text("date,amount\n")
    export.manifest_path.unlink()

    done = counterfoil("verify", export.path, "--signers", export.signers_path)

    assert (done.returncode, done.stdout) == (1, "")
    assert done.stderr == (
        f"counterfoil: {export.path} is not an export: it does not start with an event\n"
    )


@pytest.mark.parametrize(
    ("sql", "named"),
    [
        ("UPDATE events SET event = replace(event, ':1999,', ':1,')", "lane 0 seq 2"),
        ("UPDATE postings SET lines = replace(lines, '1999', '1')", "journal sale-1"),
        ("UPDATE balances SET counters = replace(counters, '1999', '1')", "account asset:cash"),
    ],
)
def test_an_edit_to_the_database_file_fails_verify_and_is_named(folder, sql, named):
    operator_in(folder).transfer(journal_id="sale-1")
    assert invoke("verify", "--data", folder).exit_code == 0

    edit(folder, sql)
    done = invoke("verify", "--data", folder)

    assert done.exit_code == 1
    assert named in done.stdout
    assert done.stdout.splitlines()[-1].startswith("Does not verify: 1 tenant")


def test_a_folder_without_books_does_not_verify(tmp_path):
    assert "no books" in str(invoke("verify", "--data", tmp_path / "typo").exception)
    assert not (tmp_path / "typo").exists()


@pytest.mark.parametrize(
    "arguments",
    [
        "verify",
        "verify file",
        "verify file --signers s --data d",
        "verify file --signers s --tenant acme",
        "verify --data d --manifest m",
        "restore file --data d",
        "restore file --signers s",
    ],
)
def test_wrong_usage_has_status_2(arguments):
    assert invoke(*arguments.split()).exit_code == 2


def test_a_report_can_be_json_and_a_long_run_shows_progress(export, monkeypatch):
    monkeypatch.setattr(reports, "QUIET_SECONDS", 0)
    export.rewrite(export.events[1:])

    done = invoke("verify", export.path, "--signers", export.signers_path, "--json")

    report = json.loads(done.stdout)
    assert (done.exit_code, report["ok"], report["problems"][0]["place"]) == (
        1,
        False,
        "lane 0 seq 0",
    )
    assert done.stderr.startswith("Checking events: 1 of ")


def test_text_from_a_file_cannot_drive_the_terminal(artefacts, tmp_path):
    proof = save(tmp_path / "proof", artefacts.proof["proof"] | {"signer_kid": "\x1b[2K\nVerified"})

    done = invoke("verify", proof, "--signers", artefacts.export.signers_path)

    assert done.stdout.splitlines()[0] == "proof: its signer  [2K Verified is not in the registry"


def test_restore_says_what_it_did_and_what_it_left_behind(export, folder):
    export.tar_path.unlink()

    done = invoke("restore", export.path, "--signers", export.signers_path, "--data", folder)

    assert done.exit_code == 0
    assert export.manifest["checkpoint"]["root"] in done.stdout
    assert "API keys, client certificates, provider secrets, webhooks" in done.stdout
    assert done.stdout.endswith("named by lane 0 seq 8\n")
    assert invoke("verify", "--data", folder, "--signers", export.signers_path).exit_code == 0


def test_restore_of_a_damaged_export_names_the_place(export, folder):
    export.rewrite(export.events[1:])

    done = invoke("restore", export.path, "--signers", export.signers_path, "--data", folder)

    assert (done.exit_code, done.stderr) == (1, "Nothing was restored.\n")
    assert done.stdout.startswith("lane 0 seq 0: the event is missing")


@pytest.mark.parametrize("algorithm", ["rsa-sha256", "ed25519"])
def test_after_a_rotation_old_and_new_signatures_verify(folder, algorithm):
    api = operator_in(folder)
    other = api.as_(tenant="other")
    before = api.get(f"/ledger/{api.transfer()}/receipt").ok
    old = json.loads(invoke("signers", "list", "--data", folder).stdout)

    new = json.loads(invoke("signers", "rotate", "--data", folder, "--algorithm", algorithm).stdout)

    for client in (api, other):
        event = client.events()[-1]
        assert (event.event_type, event.data["facts"]["signer_kid"]) == (
            "signer.rotate",
            new["signer_kid"],
        )
    after = api.get(f"/ledger/{api.transfer()}/receipt").ok
    registry = json.loads(invoke("signers", "list", "--data", folder).stdout)
    assert registry == api.get("/audit/signers").ok
    assert [key for key in registry["signers"] if key not in old["signers"]] == [new]
    assert [verify_json(each, signers=registry).ok for each in (before, after)] == [True, True]
    assert not verify_json(after, signers=old).ok
    assert invoke("verify", "--data", folder).exit_code == 0
