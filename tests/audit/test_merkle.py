import base64
import json

import pytest

from counterfoil.audit import merkle
from tests.support.trees import naive_consistency, naive_path, naive_root

LARGEST = 300
ENTRIES = tuple(number.to_bytes(32) for number in range(LARGEST))
LEAVES = [merkle.leaf_hash(entry) for entry in ENTRIES]


def vectors(shared_data, name):
    lines = (shared_data / "merkle" / name).read_text().splitlines()
    for vector in map(json.loads, lines):
        hashes = ("root", "root1", "root2", "leafHash")
        decoded = {key: base64.b64decode(vector[key] or "") for key in hashes if key in vector}
        yield vector | decoded | {"proof": [base64.b64decode(h) for h in vector["proof"] or []]}


def roots(subtrees):
    return [naive_root(ENTRIES[subtree.start : subtree.stop]) for subtree in subtrees]


def test_each_inclusion_vector_gives_its_stated_result(shared_data):
    cases = list(vectors(shared_data, "inclusion.jsonl"))

    refused = [
        v["name"]
        for v in cases
        if not merkle.includes(v["root"], v["treeSize"], v["leafIdx"], v["leafHash"], v["proof"])
    ]

    assert refused == [v["name"] for v in cases if v["wantErr"]]
    assert 0 < len(refused) < len(cases)


def test_each_consistency_vector_gives_its_stated_result(shared_data):
    cases = list(vectors(shared_data, "consistency.jsonl"))

    refused = [
        v["name"]
        for v in cases
        if not merkle.extends(v["root1"], v["size1"], v["root2"], v["size2"], v["proof"])
    ]

    assert refused == [v["name"] for v in cases if v["wantErr"]]
    assert 0 < len(refused) < len(cases)


def test_a_growing_tree_has_the_rfcs_root_at_every_size_and_keeps_one_hash_a_level():
    frontier = merkle.Frontier()
    assert frontier.root.hex().startswith("e3b0c44298fc")

    for size, leaf in enumerate(LEAVES, 1):
        frontier.add(leaf)
        assert frontier.root == naive_root(ENTRIES[:size])
        assert len(frontier.peaks) == size.bit_count()


def test_every_leaf_of_every_size_has_the_rfcs_path_and_it_verifies():
    for size in range(1, LARGEST + 1):
        root = naive_root(ENTRIES[:size])
        for index in range(size):
            path = naive_path(index, ENTRIES[:size])
            assert roots(merkle.inclusion_subtrees(index, size)) == path
            assert merkle.includes(root, size, index, LEAVES[index], path)


def test_every_pair_of_sizes_has_the_rfcs_consistency_proof_and_it_verifies():
    for new in range(1, LARGEST + 1):
        root = naive_root(ENTRIES[:new])
        for old in range(1, new + 1):
            path = naive_consistency(old, ENTRIES[:new])
            assert roots(merkle.consistency_subtrees(old, new)) == path
            assert merkle.extends(naive_root(ENTRIES[:old]), old, root, new, path)


@pytest.mark.parametrize("size", [2, 7, 16, 33])
def test_a_proof_holds_for_no_other_leaf_and_no_other_history(size):
    root, rewritten = naive_root(ENTRIES[:size]), (b"x" * 32, *ENTRIES[1:])

    for index in range(size):
        path = naive_path(index, ENTRIES[:size])
        assert not merkle.includes(root, size, index, LEAVES[index + 1], path)
        assert not merkle.includes(root, size, (index + 1) % size, LEAVES[index], path)
        old = index + 1
        path = naive_consistency(old, ENTRIES[:size])
        assert not merkle.extends(naive_root(rewritten[:old]), old, root, size, path)
