from tests.fuzz import statements as fuzzer


def test_damaged_files_are_read_or_cleanly_refused():
    sources = fuzzer.originals()

    outcomes = {fuzzer.outcome(*fuzzer.case(f"0-{number}", sources)) for number in range(600)}

    assert outcomes == {"refused", "mt940", "camt053", "bai2", "ofx", "csv", "xlsx"}
