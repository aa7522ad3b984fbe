import json
from dataclasses import replace
from types import NoneType

import pytest

from counterfoil.audit.findings import Findings
from counterfoil.domain.errors import Refused, Unavailable
from counterfoil.local.backend import from_folder
from counterfoil.local.signer import FileSigner
from counterfoil.service import files, restoring, sealed
from counterfoil.service.changes import Call, Change
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import SYSTEM
from counterfoil.service.restoring import restore
from counterfoil.service.tenants import Restoring
from counterfoil.service.verification.books import verify_books
from counterfoil.verify import inputs, opening, verify_json
from tests.support.books import STATEMENT, WALLET, fill, on_lane
from tests.support.client import Client, in_process, journal
from tests.support.exporting import exported, operator_in, save
from tests.support.marks import local_only
from tests.support.verifying import assert_verifies, problems

CLOSED = "2020-01-01T00:00:00.000Z"
CLAIMS = Kind("claim", Restoring, id=lambda claim: claim.export_sha256, shared=True)


def claim(api, name):
    change = Change("claim", save=[CLAIMS(Restoring(api.tenant, name))], result=None)
    api.ledger.commit(Call(api.tenant), NoneType, lambda _: change)


class Source:
    def __init__(self, api, folder):
        self.api = api
        self.top_up = fill(api)
        batch = [journal("asset:float", f"revenue:shop:{n}") for n in range(40)]
        assert api.post("/ledger/batch", {"journals": batch}).ok
        claim(api, "shared-id")
        close = Change("period.close", close_through=CLOSED, result=None)
        for lane in (0, 1):
            api.ledger.commit(Call("acme"), NoneType, lambda _: close, lane=lane)
        self.receipt = api.get("/ledger/sale-1/receipt").ok
        self.export = exported(api, folder, pii_included=True)


@pytest.fixture(scope="module")
def source(tmp_path_factory):
    """With signing keys of its own, which no target has."""
    home = tmp_path_factory.mktemp("source")
    return Source(operator_in(home / "data"), home / "out")


def run(ledger, export):
    signers = inputs.read(export.signers_path, inputs.signers_of)
    with opening.open_export(export.path, signers, None, None) as opened:
        return restore(ledger, opened, Findings())


def client_of(ledger):
    return Client(in_process(ledger), ledger, role="operator")


def is_empty(ledger):
    store = ledger.backend.store
    return not any(store.dump("acme")) and not any(store.dump(SYSTEM))


def test_restored_books_have_the_same_balances_and_root_and_carry_on(source, ledger):
    outcome = run(ledger, source.export)

    assert (outcome.report.ok, outcome.missing_files) == (True, [])
    old = source.export.manifest["checkpoint"]
    assert sealed.latest(ledger.read("acme")).checkpoint.to_json() == old
    api = client_of(ledger)
    for path, field in (("/accounts", "accounts"), ("/journals", "journals")):
        assert api.every(path, field) == source.api.every(path, field)
    postings = f"/accounts/{WALLET}/postings"
    assert api.get(postings).ok == source.api.get(postings).ok
    (sha256,) = (sha256 for event in api.events() for sha256 in event.data.get("files", ()))
    assert files.get(ledger.backend.blobs, "acme", sha256) == STATEMENT

    signers = api.get("/audit/signers").ok
    assert verify_json(source.receipt, signers=signers).ok
    receipt = api.get(f"/ledger/{api.transfer()}/receipt").ok["receipt"]
    sizes = {"from": old["size"], "to": receipt["checkpoint"]["size"]}
    path = api.get("/audit/consistency", **sizes).ok
    assert verify_json(receipt, signers=signers, checkpoint=old, consistency=path).ok
    assert receipt["event"]["signer_kid"] != source.receipt["receipt"]["event"]["signer_kid"]
    assert_verifies(api)


@local_only
def test_repeats_guards_holds_reversals_and_the_close_are_carried_over(source, ledger):
    run(ledger, source.export)
    api = client_of(ledger)

    again = api.post("/ledger/post", source.top_up, key="first-key")
    assert again.replayed
    assert again.ok == source.api.post("/ledger/post", source.top_up, key="first-key").ok
    assert api.post("/ledger/post", journal(), key="first-key").status == 409
    overdraft = api.post("/ledger/post", journal(WALLET, cents=2801))
    assert overdraft.refusal == (409, "INSUFFICIENT_FUNDS")
    assert api.post("/holds/auth-2/void").ok
    api.transfer(WALLET, cents=4000)
    second = api.post("/ledger/sale-2/reverse", {"reason": "Again"})
    assert second.refusal == (409, "ALREADY_REVERSED")
    for writer in (api, on_lane(api, 7)):
        assert writer.post("/ledger/post", journal(ts=CLOSED)).refusal == (409, "PERIOD_CLOSED")
    old_key = {"Authorization": f"Bearer {source.api.secret}"}
    assert api.get("/accounts", headers=old_key).status == 401


