from counterfoil.statements.identity import identify
from tests.support.statements import read, sample

HEADER = "Date,Description,Amount,Currency\n"
COFFEE = "2025-03-03,Coffee,-3.00,EUR\n"
RENT = "2025-03-01,Rent,-900.00,EUR\n"


def names(text):
    return [name for name, _ in identify(read(text))]


def test_two_identical_payments_stay_two_in_overlapping_files():
    earlier, later = names(HEADER + RENT + COFFEE), names(HEADER + COFFEE + COFFEE)

    assert len({*earlier, *later}) == 3
    assert earlier[1] == later[0]


def test_order_spelling_and_spacing_do_not_change_an_identity():
    other = "AMOUNT;DATE;DESCRIPTION\n-3,00 €;03.03.2025; COFFEE\n(900,00 €);01.03.2025;Rent\n"

    assert names(other) == names(HEADER + RENT + COFFEE)[::-1]


def test_the_same_ofx_file_again_names_each_entry_once():
    text = sample("march.ofx").replace("SW-2025-03", "CARD-0042")

    assert len({*names(text), *names(text)}) == 3


def test_an_entry_with_an_id_may_be_reworded():
    text = sample("march.ofx")

    assert names(text.replace("Lunch", "LUNCH, PARIS")) == names(text)


def test_a_column_that_counts_the_rows_does_not_change_an_identity():
    earlier, later = f"ID,{HEADER}1,{RENT}2,{COFFEE}", f"ID,{HEADER}1,{COFFEE}"

    assert names(earlier)[1:] == names(later)


def test_another_account_or_reference_is_another_entry():
    text = sample("march.sta")

    assert not {*names(text)} & {*names(text.replace("202051", "202052"))}
    assert names(text)[0] != names(text.replace("INV-17", "INV-18"))[0]


def test_identities_are_stored_and_so_never_change():
    assert names(HEADER + COFFEE) == ["v1-5cf1e2d336807fd86e9b65abedf7c9c9-1"]
    assert names(sample("march.ofx"))[0] == "v1-2777ccac70598604fd41413953a89a91-1"
