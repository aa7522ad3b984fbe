import base64
import hashlib
from dataclasses import replace
from functools import partial

import pytest
from cryptography.hazmat.primitives.serialization import load_pem_public_key

from counterfoil.audit import checkpoints
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.signers import Algorithm
from counterfoil.local.signer import FileSigner

ROOT = hashlib.sha256(b"root").digest()


@pytest.fixture
def signer(folder):
    return FileSigner(folder / "keys")


@pytest.fixture
def key(signer):
    return signer.current(Algorithm.ED25519)


@pytest.fixture
def checkpoint(signer, key):
    return checkpoints.write("counterfoil/abc", 18, ROOT, key, partial(signer.sign, key))


def test_a_note_is_laid_out_and_signed_as_c2sp_says(checkpoint, key):
    text, _, line = checkpoint.note.rpartition("\n\n")
    dash, name, stamp = line.removesuffix("\n").split(" ")
    public, stamp = load_pem_public_key(key.public_key_pem.encode()), base64.b64decode(stamp)

    assert text.split("\n") == ["counterfoil/abc", "18", base64.b64encode(ROOT).decode()]
    assert (dash, name) == ("\u2014", "counterfoil/abc")
    named = b"counterfoil/abc\n\x01" + public.public_bytes_raw()
    assert stamp[:4] == hashlib.sha256(named).digest()[:4]
    public.verify(stamp[4:], f"{text}\n".encode())


def test_the_signer_is_found_among_other_keys_and_beside_a_witness(checkpoint, signer, key):
    others = [signer.current(Algorithm.RSA), signer.rotate(Algorithm.ED25519)]
    witnessed = Checkpoint.from_note(checkpoint.note + "— witness.example/w1 AAAAAAAA\n")

    assert Checkpoint.from_json(checkpoint.to_json()) == checkpoint
    assert witnessed.signer([*others, key]) == key
    assert checkpoint.signer([*others, replace(key, public_key_pem="nonsense")]) is None


@pytest.mark.parametrize(("old", "new"), [("\n18\n", "\n17\n"), ("/abc", "/abd")])
def test_an_edited_note_has_no_signer(checkpoint, key, old, new):
    assert Checkpoint.from_note(checkpoint.note.replace(old, new)).signer([key]) is None


@pytest.mark.parametrize(
    "edit",
    [
        lambda c: [c],
        lambda c: c | {"size": 19},
        lambda c: c | {"size": 18.0},
        lambda c: c | {"root": "00" * 32},
        lambda c: c | {"note": None},
        lambda c: c | {"note": c["note"].rstrip()},
        lambda c: c | {"note": c["note"].replace("\n18\n", "\n018\n")},
        lambda c: c | {"note": c["note"].partition("—")[0]},
    ],
)
def test_a_checkpoint_of_another_shape_or_that_differs_from_its_note_is_refused(checkpoint, edit):
    with pytest.raises(ValueError, match="checkpoint"):
        Checkpoint.from_json(edit(checkpoint.to_json()))
