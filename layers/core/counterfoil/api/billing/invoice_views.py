"""An invoice as the billing API shows it: plain, or with its balances and payments."""

from typing import Literal

from counterfoil.api.billing.tags import TagView
from counterfoil.api.billing.values import AmountText, RefView
from counterfoil.api.wire import View
from counterfoil.domain.billing import balances
from counterfoil.domain.billing.invoices import Invoice, LineItem
from counterfoil.domain.billing.tags import Tags
from counterfoil.domain.billing.transactions import Allocation, Direction
from counterfoil.service.billing.searches import Detail


class PriceView(View):
    amount: str
    unit_price: str
    quantity: int


class LineItemView(View):
    id: str
    type: Direction
    user_id: str
    product_id: str
    description: str
    currency_code: str
    amount: str
    price: PriceView
    tags: list[TagView]

    @classmethod
    def of(cls, line: LineItem) -> "LineItemView":
        amount, unit_price = str(line.price.cents), str(line.price.unit_cents)
        return cls(
            id=line.id,
            type=line.direction,
            user_id=line.user.external_id,
            product_id=line.product_id,
            description=line.description,
            currency_code=line.currency,
            amount=amount,
            price=PriceView(amount=amount, unit_price=unit_price, quantity=line.price.quantity),
            tags=TagView.each(line.tags),
        )


class BillingInvoiceView(View):
    id: str
    created: str
    modified: str
    status: Literal["active"] = "active"
    tags: list[TagView]
    version: int
    workspace_id: str
    line_items: list[LineItemView]

    @classmethod
    def of(cls, invoice: Invoice, tenant: str) -> "BillingInvoiceView":
        return cls(
            id=invoice.id,
            created=invoice.created,
            modified=invoice.modified,
            tags=TagView.each(invoice.tags),
            version=invoice.version,
            workspace_id=tenant,
            line_items=[LineItemView.of(line) for line in invoice.lines],
        )


class FiguresView(View):
    expected: AmountText
    actual: AmountText
    remaining: AmountText


class InvoiceBalanceView(View):
    currency: str
    payins: FiguresView
    payouts: FiguresView
    net: FiguresView


class UserBalancesView(RefView):
    """Both ids are the user's external id."""

    balances: list[InvoiceBalanceView]


class TaggedRefView(RefView):
    tags: list[TagView]


class InvoicePaymentView(View):
    type: Direction
    amount: str
    currency: str
    posted: str
    user: RefView
    transaction: TaggedRefView

    @classmethod
    def of(cls, allocation: Allocation, tags: Tags) -> "InvoicePaymentView":
        paying = allocation.transaction
        return cls(
            type=allocation.direction,
            amount=str(allocation.amount.cents),
            currency=allocation.amount.currency,
            posted=allocation.posted,
            user=RefView.model_validate(allocation.user),
            transaction=TaggedRefView(
                id=paying.id, external_id=paying.external_id, tags=TagView.each(tags)
            ),
        )


class InvoiceDetailView(BillingInvoiceView):
    balances: list[InvoiceBalanceView]
    users: list[UserBalancesView]
    payments: list[InvoicePaymentView]


def detail_view(tenant: str, detail: Detail) -> InvoiceDetailView:
    invoice = detail.invoice
    return InvoiceDetailView(
        **dict(BillingInvoiceView.of(invoice, tenant)),
        balances=[InvoiceBalanceView.model_validate(each) for each in balances.overall(invoice)],
        users=[
            UserBalancesView(
                id=user.external_id,
                external_id=user.external_id,
                balances=[InvoiceBalanceView.model_validate(each) for each in theirs],
            )
            for user, theirs in balances.by_user(invoice).items()
        ],
        payments=[
            InvoicePaymentView.of(allocation, detail.transaction_tags[allocation.transaction.id])
            for allocation in invoice.allocations
        ],
    )
