"""Invoices: what users are to pay in and be paid out, and what has been allocated to that."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from counterfoil.domain.billing.directory import Entity, Ref
from counterfoil.domain.billing.tags import TagEdits, Tags
from counterfoil.domain.billing.transactions import Allocation, Direction, StaleVersion
from counterfoil.domain.errors import Invalid, NotFound
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import MAX_CURRENCIES as MAX_JOURNAL_CURRENCIES
from counterfoil.domain.money import AMOUNT_DIGITS, AMOUNT_LIMIT, Money

MAX_LINE_ITEMS = 1000
MAX_ALLOCATIONS = 2000
MAX_CURRENCIES = MAX_JOURNAL_CURRENCIES // 2
"""One edit may replace them all, and its journal then holds the old and the new."""

MAX_TEXT_BYTES = 1024 * 1024
"""Of descriptions and tags in all line items, so that edits cannot outgrow an answer."""


@dataclass(frozen=True, slots=True)
class Price:
    unit_cents: int
    quantity: int = 1

    @property
    def cents(self) -> int:
        return self.unit_cents * self.quantity


@dataclass(frozen=True, slots=True)
class LineItem:
    id: str
    direction: Direction
    user: Ref
    product_id: str
    description: str
    price: Price
    currency: str
    tags: Tags = ()

    @property
    def amount(self) -> Money:
        return Money(self.price.cents, self.currency)


@dataclass(frozen=True, slots=True)
class Invoice(Entity):
    """`version` and `modified` follow the caller's edits; allocations move neither."""

    modified: Instant
    tags: Tags = ()
    lines: tuple[LineItem, ...] = ()
    version: int = 1
    allocations: tuple[Allocation, ...] = ()
    flow_id: str | None = None


@dataclass(frozen=True, slots=True)
class LineEdit:
    id: str
    description: str | None = None
    price: Price | None = None
    tags: TagEdits = field(default_factory=TagEdits)

    def applied_to(self, line: LineItem, where: str) -> LineItem:
        return replace(
            line,
            description=line.description if self.description is None else self.description,
            price=self.price or line.price,
            tags=self.tags.applied_to(line.tags, f"{where}.tags"),
        )


@dataclass(frozen=True, slots=True)
class InvoiceEdit:
    version: int
    """The version that the caller saw."""
    update: tuple[LineEdit, ...] = ()
    delete: tuple[str, ...] = ()
    tags: TagEdits = field(default_factory=TagEdits)


def itemise(invoice: Invoice, lines: Sequence[LineItem]) -> Invoice:
    """The invoice with exactly these line items."""
    if len(lines) > MAX_LINE_ITEMS:
        raise Invalid(f"an invoice holds at most {MAX_LINE_ITEMS:,} line_items")
    if len({line.currency for line in lines}) > MAX_CURRENCIES:
        raise Invalid(f"an invoice's line_items may mix at most {MAX_CURRENCIES} currencies")
    if sum(map(_text_bytes, lines)) > MAX_TEXT_BYTES:
        raise Invalid(
            f"an invoice's line_items hold at most {MAX_TEXT_BYTES:,} bytes of descriptions "
            "and tags"
        )
    _check_totals(lines)
    return replace(invoice, lines=tuple(lines))


def revise(invoice: Invoice, edit: InvoiceEdit, added: Sequence[LineItem], now: Instant) -> Invoice:
    if edit.version != invoice.version:
        raise StaleVersion("current_invoice_version", edit.version, invoice.version)
    lines = {line.id: line for line in invoice.lines}
    for id_ in (*(change.id for change in edit.update), *edit.delete):
        if id_ not in lines:
            raise NotFound(f"line_items: this invoice has no line item {id_}")

    for index, change in enumerate(edit.update):
        lines[change.id] = change.applied_to(lines[change.id], f"line_items.update[{index}]")
    for id_ in edit.delete:
        del lines[id_]
    return replace(
        itemise(invoice, [*lines.values(), *added]),
        tags=edit.tags.applied_to(invoice.tags),
        version=invoice.version + 1,
        modified=now,
    )


def receive(invoice: Invoice, changed: Sequence[Allocation]) -> Invoice:
    """Take in those of the new or changed allocations that are for this invoice."""
    allocations = {a.id: a for a in (*invoice.allocations, *changed) if a.invoice_id == invoice.id}
    if len(allocations) > MAX_ALLOCATIONS:
        raise Invalid(f"invoice {invoice.id} may hold at most {MAX_ALLOCATIONS:,} allocations")
    return replace(invoice, allocations=tuple(allocations.values()))


def _check_totals(lines: Sequence[LineItem]) -> None:
    """A total must fit one journal line, so that one edit can take all of it off the books."""
    totals: Counter[tuple[Direction, str]] = Counter()
    for line in lines:
        totals[line.direction, line.currency] += line.price.cents
    for (direction, currency), cents in totals.items():
        if cents >= AMOUNT_LIMIT:
            raise Invalid(
                f"line_items come to {cents} in {currency} {direction}s; "
                f"such a total must stay below 10^{AMOUNT_DIGITS}"
            )


def _text_bytes(line: LineItem) -> int:
    return len("".join([line.description, *(tag.key + tag.value for tag in line.tags)]).encode())
