import pytest

from tests.support.statements import cents, read, refused, sample

ITEMIZED = """\
balance_transaction_id,created_utc,currency,gross,fee,net,reporting_category
txn_1,2025-03-03 16:31:18,usd,100.00,3.20,96.80,charge
txn_2,2025-03-04 09:00:00,jpy,500,18,482,charge
txn_3,2025-03-05 09:00:00,ugx,500.00,0.00,500.00,charge
"""


def amounts(reading):
    return [
        (e.category, e.gross and e.gross.cents, (e.fee and e.fee.cents) or 0, e.amount.cents)
        for e in reading.entries
    ]


def test_a_report_gives_one_statement_a_currency_with_net_amounts():
    assert [(s.currency, s.net.cents) for s in read(ITEMIZED).statements] == [
        ("USD", 9680),
        ("JPY", 482),
        ("UGX", 500),
    ]


def test_a_column_added_in_front_changes_nothing():
    wider = "".join(f"automatic_payout_id,{line}\n" for line in ITEMIZED.splitlines())

    assert read(wider) == read(ITEMIZED)


def test_without_a_net_column_stripes_fee_is_taken_off():
    assert cents(read(ITEMIZED.replace(",net,", ",other,"))) == cents(read(ITEMIZED))


def test_a_row_whose_figures_disagree_is_a_warning():
    assert "line 2: the gross 100.00 USD" in read(ITEMIZED.replace("3.20", "3.30")).warnings[0]


def test_stripes_dashboard_export_keeps_gross_fee_and_references():
    reading = read(sample("stripe-dashboard.csv"))

    assert amounts(reading) == [
        ("payout", -110000, 0, -110000),
        (None, -5000, 1500, -6500),
        ("refund", -2000, 0, -2000),
        ("payment", 125000, 3655, 121345),
    ]
    assert reading.entries[3].references == ("txn_1", "ch_1", "1001")
    assert reading.entries[3].order_id == "1001"


def test_paypals_pending_rows_count_but_its_memos_do_not():
    reading = read(sample("paypal.csv"))

    assert amounts(reading) == [
        ("payment", 125000, 3655, 121345),
        ("payout", -100000, 0, -100000),
        ("payment", 10000, 325, 9675),
    ]
    assert reading.warnings == ("line 3: the row is marked 'Memo', and is left out",)


@pytest.mark.parametrize("net", ["Netto", "Sonstiges"])
def test_paypals_headers_follow_the_locale(net):
    text = (
        f"Datum,Währung,Brutto,Gebühr,{net},Transaktionscode,Auswirkung auf Guthaben\n"
        '03.04.2025,EUR,"1.250,00","-36,55","1.213,45",1AB23456CD789012E,Haben\n'
    )

    assert amounts(read(text)) == [(None, 125000, 3655, 121345)]


def test_adyens_column_gives_the_sign():
    reading = read(sample("adyen.csv"))

    assert amounts(reading) == [
        ("payment", 125000, 3655, 121345),
        ("payment", None, 0, 9000),
        ("refund", -2000, 0, -2000),
        ("fee", None, 0, -345),
        ("payout", None, 0, -128000),
    ]
    assert [e.order_id for e in reading.entries] == ["ORD-1001", "ORD-1002", "ORD-1001", None, None]


def test_a_fee_beside_a_plain_amount_is_not_guessed_at():
    text = "Date,Amount,Fee,Currency\n2025-03-03,100.00,3.00,EUR\n"

    assert refused(text).details == {"line": 2, "option": "columns"}
    assert cents(read(text, columns="amount=Amount")) == [10000]
    assert cents(read(text, columns="gross=Amount")) == [9700]
