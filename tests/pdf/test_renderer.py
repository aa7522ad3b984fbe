import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date
from io import BytesIO

import pytest
from pypdf import PdfReader

from counterfoil.domain.money import Money
from counterfoil.domain.printable import Figure, Item, Party, Printable
from counterfoil.pdf.invoice import render
from counterfoil.pdf.sheet import BOTTOM, LEFT, RIGHT, WIDTH
from counterfoil.pdf.text import Style, Typesetter

INVOICE = Printable(
    number="INV/2025/001",
    issued_on=date(2025, 11, 17),
    due_on=date(2025, 12, 17),
    status="Partially paid",
    seller=Party("Example Supplies Ltd", "1 Example Street\nLondon EC1A 1AA", "GB000000000"),
    buyers=(Party("Acme Corp", "2 Sample Road\nSpringfield", email="ap@acme.example"),),
    items=(
        Item("Hosting", Money(120_000, "USD"), 12, Money(10_000, "USD"), "January to December"),
        Item("Set-up", Money(19_999, "USD")),
    ),
    totals=(
        Figure("Total", Money(139_999, "USD")),
        Figure("Paid", Money(-5_000, "USD")),
        Figure("Amount due", Money(134_999, "USD"), strong=True),
    ),
    audit_hash="0123456789abcdef" * 4,
    verifier_url="https://ledger.example/verifier?contractId=LEDGER-ABCD1234",
)


def pages(invoice):
    return [page.extract_text() for page in PdfReader(BytesIO(render(invoice).content)).pages]


def billed_to(name):
    return replace(INVOICE, buyers=(Party(name),))


def with_items(count):
    items = (Item(f"Part no. {n};", Money(n + 1, "USD")) for n in range(count))
    return replace(INVOICE, items=tuple(items))


def test_a_short_invoice_says_everything_on_one_page():
    (text,) = pages(INVOICE)

    for expected in (
        *("INV/2025/001", "17 Nov 2025", "17 Dec 2025", "Partially paid"),
        *("Example Supplies Ltd", "London EC1A 1AA", "Tax ID GB000000000", "ap@acme.example"),
        *("Hosting 12 $100.00 $1,200.00", "January to December", "Set-up 1 $199.99 $199.99"),
        *("Total $1,399.99", "Paid -$50.00", "Amount due (USD) $1,349.99"),
        *(INVOICE.audit_hash, INVOICE.verifier_url),
    ):
        assert expected in text


def test_the_code_is_a_link_to_the_verifier():
    (link,) = PdfReader(BytesIO(render(INVOICE).content)).pages[0]["/Annots"]

    assert link.get_object()["/A"]["/URI"] == INVOICE.verifier_url


@pytest.mark.parametrize(
    ("amount", "printed"),
    [
        (Money(1500, "JPY"), "¥1,500"),
        (Money(1500, "KWD"), "1.500 KWD"),
        (Money(1, "ETH"), "0.000000000000000001 ETH"),
        (Money(10**24 - 1, "EUR"), "€9,999,999,999,999,999,999,999.99"),
        (Money(-(10**30) - 1, "JPY"), "-¥1,000,000,000,000,000,000,000,000,000,001"),
    ],
)
def test_an_amount_is_exact_in_its_own_decimals(amount, printed):
    (text,) = pages(replace(INVOICE, totals=(Figure("Total", amount),)))

    assert f"Total {printed}\n" in text


@pytest.mark.parametrize(
    "name",
    [
        "Müller & Söhne, Łódź, Nguyễn Thị, Ștefan",
        "Ελληνική Εταιρεία Α.Ε.",
        "ООО «Ромашка», Їжак, Қазақ",
        "北京样本贸易有限公司",
        "臺灣範例貿易股份有限公司",
        "株式会社サンプル髙﨑ひらがな",
        "주식회사 예시 무역",
        "<b>Acme & Sons</b> &amp; (x) \\n %s {0}",
    ],
)
def test_a_name_prints_as_typed(name):
    assert name in pages(billed_to(name))[0]
    assert render(billed_to(name)).undrawable == ()


def test_an_accent_sent_apart_joins_its_letter():
    assert "Café" in pages(billed_to("Cafe\u0301"))[0]


def test_a_character_without_a_shape_is_shown_by_number_and_reported():
    invoice = billed_to("Aก\u202e🙂\x00")

    assert render(invoice).undrawable == ("U+0000", "U+0E01", "U+202E", "U+1F642")
    assert "A[U+0E01][U+202E][U+1F642][U+0000]" in pages(invoice)[0]
    assert "cannot be printed" in pages(invoice)[0]
    assert "cannot be printed" not in pages(INVOICE)[0]


def test_five_hundred_items_each_print_once_on_numbered_pages():
    texts = pages(with_items(500))

    assert all("".join(texts).count(f"Part no. {n};") == 1 for n in range(500))
    for number, text in enumerate(texts, 1):
        assert f"Page {number} of {len(texts)}" in text
        assert ("Unit price" in text) == ("Part no." in text)


def test_an_item_of_very_many_lines_keeps_its_words_but_not_all_its_breaks():
    item = Item("\n".join(f"<{n}>" for n in range(60)), Money(1, "USD"))

    (text,) = pages(replace(INVOICE, items=(item,)))

    assert "<8>\n<9>\n<10> <11> <12>" in text
    assert all(f"<{n}>" in text for n in range(60))


@pytest.mark.parametrize("count", range(6, 18))
def test_the_code_and_the_hash_end_the_last_page_together(count):
    document = PdfReader(BytesIO(render(with_items(count)).content))

    last = document.pages[-1]
    assert INVOICE.audit_hash in last.extract_text()
    assert INVOICE.verifier_url in last.extract_text()
    assert BOTTOM <= last["/Annots"][0].get_object()["/Rect"][1] <= BOTTOM + 2


def test_unbroken_text_longer_than_a_page_loses_nothing():
    invoice = replace(
        INVOICE,
        number="Ж" * 200,
        buyers=(Party("ñ" * 4000),),
        items=(Item("ø" * 9000, Money(1, "USD")),),
        note="漢" * 3000,
    )

    text = "".join(pages(invoice))

    assert [text.count(letter) for letter in "ñø漢"] == [4000, 9000, 3000]
    assert text.count("Ж") == 200


@pytest.mark.parametrize(
    "text", ["W" * 900, "a few words " * 90, "a " + "漢字。" * 200, "i W" * 300]
)
def test_no_line_is_wider_than_its_column(text):
    lines = Typesetter().wrap(text, Style(10, "black"), WIDTH)

    assert max(line.width for line in lines) <= RIGHT - LEFT
    kept = "".join(glyph.character for line in lines for glyph in line.glyphs)
    assert kept.replace(" ", "") == text.replace(" ", "")


def test_the_bytes_repeat_whatever_else_is_being_printed():
    invoices = [billed_to(name) for name in ("漢字", "Acme", "예시")]
    alone = [render(invoice).content for invoice in invoices]

    with ThreadPoolExecutor(3) as pool:
        assert [x.content for x in pool.map(render, invoices[::-1])] == alone[::-1]


def test_a_latin_invoice_never_loads_the_large_font():
    script = (
        "import pickle, sys\n"
        "from counterfoil.pdf.invoice import render\n"
        "content = render(pickle.load(sys.stdin.buffer)).content\n"
        "assert 'paperang_p2_fonts_cjk' not in sys.modules\n"
        "sys.stdout.buffer.write(content)"
    )

    run = subprocess.run(
        [sys.executable, "-c", script], input=pickle.dumps(INVOICE), capture_output=True, check=True
    )

    assert run.stdout == render(INVOICE).content