def test_books_of_either_store_are_restored_on_a_laptop(api, tmp_path):
    operator = api.as_("operator")
    fill(operator)
    export = exported(operator, tmp_path / "out", pii_included=True)
    laptop = Ledger(from_folder(tmp_path / "laptop"))

    run(laptop, export)

    assert client_of(laptop).every("/accounts", "accounts") == api.every("/accounts", "accounts")
    assert problems(laptop) == []


@pytest.mark.parametrize("landed", [False, True])
@local_only
def test_a_restore_cut_short_at_every_commit_takes_no_writes_and_then_finishes(
    source, ledger, monkeypatch, landed
):
    monkeypatch.setattr(restoring, "MAX_CHUNK_ACTIONS", 60)
    store = ledger.backend.store

    class Failing:
        """Lets one commit land, and then goes down."""

        commits = 0

        def __getattr__(self, name):
            return getattr(store, name)

        def commit(self, transaction):
            self.commits += 1
            if self.commits == 1:
                store.commit(transaction)
            if landed or self.commits > 1:
                raise Unavailable("the store did not answer")

    runs = 0
    while not sealed.latest(ledger.read("acme")):
        runs += 1
        with pytest.raises(Unavailable):
            run(Ledger(replace(ledger.backend, store=Failing())), source.export)
        with pytest.raises(Refused, match="being restored"):
            client_of(ledger)
        assert verify_books(ledger).notes == ("tenant acme is being restored, and was left out",)
        assert problems(ledger) == []

    assert runs > 8
    assert run(ledger, source.export).resumed
    api = client_of(ledger)
    assert api.every("/accounts", "accounts") == source.api.every("/accounts", "accounts")
    assert problems(ledger) == []


@local_only
def test_without_its_files_a_restore_lists_them_and_the_books_still_verify_and_export(
    source, ledger, tmp_path
):
    export = source.export.copy(tmp_path / "copy")
    export.tar_path.unlink()

    (lost,) = run(ledger, export).missing_files

    assert lost.named_by == "lane 0 seq 8"
    report = verify_books(ledger)
    assert (report.ok, report.notes) == (
        True,
        ("tenant acme: 1 file that its restore had to do without",),
    )
    again = exported(client_of(ledger), tmp_path / "again", pii_included=True)
    assert (again.problems(), again.manifest["files"]["missing_count"]) == ([], 1)


@local_only
@pytest.mark.parametrize(
    ("body", "reason"),
    [({}, "no personal data"), ({"pii_included": True, "to_ts": "2001-01-01"}, "partial")],
)
def test_an_export_that_lacks_something_is_refused_with_the_reason(ledger, tmp_path, body, reason):
    export = exported(
        operator_in(tmp_path / "from", tmp_path / "data/keys"), tmp_path / "out", **body
    )

    with pytest.raises(Refused, match=reason):
        run(ledger, export)
    assert is_empty(ledger)


@local_only
def test_a_damaged_export_writes_nothing(source, ledger, tmp_path):
    export = source.export.copy(tmp_path / "copy")
    export.rewrite(export.events[:-1])

    assert not run(ledger, export).report.ok
    assert is_empty(ledger)


@local_only
def test_a_tenant_that_is_there_is_left_alone(source, api):
    with api.writing_nothing(), pytest.raises(Refused, match="already exists"):
        run(api.ledger, source.export)


@local_only
def test_a_half_restored_tenant_takes_no_other_export(source, ledger, tmp_path):
    ledger.read("acme").keep(restoring.RESTORING(Restoring("acme", "0" * 64)))

    with pytest.raises(Refused, match="half restored from another export"):
        run(ledger, source.export)


@local_only
def test_an_id_that_another_tenant_holds_is_found_before_anything_is_written(source, ledger):
    claim(Client(in_process(ledger), ledger, "other"), "shared-id")

    with pytest.raises(Refused, match="another tenant here has the claim shared-id"):
        run(ledger, source.export)
    assert not any(ledger.backend.store.dump("acme"))


@local_only
def test_a_registry_cannot_replace_a_key_that_is_here(source, ledger, tmp_path):
    ours = ledger.signing.registry()[0]
    export = source.export.copy(tmp_path / "copy")
    theirs = json.loads(export.signers_path.read_bytes())["signers"]
    pem = FileSigner(tmp_path).current(ours.algorithm).public_key_pem
    impostor = {"signer_kid": ours.signer_kid, "algorithm": "rsa-sha256", "public_key_pem": pem}
    save(export.signers_path, [*theirs, impostor])

    with pytest.raises(Refused, match=f"another key named {ours.signer_kid}"):
        run(ledger, export)


def test_a_laptop_moves_to_aws_with_the_same_balances_and_root(source, ministack_backend):
    ledger = Ledger(ministack_backend)

    run(ledger, source.export)

    assert (
        sealed.latest(ledger.read("acme")).checkpoint.root
        == (source.export.manifest["checkpoint"]["root"])
    )
    api = client_of(ledger)
    assert api.every("/accounts", "accounts") == source.api.every("/accounts", "accounts")
    receipt = api.get(f"/ledger/{api.transfer()}/receipt").ok
    assert verify_json(receipt, signers=api.get("/audit/signers").ok).ok
    assert problems(ledger) == []
