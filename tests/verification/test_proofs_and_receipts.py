import copy
import json

import pytest

from counterfoil.audit.canonical import digest
from counterfoil.audit.signers import Algorithm
from counterfoil.local.signer import FileSigner
from counterfoil.verify import Unverifiable, verify_file, verify_json
from tests.support.exporting import save

ZEROS = "0" * 64


def problems(artefacts, value, **options):
    return [str(p) for p in verify_json(value, signers=artefacts.signers, **options).problems]


def leaves_of(value, path=()):
    if isinstance(value, dict | list) and value:
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from leaves_of(value[key], (*path, key))
    else:
        yield path, value


def changed(value, path, new):
    value = holder = copy.deepcopy(value)
    for key in path[:-1]:
        holder = holder[key]
    holder[path[-1]] = new
    return value


@pytest.mark.parametrize("kind", ["proof", "receipt", "earlier"])
def test_an_artefact_verifies_bare_and_as_the_api_returned_it(artefacts, kind):
    answer = getattr(artefacts, kind)
    bare = answer[kind.replace("earlier", "checkpoint")]

    assert problems(artefacts, answer) == problems(artefacts, bare) == []


@pytest.mark.parametrize("kind", ["proof", "receipt"])
def test_no_value_of_an_artefact_can_be_changed(artefacts, kind):
    bare = getattr(artefacts, kind)[kind]
    for path, old in leaves_of(bare):
        new = old + 1 if isinstance(old, int) else f"{str(old)[:-1]}{int(str(old)[-1] != '1')}"
        try:
            found = problems(artefacts, changed(bare, path, new))
        except Unverifiable as refusal:
            found = [refusal]
        assert found, path


def test_a_receipt_names_its_event_whether_it_verifies_or_not(artefacts):
    receipt = artefacts.receipt["receipt"]
    seq = receipt["event"]["payload"]["seq"]

    assert verify_json(receipt, signers=artefacts.signers).subject == (
        f"receipt for lane 0 seq {seq} of tenant acme (it holds journal late)"
    )
    assert problems(artefacts, changed(receipt, ["path", 0], ZEROS)) == [
        f"lane 0 seq {seq}: the receipt's index and path do not lead to the checkpoint's root"
    ]


def test_a_proof_that_was_hashed_again_lacks_its_signature(artefacts):
    proof = changed(artefacts.proof["proof"], ["canonical_payload", "journal_count"], 1)
    proof["hash"] = digest(proof["canonical_payload"]).hex()

    (problem,) = problems(artefacts, proof)
    assert problem.startswith("proof: its signature is not one")


def test_a_sound_part_does_not_pass_for_the_whole(artefacts):
    without_event = {k: v for k, v in artefacts.receipt["receipt"].items() if k != "event"}
    with pytest.raises(Unverifiable, match="not an export, a proof, a receipt"):
        problems(artefacts, without_event)
    with pytest.raises(Unverifiable, match="holds a proof and a receipt"):
        problems(artefacts, artefacts.proof | {"receipt": {"event": "forged"}})


def test_a_public_key_alone_checks_a_proof_and_nothing_else(artefacts, tmp_path):
    proof = save(tmp_path / "proof.json", artefacts.proof)
    right, wrong = tmp_path / "right.pem", tmp_path / "wrong.pem"
    right.write_text(artefacts.signers["signers"][0]["public_key_pem"])
    wrong.write_text(FileSigner(tmp_path).current(Algorithm.RSA).public_key_pem)

    report = verify_file(proof, public_key=right)
    assert report.ok
    assert "that takes --signers" in report.notes[0]
    assert not verify_file(proof, public_key=wrong, signers=artefacts.export.signers_path).ok
    for other in (save(tmp_path / "receipt.json", artefacts.receipt), artefacts.export.path):
        with pytest.raises(Unverifiable, match="takes the registry"):
            verify_file(other, public_key=right)


def test_a_receipt_extends_a_saved_checkpoint_only_with_the_consistency_proof(artefacts):
    receipt, earlier = artefacts.receipt, artefacts.earlier
    wrong = changed(artefacts.consistency, ["path", 0], ZEROS)

    assert problems(artefacts, receipt, checkpoint=earlier, consistency=artefacts.consistency) == []
    assert problems(artefacts, receipt, checkpoint=receipt["receipt"]["checkpoint"]) == []
    assert "add --consistency" in problems(artefacts, receipt, checkpoint=earlier)[0]
    assert "rewritten" in problems(artefacts, receipt, checkpoint=earlier, consistency=wrong)[0]
    later = artefacts.export.manifest["checkpoint"]
    assert "rolled back" in problems(artefacts, receipt, checkpoint=later)[0]


def test_a_saved_checkpoint_may_be_the_one_in_another_artefact(artefacts):
    for saved in (artefacts.receipt, artefacts.proof, artefacts.export.manifest):
        assert "rolled back" in problems(artefacts, artefacts.earlier, checkpoint=saved)[0]
    assert problems(artefacts, artefacts.receipt, checkpoint=artefacts.receipt) == []

    for broken in ({"canonical_payload": 7}, {"canonical_payload": {}}, {"event": {}}):
        with pytest.raises(Unverifiable, match="not a checkpoint"):
            problems(artefacts, artefacts.receipt, checkpoint=broken)


def test_a_saved_checkpoint_may_be_its_bare_note(artefacts, tmp_path):
    note = tmp_path / "checkpoint.txt"
    note.write_text(artefacts.earlier["checkpoint"]["note"], encoding="utf-8", newline="\r\n")

    assert artefacts.export.problems(checkpoint=note) == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_files_that_windows_saved_verify(artefacts, tmp_path, encoding):
    for name in ("receipt", "signers"):
        text = json.dumps(getattr(artefacts, name), indent=4, ensure_ascii=False, sort_keys=True)
        (tmp_path / name).write_text(text, encoding=encoding, newline="\r\n")

    assert verify_file(tmp_path / "receipt", signers=tmp_path / "signers").ok


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"date,amount\n", "not JSON: expecting value .line 1, column 1"),
        (b"%PDF-1.4\n\xff\xfe", "not text"),
        (b"[]", "not a JSON object"),
        (b'{"name": "a package"}', "not an export, a proof, a receipt or a checkpoint"),
        (b'{"ok": false, "error": {}}', "an error that the API answered with"),
        (b'{"status": "generating", "proof": null}', "once its status is completed"),
        (b'{"event": {"hash": "a", "hash": "b"}}', "the key 'hash' twice"),
        (b'{"event": {"payload": 1e999}}', "not a number that JSON can hold"),
        (b"[" * 100_000, "nested too deeply"),
        (b" " * 9 * 2**20, "over 8 MiB"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_another_kind_of_file_is_refused_with_the_cause(artefacts, tmp_path, content, cause):
    (tmp_path / "file").write_bytes(content)

    with pytest.raises(Unverifiable, match=f"file: .*{cause}"):
        verify_file(tmp_path / "file", signers=artefacts.export.signers_path)


def test_a_manifest_alone_and_a_wrong_registry_are_refused(artefacts):
    export = artefacts.export
    with pytest.raises(Unverifiable, match="this is a manifest"):
        verify_file(export.manifest_path, signers=export.signers_path)
    with pytest.raises(Unverifiable, match="not a registry"):
        verify_file(export.path, signers=export.manifest_path)
