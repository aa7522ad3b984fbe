"""What a caller sends to create or edit an invoice."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from counterfoil.api.billing.tags import TagChanges, TagList, edits_of, tags_of
from counterfoil.api.billing.values import Amount, Currency, Description, OneRef, Version
from counterfoil.api.wire import Body, Id
from counterfoil.audit.canonical import MAX_SAFE_INTEGER
from counterfoil.domain.billing.invoices import MAX_LINE_ITEMS, InvoiceEdit, LineEdit, Price
from counterfoil.domain.billing.tags import repeated
from counterfoil.domain.billing.transactions import Direction
from counterfoil.domain.money import AMOUNT_DIGITS, AMOUNT_LIMIT
from counterfoil.service.billing.invoices import NewLine

DEFAULT_CURRENCY = "USD"


class NewPrice(Body):
    """`amount`, or `unit_price` with `quantity`, or all three."""

    amount: Amount | None = None
    unit_price: Amount | None = None
    quantity: Annotated[int, Field(ge=1, le=MAX_SAFE_INTEGER)] | None = None

    @model_validator(mode="after")
    def _adds_up(self) -> Self:
        cents = self.price.cents
        if self.amount not in (None, cents):
            raise ValueError(f"amount is {self.amount}, but unit_price times quantity is {cents}")
        if cents >= AMOUNT_LIMIT:
            raise ValueError(f"unit_price times quantity has more than {AMOUNT_DIGITS} digits")
        return self

    @property
    def price(self) -> Price:
        if self.unit_price is not None and self.quantity is not None:
            return Price(self.unit_price, self.quantity)
        if self.amount is None or self.unit_price is not None or self.quantity is not None:
            raise ValueError("send amount, or unit_price and quantity, or all three")
        return Price(self.amount)


class NewLineItem(Body):
    type: Direction
    user: OneRef
    product_id: Id
    description: Description
    currency_code: Currency | None = None
    price: NewPrice | None = None
    amount: Amount | None = Field(None, json_schema_extra={"deprecated": True})
    tags: TagList | None = None

    @model_validator(mode="after")
    def _has_one_price(self) -> Self:
        cents = self._price().cents
        if self.amount not in (None, cents):
            raise ValueError(f"amount is {self.amount}, but price comes to {cents}")
        return self

    @property
    def line(self) -> NewLine:
        return NewLine(
            self.type,
            self.user.lookup,
            self.product_id,
            self.description,
            self._price(),
            self.currency_code or DEFAULT_CURRENCY,
            tags_of(self.tags),
        )

    def _price(self) -> Price:
        if self.price:
            return self.price.price
        if self.amount is None:
            raise ValueError("price is required")
        return Price(self.amount)


class NewBillingInvoice(Body):
    invoice_id: Id
    line_items: list[NewLineItem] = Field(max_length=MAX_LINE_ITEMS)
    tags: TagList | None = None


class LineItemId(Body):
    id: Id


class LineItemChange(LineItemId):
    description: Description | None = None
    price: NewPrice | None = None
    tags: TagChanges | None = None

    @property
    def edit(self) -> LineEdit:
        price = self.price.price if self.price else None
        return LineEdit(self.id, self.description, price, edits_of(self.tags))


class LineItemChanges(Body):
    create: list[NewLineItem] = Field(default_factory=list, max_length=MAX_LINE_ITEMS)
    update: list[LineItemChange] = Field(default_factory=list, max_length=MAX_LINE_ITEMS)
    delete: list[LineItemId] = Field(default_factory=list, max_length=MAX_LINE_ITEMS)

    @model_validator(mode="after")
    def _one_change_for_each_line(self) -> Self:
        if id_ := repeated(line.id for line in (*self.update, *self.delete)):
            raise ValueError(f"the line item {id_} appears twice")
        return self


class InvoiceChanges(Body):
    current_invoice_version: Version
    line_items: LineItemChanges | None = None
    tags: TagChanges | None = None

    @property
    def edit(self) -> InvoiceEdit:
        lines = self.line_items or LineItemChanges()
        return InvoiceEdit(
            self.current_invoice_version,
            tuple(change.edit for change in lines.update),
            tuple(line.id for line in lines.delete),
            edits_of(self.tags),
        )

    @property
    def added(self) -> list[NewLine]:
        return [item.line for item in self.line_items.create] if self.line_items else []
