import gzip
import json
import random
import shutil

import pytest

from counterfoil.audit import exports, unpacking
from counterfoil.audit.events import chain_hash
from counterfoil.service import sealing
from counterfoil.verify import Unverifiable, verify_file
from tests.support.exporting import exported, operator_in, save

SALE = 4
"""The line of `lane 0 seq 4`, counted from 0."""
FILE_HASH = "file: its SHA-256 is not the one in the manifest"


def amount(events):
    for entry in events[SALE]["payload"]["data"]["journals"][0]["entries"]:
        entry["amount_cents"] = 1


def amount_and_hash(events):
    amount(events)
    events[SALE]["hash"] = chain_hash(events[SALE]["payload"], events[SALE]["prev_hash"]).hex()


def swap(events):
    events[SALE], events[SALE + 1] = events[SALE + 1], events[SALE]


def keep_if(wanted):
    def damage(events):
        events[:] = [e for e in events if wanted(e["payload"]["lane"], e["payload"]["seq"])]

    return damage


DAMAGE = {
    "an edited amount": (amount, "lane 0 seq 4: the event was edited"),
    "an edit with a new hash": (amount_and_hash, "lane 0 seq 4: its signature is not one"),
    "an edited seq": (lambda e: e[SALE]["payload"].update(seq=90), "lane 0 seq 4: the event was"),
    "an edited lane": (lambda e: e[SALE]["payload"].update(lane=1), "lane 0 seq 4: the event was"),
    "an edited link": (lambda e: e[SALE].update(prev_hash="0" * 64), "lane 0 seq 4: the event was"),
    "an edited outer actor": (lambda e: e[SALE].update(actor_id="x"), "lane 0 seq 4: its outer"),
    "an edited private part": (
        lambda e: e[3]["private"]["journals"][0]["context"].update(name="Eve"),
        "lane 0 seq 3: its private part was edited",
    ),
    "a removed private part": (lambda e: e[SALE].pop("private"), "lane 0 seq 4: its private part"),
    "a borrowed signature": (
        lambda e: e[SALE].update(signature=e[0]["signature"]),
        "lane 0 seq 4: its signature",
    ),
    "an unknown signer": (
        lambda e: e[SALE].update(signer_kid="rsa-mine"),
        "lane 0 seq 4: its signer rsa-mine is not in the registry",
    ),
    "an edited index": (lambda e: e[SALE].update(index=0), "lane 0 seq 4: its index is not above"),
    "a huge index": (lambda e: e[SALE].update(index=10**30), "lane 0 seq 4: its index is missing"),
    "a dropped event": (lambda e: e.pop(SALE), "lane 0 seq 4: the event is missing"),
    "a dropped first event": (lambda e: e.pop(0), "lane 0 seq 0: the event is missing"),
    "a repeated event": (lambda e: e.insert(SALE, e[SALE]), "lane 0 seq 4: the event is repeated"),
    "reordered events": (swap, "lane 0 seq 4: the event is missing or out of order (lane 0 seq 5"),
    "reordered lanes": (
        lambda e: e.sort(key=lambda event: -event["payload"]["lane"]),
        "lane 0 seq 0: the event is out of order: it comes after lane 1",
    ),
    "a missing first lane": (keep_if(lambda lane, _: lane), "lane 0 seq 0: the event is missing"),
    "a missing last lane": (
        keep_if(lambda lane, _: not lane),
        "lane 1 seq 0: the event is missing; so are those after it, through lane 1 seq 3",
    ),
    "a lane's missing tail": (
        keep_if(lambda _, seq: seq < 7),
        "lane 0 seq 7: the event is missing",
    ),
    "a missing last event": (lambda e: e.pop(), "lane 1 seq 3: the event is missing"),
    "no events": (list.clear, "lane 0 seq 0: the event is missing"),
    "a line that is not JSON": (
        lambda e: e.__setitem__(SALE, '{"actor_id": '),
        "lane 0 seq 4: line 5 is not an event",
    ),
}


def test_a_sound_export_verifies_and_says_what_was_checked(export):
    report = export.verify()

    assert (report.ok, report.subject) == (True, "export all of tenant acme")
    assert "that the events give that root, so none is left out" in report.checked
    assert "the SHA-256 of all.files.tar" in report.checked


@pytest.mark.parametrize("name", DAMAGE)
def test_damage_is_named_first_though_the_hash_of_the_file_differs_too(export, name):
    damage, expected = DAMAGE[name]
    events = export.events
    damage(events)
    export.rewrite(events)

    problems = export.problems()

    assert problems[0].startswith(expected)
    assert problems[-1] == FILE_HASH


