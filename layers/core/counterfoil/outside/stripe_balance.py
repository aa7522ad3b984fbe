"""Stripe's balance transactions, a page at a time, as items to match."""

from typing import Annotated

from pydantic import BaseModel, Field
from stripe.params import BalanceTransactionListParams

from counterfoil.domain.matching.items import MAX_TEXT_LENGTH, Item
from counterfoil.outside.stripe_api import Patience, Stripe, from_stripe
from counterfoil.service.providers import ProviderFailure

PAGE_SIZE = 100
PATIENCE = Patience(attempts=6, timeout_seconds=20, longest_pause_seconds=10)

_CATEGORIES = {
    "charge": "payment",
    "partial_capture_reversal": "refund",
    "refund_failure": "refund",
    "dispute_reversal": "dispute",
    "payout_reversal": "payout",
    "network_cost": "fee",
}


class _Named(BaseModel):
    id: str


class _Source(_Named):
    payment_intent: str | _Named | None = None
    charge: str | _Named | None = None
    metadata: dict[str, str] | None = None


class _Transaction(_Named):
    created: Annotated[int, Field(ge=0, lt=2**37)]
    amount: int
    net: int
    currency: str
    reporting_category: str | None = None
    description: str | None = None
    source: _Source | str | None = None


class _Page(BaseModel):
    data: list[_Transaction]
    has_more: bool


def page(account: Stripe, start: int, end: int, after: str | None) -> tuple[list[Item], str | None]:
    """Records from `start` to `end` in milliseconds, and where to go on from if there are more."""
    params: BalanceTransactionListParams = {
        "created": {"gte": max(start // 1000, 0), "lt": max(end // 1000 + 1, 0)},
        "limit": PAGE_SIZE,
        "expand": ["data.source"],
    }
    if after:
        params["starting_after"] = after
    found = account.ask(_Page, lambda api: api.balance_transactions.list(params))
    last = found.data[-1].id if found.data else after
    if found.has_more and last == after:
        raise ProviderFailure("Stripe says that there are more records, but does not give them")
    return [_item(record) for record in found.data], last if found.has_more else None


def _item(record: _Transaction) -> Item:
    try:
        gross = from_stripe(record.amount, record.currency)
        net = from_stripe(record.net, record.currency)
    except ValueError:
        raise ProviderFailure(
            f"Stripe's record {record.id} has {record.amount} gross and {record.net} net in "
            f"{record.currency}, which are not whole minor units of a known currency"
        ) from None
    source = (
        record.source if isinstance(record.source, _Source) else _Source(id=record.source or "")
    )
    category = _CATEGORIES.get(record.reporting_category or "", record.reporting_category)
    # A ledger knows a charge by its payment intent, and a refund or dispute by its own id.
    first = source.payment_intent if category == "payment" else source
    names = map(_id, (first, source, source.payment_intent, source.charge, record))
    return Item(
        record.id,
        record.created * 1000,
        gross.cents,
        net.cents,
        gross.currency,
        tuple(dict.fromkeys(name for name in names if name)),
        (source.metadata or {}).get("order_id") or None,
        category=category,
        description=(record.description or "")[:MAX_TEXT_LENGTH],
    )


def _id(thing: str | _Named | None) -> str | None:
    return thing.id if isinstance(thing, _Named) else thing
