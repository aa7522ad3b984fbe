"""An invoice as a PDF: heading, parties, items, totals, and the means to verify it."""

from collections.abc import Sequence
from datetime import date
from io import BytesIO
from itertools import groupby, zip_longest
from threading import Lock

from reportlab.pdfgen.canvas import Canvas

from counterfoil.domain.money import Money
from counterfoil.domain.printable import Figure, Item, Party, Printable, Rendered
from counterfoil.pdf.fonts import Face, load
from counterfoil.pdf.sheet import (
    LEFT,
    PAGE_HEIGHT,
    PAGE_WIDTH,
    RIGHT,
    WIDTH,
    Cell,
    Sheet,
    height,
    written,
)
from counterfoil.pdf.text import Style, TextLine, Typesetter

INK, GREY, ACCENT, RULE, TINT = "#1b2430", "#5b6673", "#14594c", "#d9dee3", "#eef4f2"

TITLE = Style(26, INK, Face.BOLD)
STATUS = Style(12, ACCENT, Face.BOLD)
NAME = Style(11, INK, Face.BOLD)
BODY = Style(10, INK)
QUIET = Style(10, GREY)
LABEL = Style(9, GREY, Face.BOLD)
SMALL = Style(8.5, GREY)
HASH = Style(9, INK)
WARNING = Style(9, "#9a3412")

GAP = 18.0
MIDDLE = LEFT + WIDTH / 2
HALF = WIDTH / 2 - GAP
QR_SIDE = 78.0
MAX_ITEM_BREAKS = 10
"""A description's further line breaks print as spaces, or a small request fills 2,000 pages."""

_SYMBOLS = {"USD": "$", "EUR": "€", "GBP": "£", "JPY": "¥"}
"""Every other currency is written with its code, which no reader can mistake."""

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

# A loaded font is shared, and reportlab reads it through one file position.
_FONTS_IN_USE = Lock()


def render(invoice: Printable) -> Rendered:
    with _FONTS_IN_USE:
        sheet, setter = Sheet(), Typesetter()
        _heading(sheet, setter, invoice)
        _parties(sheet, setter, invoice.seller, invoice.buyers)
        _items(sheet, setter, invoice.items)
        _totals(sheet, setter, invoice.totals)
        _notes(sheet, setter, invoice.note)
        _verification(sheet, setter, invoice)
        _footers(sheet, setter, invoice)
        return Rendered(_drawn(sheet, invoice), len(sheet.pages), setter.undrawable)


def _heading(sheet: Sheet, setter: Typesetter, invoice: Printable) -> None:
    sheet.row(
        Cell(setter.wrap(invoice.title, TITLE, WIDTH * 0.7), LEFT),
        Cell(setter.wrap(invoice.status, STATUS, WIDTH * 0.3 - GAP), RIGHT, flush_right=True),
    )
    sheet.skip(10)
    facts = [("Number", invoice.number), ("Issued", _day(invoice.issued_on))]
    if invoice.due_on:
        facts.append(("Due", _day(invoice.due_on)))
    indent = 96
    for label, value in (*facts, *invoice.facts):
        sheet.row(
            Cell(setter.wrap(label, QUIET, indent - 8), LEFT),
            Cell(setter.wrap(value, BODY, WIDTH - indent), LEFT + indent),
        )
    sheet.skip(26)


def _parties(sheet: Sheet, setter: Typesetter, seller: Party, buyers: Sequence[Party]) -> None:
    def block(party: Party) -> list[TextLine]:
        tax_id = party.tax_id and f"Tax ID {party.tax_id}"
        details = (party.address, party.email, tax_id)
        return setter.wrap(party.name, NAME, HALF) + [
            line for detail in details for line in setter.wrap(detail, BODY, HALF)
        ]

    sheet.keep(60)
    sheet.row(
        Cell([setter.line("From", LABEL)], LEFT),
        Cell([setter.line("Bill to", LABEL)] if buyers else [], MIDDLE),
    )
    sheet.skip(2)
    billed = [line for buyer in buyers for line in block(buyer)]
    for left, right in zip_longest(block(seller), billed):
        sheet.row(Cell([left] if left else [], LEFT), Cell([right] if right else [], MIDDLE))
    sheet.skip(28)


def _items(sheet: Sheet, setter: Typesetter, items: Sequence[Item]) -> None:
    headings = [setter.line(text, LABEL) for text in ("Quantity", "Unit price", "Amount")]
    figures = [
        [
            setter.line(f"{item.quantity:,}", BODY, 70),
            setter.line(_unit_price(item), BODY, 125),
            setter.line(_amount(item.amount), BODY, 125),
        ]
        for item in items
    ]
    quantity, price, amount = (
        max(line.width for line in column) + GAP * 1.3
        for column in zip(headings, *figures, strict=True)
    )
    edges = (RIGHT - amount - price, RIGHT - amount, RIGHT)
    room = WIDTH - quantity - price - amount

    def cells(description: Sequence[TextLine], numbers: Sequence[TextLine]) -> list[Cell]:
        return [Cell(description, LEFT)] + [
            Cell([line], edge, flush_right=True) for line, edge in zip(numbers, edges, strict=True)
        ]

    def head() -> None:
        sheet.row(*cells([setter.line("Description", LABEL)], headings))
        sheet.skip(4)
        sheet.box(LEFT, RIGHT, 1, INK)
        sheet.skip(7)

    def words(item: Item) -> list[TextLine]:
        lines = item.description.splitlines()
        kept = [*lines[:MAX_ITEM_BREAKS], " ".join(lines[MAX_ITEM_BREAKS:])]
        return setter.wrap("\n".join(kept), BODY, room) + setter.wrap(item.detail, SMALL, room)

    rows = [cells(words(item), numbers) for item, numbers in zip(items, figures, strict=True)]
    sheet.keep(24 + (height(rows[0]) if rows else 0))
    head()
    sheet.running_head = head
    for row in rows:
        sheet.row(*row)
        sheet.skip(6)
        sheet.box(LEFT, RIGHT, 0.5, RULE)
        sheet.skip(6)
    sheet.running_head = None


