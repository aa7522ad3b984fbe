"""The modules that the browser and Node verify with, against published vectors and our Python."""

import base64
import copy
import json
import random
import struct
import subprocess
from pathlib import Path

import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from counterfoil.audit.canonical import canonical
from counterfoil.verify import Unverifiable, verify_json
from tests.support.client import journal
from tests.support.marks import local_only

TOOL = Path(__file__).parents[2] / "tools" / "verify_proof.js"
JSON = {"verify/json.js": "parse, canonical, Unverifiable"}
VERIFY = JSON | {"verify/documents.js": "verify", "verify/keys.js": "readRegistry"}


@pytest.fixture
def artefacts(api):
    for _ in range(4):
        api.transfer()
    vast = journal("asset:Müller 😀", "revenue:€", 10**23 + 1, "ETH", journal_id="vast")
    assert api.post("/ledger/post", vast).ok
    api.transfer()
    return {
        "signers": api.get("/audit/signers").ok,
        "receipt": api.get("/ledger/vast/receipt").ok,
        "proof": api.post("/proofs/generate", {"journal_id": "vast"}).ok,
        "checkpoint": api.post("/audit/checkpoint").ok,
    }


def test_the_canonical_form_is_that_of_the_published_vectors(in_node, shared_data):
    given = sorted((shared_data / "jcs" / "input").iterdir())

    written = in_node(JSON, "(text) => canonical(parse(text))", [f.read_text() for f in given])

    assert len(given) == 6
    assert written == [(shared_data / "jcs" / "output" / f.name).read_text() for f in given]


def test_the_canonical_form_is_the_ledgers(in_node):
    chance = random.Random(1)
    floats = [struct.unpack("d", chance.randbytes(7) + bytes([n]))[0] for n in range(127)]
    integers = [sign * (2**53 + n) for sign in (1, -1) for n in (-1, 0, 1)] + [10**30]
    keys = dict.fromkeys(("10", "9", "😀", "דּ", "", "__proto__", "constructor", '"\n\x7f'), 1)
    values = [floats, [-0.0, 1.0, 1e21, 1e-7], integers, keys, {"a": [{}, [], None, True]}]

    written = in_node(JSON, "(text) => canonical(parse(text))", list(map(json.dumps, values)))

    assert written == [canonical(value).decode() for value in values]


def test_what_is_not_plainly_one_json_value_is_refused(in_node):
    texts = ["", "{", '"a', "[1,]", "01", "1e999", "NaN", "{} x", '{"a":1,"\\u0061":2}', '"\n"']
    texts += ['"\\ud800"', "[" * 100_000]
    refuses = """(text) => {
        try { return canonical(parse(text)) } catch (error) { return error instanceof Unverifiable }
    }"""

    assert in_node(JSON, refuses, texts) == [True] * len(texts)


def test_inclusion_is_judged_as_in_the_published_vectors(in_node, shared_data):
    lines = (shared_data / "merkle" / "inclusion.jsonl").read_text().splitlines()
    cases = [json.loads(line) for line in lines]

    def hexed(text):
        return base64.b64decode(text or "").hex()

    def arguments(case):
        path = [hexed(node) for node in case["proof"] or ()]
        return hexed(case["root"]), case["treeSize"], case["leafIdx"], hexed(case["leafHash"]), path

    found = in_node(
        {"verify/merkle.js": "includes"}, "(a) => includes(...a)", list(map(arguments, cases))
    )

    assert found == [not case["wantErr"] for case in cases]
    assert set(found) == {True, False}


def edits(value):
    """Copies of a JSON value, each with one part changed, emptied or taken out."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            for part in edits(value[key]):
                edited = copy.copy(value)
                edited[key] = part
                yield edited
            edited = copy.copy(value)
            del edited[key]
            yield edited
    elif isinstance(value, str) and value:
        for at in {0, len(value) // 2, len(value) - 9} & set(range(len(value))):
            yield value[:at] + ("2" if value[at] == "1" else "1") + value[at + 1 :]
    elif isinstance(value, int):
        yield from (value + 1, value - 1, str(value))
    yield from (other for other in (None, "", [], {}, 7) if other != value)


@local_only
@pytest.mark.parametrize("kind", ["receipt", "proof", "checkpoint"])
def test_every_edit_fails_here_as_it_does_in_python(in_node, artefacts, kind):
    signers, honest = artefacts["signers"], artefacts[kind][kind]
    documents = [artefacts[kind], honest, *edits(honest)]
    verifies = f"""async (text) => {{
        const signers = await readRegistry({json.dumps(signers)});
        try {{
            return (await verify(parse(text), {{ signers }})).ok;
        }} catch (error) {{
            if (error instanceof Unverifiable) return false;
            throw error;
        }}
    }}"""

    def in_python(document):
        try:
            return verify_json(document, signers=signers).ok
        except Unverifiable:
            return False

    verdicts = in_node(VERIFY, verifies, list(map(json.dumps, documents)))

    passed = [document for document, ok in zip(documents, verdicts, strict=True) if ok]
    assert passed == list(filter(in_python, documents)) == documents[:2]


@local_only
def test_the_command_says_by_its_status_whether_a_file_verifies(program, artefacts, tmp_path):
    for name, value in artefacts.items():
        (tmp_path / name).write_text(json.dumps(value))
    for signer in artefacts["signers"]["signers"]:
        (tmp_path / signer["algorithm"]).write_text(signer["public_key_pem"])
    proof = json.dumps(artefacts["proof"]["proof"])
    (tmp_path / "utf-16").write_text(proof, encoding="utf-16")
    (tmp_path / "edited").write_text(proof.replace('"journal_count": 1', '"journal_count": 2'))
    stranger = rsa.generate_private_key(65537, 2048).public_key()
    (tmp_path / "stranger").write_bytes(
        stranger.public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)
    )
    expected = {
        "--proof proof --public-key rsa-sha256": (0, "Verified"),
        "--proof utf-16 --public-key rsa-sha256": (0, "Verified"),
        "--proof receipt --signers signers": (0, "Merkle path leads"),
        "--proof edited --public-key rsa-sha256": (1, "it was edited"),
        "--proof proof --public-key stranger": (1, "signature is not one"),
        "--proof proof --public-key ed25519": (1, "not an rsa-sha256 public key"),
        "--proof receipt --public-key rsa-sha256": (1, "takes the registry"),
        "--proof missing --signers signers": (1, "no such file"),
        "--proof proof": (2, "give --public-key or --signers"),
        "--poof proof": (2, "Usage"),
    }

    for arguments, (status, words) in expected.items():
        command = [program("node"), TOOL, *arguments.split()]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode, words in done.stdout + done.stderr) == (status, True), done
        assert "    at " not in done.stderr
