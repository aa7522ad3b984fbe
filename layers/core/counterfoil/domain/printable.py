"""What an invoice of any kind looks like on paper, and the shape of the thing that prints it."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from typing import TypeAlias

from counterfoil.domain.money import Money


@dataclass(frozen=True, slots=True)
class Party:
    name: str
    address: str | None = None
    """May hold line breaks."""
    tax_id: str | None = None
    email: str | None = None


@dataclass(frozen=True, slots=True)
class Item:
    description: str
    amount: Money
    quantity: int = 1
    unit_price: Money | None = None
    """None prints the amount as the price of a single unit, and no price for several."""
    detail: str | None = None
    """A second, quieter line under the description."""


@dataclass(frozen=True, slots=True)
class Figure:
    """One row under the items: a subtotal, a fee, the total, what is paid, what is due."""

    label: str
    amount: Money
    strong: bool = False


@dataclass(frozen=True, slots=True)
class Letterhead:
    """The parts of a `Printable` that are found in the same way for every kind of invoice."""

    seller: Party
    audit_hash: str
    verifier_url: str
    """A path. The server's address is put before it when the invoice is printed."""


@dataclass(frozen=True, slots=True)
class Printable:
    """Every text prints as typed. The renderer does no arithmetic."""

    number: str
    issued_on: date
    seller: Party
    buyers: tuple[Party, ...]
    items: tuple[Item, ...]
    totals: tuple[Figure, ...]
    """In the order to print. Rows of one currency stay together, apart from the next currency's."""
    audit_hash: str
    """The hash of the event that recorded what is printed."""
    verifier_url: str
    """Where a reader can check that event. Printed as a link and as a QR code."""
    title: str = "Invoice"
    status: str | None = None
    due_on: date | None = None
    facts: tuple[tuple[str, str], ...] = ()
    """More labelled values for the heading, such as `("Contract", "LEDGER-7K2M9QXA")`."""
    note: str | None = None


@dataclass(frozen=True, slots=True)
class Rendered:
    content: bytes
    pages: int
    undrawable: tuple[str, ...]
    """Code points, as `U+0E01`, that the fonts cannot print. The page shows each one's number."""


Renderer: TypeAlias = Callable[[Printable], Rendered]
"""Gives the same bytes for the same `Printable`."""