def _totals(sheet: Sheet, setter: Typesetter, totals: Sequence[Figure]) -> None:
    padding = 4
    for currency, figures in groupby(totals, lambda figure: figure.amount.currency):
        rows = [(x.strong, _total(setter, x, currency)) for x in figures]
        sheet.keep(sum(height(cells) + 2 * padding for _, cells in rows))
        for strong, cells in rows:
            sheet.keep(height(cells) + 2 * padding)
            if strong:
                sheet.box(MIDDLE - 8, RIGHT + 8, height(cells) + 2 * padding, TINT)
            sheet.skip(padding)
            sheet.row(*cells)
            sheet.skip(padding)
        sheet.skip(12)


def _total(setter: Typesetter, figure: Figure, currency: str) -> list[Cell]:
    amount = setter.line(_amount(figure.amount), NAME if figure.strong else BODY, HALF - 60)
    label = figure.label
    if figure.strong and currency in _SYMBOLS and currency not in label:
        label += f" ({currency})"
    return [
        Cell(setter.wrap(label, NAME if figure.strong else QUIET, HALF - amount.width), MIDDLE),
        Cell([amount], RIGHT, flush_right=True),
    ]


def _notes(sheet: Sheet, setter: Typesetter, note: str | None) -> None:
    if note:
        sheet.skip(10)
        sheet.row(Cell([setter.line("Note", LABEL), *setter.wrap(note, BODY, WIDTH)], LEFT))
    if setter.undrawable:
        warning = (
            "Some characters cannot be printed in this document's fonts. "
            "Each is shown as its Unicode number in square brackets."
        )
        sheet.skip(10)
        sheet.row(Cell(setter.wrap(warning, WARNING, WIDTH), LEFT))


def _verification(sheet: Sheet, setter: Typesetter, invoice: Printable) -> None:
    indent = QR_SIDE + GAP
    explanation = (
        "This invoice is recorded in a signed audit log. Scan the code to check it, or open"
    )
    lines = [
        setter.line("Audit hash", LABEL),
        *setter.wrap(invoice.audit_hash, HASH, WIDTH - indent),
        setter.line("", SMALL),
        *setter.wrap(f"{explanation}\n{invoice.verifier_url}", SMALL, WIDTH - indent),
    ]
    sheet.skip(22)
    sheet.sink(16 + max(QR_SIDE, sum(line.height for line in lines)))
    sheet.box(LEFT, RIGHT, 0.5, RULE)
    sheet.skip(16)
    sheet.qr_code(invoice.verifier_url, LEFT, QR_SIDE)
    sheet.row(Cell(lines, LEFT + indent))


def _footers(sheet: Sheet, setter: Typesetter, invoice: Printable) -> None:
    if len(sheet.pages) == 1:
        return
    name, *rest = setter.wrap(f"{invoice.title} {invoice.number}", SMALL, WIDTH - 100)
    if rest:
        name = TextLine([*name.glyphs, *setter.line(" …", SMALL).glyphs], SMALL)
    for number, page in enumerate(sheet.pages, 1):
        count = setter.line(f"Page {number} of {len(sheet.pages)}", SMALL)
        page += [written(name, LEFT, 36), written(count, RIGHT - count.width, 36)]


def _drawn(sheet: Sheet, invoice: Printable) -> bytes:
    file = BytesIO()
    canvas = Canvas(
        file,
        pagesize=(PAGE_WIDTH, PAGE_HEIGHT),
        invariant=True,
        pageCompression=True,
        initialFontName=load(Face.REGULAR).fontName,  # type: ignore[arg-type]  # the stub is wrong
    )
    canvas.setTitle(f"{invoice.title} {invoice.number}")
    canvas.setAuthor(invoice.seller.name)
    canvas.setSubject(f"Audit hash {invoice.audit_hash}")
    canvas.setCreator("Counterfoil")
    for page in sheet.pages:
        canvas.setFillColor(ACCENT)
        canvas.rect(0, PAGE_HEIGHT - 6, PAGE_WIDTH, 6, stroke=0, fill=1)
        for mark in page:
            mark(canvas)
        canvas.showPage()
    canvas.save()
    return file.getvalue()


def _amount(money: Money) -> str:
    sign = "-" if money.cents < 0 else ""
    # `copy_abs` is exact, where `abs` rounds to 28 digits.
    digits = f"{money.major.copy_abs():,f}"
    if symbol := _SYMBOLS.get(money.currency):
        return f"{sign}{symbol}{digits}"
    return f"{sign}{digits} {money.currency}"


def _unit_price(item: Item) -> str:
    if item.unit_price is not None:
        return _amount(item.unit_price)
    return _amount(item.amount) if item.quantity == 1 else ""


def _day(day: date) -> str:
    return f"{day.day} {_MONTHS[day.month - 1]} {day.year}"
