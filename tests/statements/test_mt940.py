import pytest

from tests.support.statements import MARCH, cents, movements, read, refused, sample


def statement(*fields):
    return "\n".join([":20:X", ":25:123", ":60F:C250228EUR0,", *fields, ":62F:C250331EUR0,", "-"])


@pytest.mark.parametrize(
    ("line", "day", "amount"),
    [
        ("250310RC77,10NTRFNONREF", "2025-03-10", -7710),
        ("250310RD77,10NTRFNONREF", "2025-03-10", 7710),
        ("2601021231C5,00NTRFNONREF", "2025-12-31", 500),
        ("2512310102D5,NTRFNONREF", "2026-01-02", -500),
        ("250310CR000000000077,1NTRFNONREF", "2025-03-10", 7710),
        ("250310RCR77,10NTRFNONREF", "2025-03-10", -7710),
        ("250310C77.10NTRFNONREF", "2025-03-10", 7710),
        ("2502300228D1,00NCHGNONREF", "2025-02-28", -100),
    ],
)
def test_an_entry_has_its_sign_and_booking_date(line, day, amount):
    assert movements(read(statement(f":61:{line}"))) == [(day, amount)]


def test_statements_in_swift_envelopes_are_read_one_by_one():
    body = sample("march.sta").removesuffix("-\n")
    message = (
        f"{{1:F01BANKDEFFAXXX0000000000}}{{2:I940X}}{{3:{{108:A}}}}{{4:\n{body}-}}{{5:{{CHK:1}}}}"
    )

    reading = read(message + message.replace("EUR", "USD"))

    assert [s.currency for s in reading.statements] == ["EUR", "USD"]
    assert (movements(reading), reading.warnings) == (MARCH * 2, ())


def test_the_pages_of_a_long_statement_are_each_checked():
    second = ":62M:C250314EUR3262,90\n-\n:20:P2\n:25:1\n:60M:C250314EUR3262,90\n:61:250328"

    reading = read(sample("march.sta").replace(":61:250328", second))

    assert [(len(s.entries), s.closing.cents) for s in reading.statements] == [
        (2, 326290),
        (1, 206240),
    ]
    assert reading.warnings == ()


def test_an_overdrawn_balance_is_negative():
    assert (
        read(sample("march.sta").replace(":60F:C", ":60F:D")).statements[0].opening.cents == -100000
    )


def test_german_subfields_give_the_payee_and_the_end_to_end_reference():
    details = ":86:166?00GUTSCHRIFT?20EREF+ORDER-1001?21SVWZ+Rechnung 17\n?32Müller GmbH"

    (entry,) = read(statement(":61:250310C5,NTRFNONREF//B1", details)).entries

    assert (entry.references, entry.description) == (
        ("ORDER-1001", "B1"),
        "Müller GmbH GUTSCHRIFT Rechnung 17",
    )


def test_a_reference_may_contain_slashes_or_be_long():
    dutch = [":61:250310C5,NTRFEREF", ":86:/EREF/INV/2025/001/ORDP//NAME/Jansen"]

    reading = read(statement(*dutch, ":61:250310C5,NTRFORDER-2025-03-000001234"))

    assert [e.reference for e in reading.entries] == ["INV/2025/001", "ORDER-2025-03-000001234"]


def test_padding_does_not_split_a_wrapped_reference():
    details = ":86:/EREF/ORDER-   \n1001/REMI/Invoice \n17"

    (entry,) = read(statement(":61:250310C5,NTRFEREF", details)).entries

    assert (entry.reference, entry.description[-10:]) == ("ORDER-1001", "Invoice 17")


def test_a_time_that_is_wrapped_does_not_start_a_statement():
    reading = read(
        statement(":61:250310D5,NMSC", ":86:CARD 14\n:20:05 BAKERY", ":61:250311C5,NMSC")
    )

    assert (len(reading.statements), reading.warnings) == (1, ())
    assert reading.entries[0].description.endswith("BAKERY")


def test_invisible_marks_do_not_hide_an_entry():
    assert cents(read(statement("\u200b:61:250310D5,NMSC", "\x1b[32m:61:250311C5,NMSC"))) == [
        -500,
        500,
    ]


def test_a_missing_closing_balance_is_a_warning():
    assert "may be cut short" in read(sample("march.sta").split(":62F:")[0]).warnings[0]


@pytest.mark.parametrize(
    "line", ["250310X5,00NTRF", "251310C5,00NTRF", "250310C1.234,50NTRF", "250310C5,001NTRF", ""]
)
def test_an_entry_that_cannot_be_read_is_refused_with_its_line(line):
    assert refused(statement(f":61:{line}")).details == {"line": 4}
