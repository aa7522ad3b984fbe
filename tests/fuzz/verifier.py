"""A seeded fuzzer for the offline verifier: `python -m tests.fuzz.verifier SECONDS [SEED]`.

Whatever is done to an artefact, the verifier must report or refuse and never crash, and it must not
pass one whose meaning has changed. The seed fixes the changes; the artefacts are made afresh.
"""

import copy
import gzip
import json
import logging
import random
import sys
import tempfile
import time
from itertools import count
from pathlib import Path

from counterfoil.audit.canonical import digest
from counterfoil.audit.events import chain_hash
from counterfoil.audit.findings import MALFORMED
from counterfoil.verify import Unverifiable, verify_file
from tests.support.books import fill
from tests.support.exporting import exported, operator_in

ODD = [
    *(None, True, False, 0, 1, -1, 255, 256, 2**53, 10**30, 1.5, 1e308),
    *("", " ", "0", "\x00", "\ud800", "é", "0" * 64, "G" * 64, "A" * 5000, "AAAA", "../x"),
    *([], {}, [[]], [None], {"": None}, ["0" * 64] * 70),
]


def places(value):
    """Every (holder, key) in a JSON value."""
    for key in list(value) if isinstance(value, dict) else range(len(value)):
        yield value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key])


def mutated(value, chance):
    value = copy.deepcopy(value)
    for _ in range(chance.choice([1, 1, 1, 3])):
        if not (found := list(places(value))):
            break
        holder, key = chance.choice(found)
        other, other_key = chance.choice(found)
        match chance.randrange(5):
            case 0:
                del holder[key]
            case 1:
                holder[key] = copy.deepcopy(other[other_key])
            case 2 if isinstance(holder[key], str) and holder[key]:
                at = chance.randrange(len(holder[key]))
                holder[key] = holder[key][:at] + chance.choice("01aZ=\n ") + holder[key][at + 1 :]
            case _:
                holder[key] = copy.deepcopy(chance.choice(ODD))
    return value


def garbled(content, chance):
    at = chance.randrange(len(content))
    return chance.choice(
        [
            content[:at],
            content[:at] + chance.randbytes(3) + content[at:],
            content[:at] + bytes([content[at] ^ 1 << chance.randrange(8)]) + content[at + 1 :],
        ]
    )


class Fuzzer:
    def __init__(self, folder):
        self.api = api = operator_in(folder / "data")
        fill(api)
        period = {"from_ts": "2020-01-01", "to_ts": "2099-01-01"}
        self.documents = [
            api.get("/ledger/huge/receipt").ok["receipt"],
            api.post("/proofs/generate", {"range": period}).ok["proof"],
            api.get("/audit/checkpoint").ok["checkpoint"],
        ]
        self.export = exported(api, folder / "out", pii_included=True)
        self.events = self.export.events
        self.packed = self.export.path.read_bytes()
        self.manifest = json.loads(self.export.manifest_path.read_bytes())
        self.signers = json.loads(self.export.signers_path.read_bytes())
        self.file = folder / "file"

    def run(self, seed):
        chance = random.Random(seed)
        cases = [self.document, self.event, self.bytes_, self.signed_manifest, self.registry]
        chance.choice(cases)(chance)

    def passes(self, path, **options):
        try:
            return verify_file(path, **{"signers": self.export.signers_path, **options}).ok
        except Unverifiable:
            return False

    def passes_as_export(self, content):
        self.file.write_bytes(content)
        return self.passes(self.file, manifest=self.export.manifest_path)

    def document(self, chance):
        original = chance.choice(self.documents)
        changed = mutated(original, chance)
        self.file.write_text(json.dumps(changed))
        if self.passes(self.file):
            assert meaning(changed) == meaning(original), changed

    def event(self, chance):
        """Half are hashed and signed again, as whoever holds the key could do."""
        events, at = list(self.events), chance.randrange(len(self.events))
        events[at] = event = mutated(events[at], chance)
        if chance.random() < 0.5:
            self.sign(event, lambda: chain_hash(event["payload"], event["prev_hash"]))
        lines = "".join(f"{json.dumps(each)}\n" for each in events)
        assert not self.passes_as_export(gzip.compress(lines.encode(), 1))

    def bytes_(self, chance):
        assert not self.passes_as_export(garbled(self.packed, chance))
        self.file.write_bytes(garbled(json.dumps(chance.choice(self.documents)).encode(), chance))
        self.passes(self.file)

    def signed_manifest(self, chance):
        manifest = mutated(self.manifest, chance)
        signed_again = chance.random() < 0.5
        if signed_again:
            self.sign(manifest, lambda: digest(manifest["canonical_payload"]))
        self.file.write_text(json.dumps(manifest))
        if self.passes(self.export.path, manifest=self.file) and not signed_again:
            assert meaning(manifest["canonical_payload"]) == meaning(
                self.manifest["canonical_payload"]
            )

    def registry(self, chance):
        name, value = chance.choice([("signers", self.signers), ("checkpoint", self.documents[2])])
        self.file.write_text(json.dumps(mutated(value, chance)))
        self.passes(self.export.path, **{name: self.file})

    def sign(self, value, hash_of):
        try:
            hash_ = hash_of()
        except MALFORMED:
            return
        value["signer_kid"], value["signature"] = self.api.ledger.signing.sign_hash(hash_)
        value["hash"] = hash_.hex()


def meaning(value):
    """Base64 has spare bits, so a signature has several spellings; each is its signer's."""
    if isinstance(value, dict):
        return {k: meaning(v) for k, v in value.items() if k not in ("signature", "note")}
    return [meaning(each) for each in value] if isinstance(value, list) else json.dumps(value)


def main(seconds, first_seed=0):
    logging.disable(logging.INFO)
    with tempfile.TemporaryDirectory() as folder:
        fuzzer, deadline = Fuzzer(Path(folder)), time.monotonic() + seconds
        for seed in count(first_seed):
            if time.monotonic() > deadline:
                print(f"{seed - first_seed} cases, no finding")
                return
            try:
                fuzzer.run(seed)
            except BaseException:
                print(f"seed {seed}")
                raise


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
