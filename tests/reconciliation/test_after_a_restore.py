from counterfoil.local.backend import from_folder
from counterfoil.service.ledger import Ledger
from tests.support.client import Client, in_process
from tests.support.exporting import exported
from tests.support.marks import local_only
from tests.support.processes import counterfoil
from tests.support.reconciliation import connect, reconcile, upload


@local_only
def test_reports_and_statements_survive_a_restore_and_stripes_keys_do_not(
    api, stripe_server, tmp_path
):
    connect(api, stripe_server)
    statement_id = upload(api, ("2025-11-03", "-9.00", "", "Fee"))["statement_id"]
    before = reconcile(api, statement_id=statement_id)
    export = exported(api.as_("operator"), tmp_path / "export", pii_included=True)

    done = counterfoil(
        "restore", export.path, "--signers", export.signers_path, "--data", tmp_path / "new"
    )

    assert done.returncode == 0, done.stderr
    ledger = Ledger(from_folder(tmp_path / "new"), settings=api.ledger.settings)
    restored = Client(in_process(ledger), ledger, role="operator")
    assert restored.get(f"/reconcile/{before['reconcile_id']}").ok == before
    assert (
        reconcile(restored, statement_id=statement_id)["report_sha256"] == before["report_sha256"]
    )
    assert restored.get("/providers/stripe").ok["connected"] is False