def test_a_file_cut_short_anywhere_fails_and_names_where(export):
    content = export.path.read_bytes()
    for length in (0, 1, 5, 300, len(content) // 2, len(content) - 200):
        export.path.write_bytes(content[:length])
        assert export.problems()[0].startswith("lane "), length

    export.path.write_bytes(content[:-1])
    assert export.problems()[0].startswith("file: the file is cut short")


def test_a_flipped_bit_fails(export):
    content = bytearray(export.path.read_bytes())
    content[len(content) // 2] ^= 4
    export.path.write_bytes(content)

    assert export.problems()[0].startswith("lane ")


def test_a_registry_without_the_signer_fails_at_each_lane(export, artefacts):
    save(export.signers_path, [s for s in artefacts.signers["signers"] if "ed" in s["algorithm"]])

    assert [p.place for p in export.verify().problems] == [
        "manifest",
        "lane 0 seq 0",
        "lane 1 seq 0",
    ]


def test_a_tail_cut_from_both_the_file_and_the_manifest_fails(export):
    export.rewrite(export.events[:-1])
    manifest = json.loads(export.manifest_path.read_bytes())
    manifest["canonical_payload"]["event_count"] -= 1
    manifest["canonical_payload"]["lanes"][1]["last"]["seq"] -= 1
    save(export.manifest_path, manifest)

    assert export.problems()[0].startswith("manifest: it was edited")


def test_a_manifest_whose_outer_fields_differ_fails(export):
    manifest = json.loads(export.manifest_path.read_bytes())
    save(export.manifest_path, manifest | {"env": "prod"})

    assert export.problems() == [
        "manifest: its outer env differs from the one in canonical_payload"
    ]


def test_changed_files_fail_and_absent_ones_are_noted(export):
    export.tar_path.write_bytes(export.tar_path.read_bytes().replace(b"19.99", b"99.99"))
    assert export.problems() == ["all.files.tar: its SHA-256 is not the one in the manifest"]

    export.tar_path.unlink()
    assert "all.files.tar, which is not beside the export" in export.verify().notes


def test_a_renamed_export_verifies_with_the_answer_of_the_api_as_its_manifest(export, tmp_path):
    answer = {"ok": True, "manifest": json.loads(export.manifest_path.read_bytes())}
    manifest = save(tmp_path / "answer.json", answer)
    path = export.path.rename(tmp_path / "download")

    assert verify_file(path, signers=export.signers_path, manifest=manifest).ok
    with pytest.raises(Unverifiable, match=r"download\.manifest\.json is missing"):
        verify_file(path, signers=export.signers_path)


def test_an_export_that_a_browser_unpacked_is_told_apart_from_a_damaged_one(export):
    unpacked = export.path.with_suffix("")
    unpacked.write_bytes(gzip.decompress(export.path.read_bytes()))

    (problem,) = verify_file(unpacked, signers=export.signers_path).problems
    assert problem.what == "it is not gzip; verify the .jsonl.gz as it came"


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (gzip.compress(b"date,amount\n"), "it does not start with an event"),
        (b"\x1f\x8b" + random.Random(1).randbytes(500), "corrupt"),
        (gzip.compress(bytes(2**20)) * 10_000, "longer than 32 MiB"),
        (b"", "it does not start with an event"),
    ],
    ids=["text", "noise", "ten gigabytes in one line", "empty"],
)
def test_what_is_not_an_export_is_refused(export, content, cause):
    export.path.write_bytes(content)
    assert 0 < len(export.problems()) < 10

    export.manifest_path.unlink()
    with pytest.raises(Unverifiable, match=f"is not an export: .*{cause}"):
        export.verify()


def test_reading_ends_early_in_endless_lines(export, monkeypatch):
    line = json.dumps(export.events[0]).encode() + b"\n"
    monkeypatch.setattr(exports, "MAX_STRAY_LINES", 20)
    for endless, cause in ((b"\n", "not an export"), (line, "goes on far beyond")):
        export.path.write_bytes(gzip.compress(endless * 1000) * 10_000)
        problems = export.problems()
        assert len(problems) < 50
        assert any(cause in problem for problem in problems)


def test_the_largest_batch_makes_a_line_that_can_be_read(folder, tmp_path):
    api = operator_in(folder)
    entries = '[{"account_id":"a","side":"debit","amount_cents":1,"currency":"USD"},' + (
        '{"account_id":"b","side":"credit","amount_cents":1,"currency":"USD"}]'
    )
    numbers = ",".join(["1e15"] * 3000)
    journals = [
        f'{{"journal_id":"j{n}","entries":{entries},"context":{{"n":[{numbers}]}}}}'
        for n in range(10)
    ]
    body = f'{{"journals":[{",".join(journals)}]}}'.encode()
    assert all(result["ok"] for result in api.post("/ledger/batch", body).ok["results"])

    export = exported(api, tmp_path / "out", pii_included=True)

    growth = len(gzip.decompress(export.path.read_bytes())) / len(body)
    assert growth * 4 * 2**20 < unpacking.MAX_LINE_BYTES
    assert export.problems() == []


def test_a_saved_checkpoint_catches_a_rollback_and_a_rewrite(folder, tmp_path):
    api = operator_in(folder)
    api.transfer()
    early = save(tmp_path / "early.json", api.post("/audit/checkpoint").ok)
    backup = shutil.copytree(folder, tmp_path / "backup")
    for _ in range(4):
        api.transfer()
    late = save(tmp_path / "late.json", api.post("/audit/checkpoint").ok)
    assert exported(api, tmp_path / "honest").problems(checkpoint=late) == []

    dishonest = operator_in(backup)
    rolled_back = exported(dishonest, tmp_path / "rolled-back")
    for _ in range(4):
        dishonest.transfer()
    rewritten = exported(dishonest, tmp_path / "rewritten")

    assert rolled_back.problems(checkpoint=early) == rewritten.problems(checkpoint=early) == []
    assert "rolled back" in rolled_back.problems(checkpoint=late)[0]
    assert "history was rewritten" in rewritten.problems(checkpoint=late)[0]

    other = sealing.seal(api.ledger, api.as_(tenant="other").tenant).checkpoint
    assert "of the log" in rewritten.problems(checkpoint=save(late, other.to_json()))[0]
