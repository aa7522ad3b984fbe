from tests.fuzz.verifier import Fuzzer


def test_no_change_to_an_artefact_crashes_the_verifier_or_passes_it(folder):
    fuzzer = Fuzzer(folder.parent)
    assert fuzzer.passes(fuzzer.export.path)

    for seed in range(300):
        fuzzer.run(seed)
