from dataclasses import dataclass

import pytest

from tests.support.books import fill
from tests.support.exporting import Downloaded, exported, operator_in


@dataclass(frozen=True)
class Artefacts:
    """Each as the API answered with it."""

    export: Downloaded
    signers: dict
    earlier: dict
    receipt: dict
    consistency: dict
    """From `earlier` to the receipt's checkpoint."""
    proof: dict


@pytest.fixture(scope="session")
def artefacts(tmp_path_factory, _signing_keys):
    home = tmp_path_factory.mktemp("artefacts")
    api = operator_in(home / "data", _signing_keys)
    fill(api)
    earlier = api.get("/audit/checkpoint").ok
    receipt = api.get(f"/ledger/{api.transfer(journal_id='late')}/receipt").ok
    sizes = {"from": earlier["checkpoint"]["size"], "to": receipt["receipt"]["checkpoint"]["size"]}
    period = {"from_ts": "2020-01-01", "to_ts": "2099-01-01"}
    proof_id = api.post("/proofs/generate", {"range": period}).ok["proof_id"]
    return Artefacts(
        exported(api, home / "out", request_id="all", pii_included=True),
        api.get("/audit/signers").ok,
        earlier,
        receipt,
        api.get("/audit/consistency", **sizes).ok,
        api.get(f"/proofs/{proof_id}").ok,
    )


@pytest.fixture
def export(artefacts, tmp_path):
    """A copy of a full export with personal data, to do damage to."""
    return artefacts.export.copy(tmp_path / "export")
