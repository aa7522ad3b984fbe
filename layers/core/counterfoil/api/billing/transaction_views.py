"""Transactions and their allocations, as the billing API shows them."""

from typing import Literal, TypeAlias

from counterfoil.api.billing.tags import TagView
from counterfoil.api.billing.values import RefView
from counterfoil.api.wire import View
from counterfoil.domain.billing.transactions import Allocation, Transaction

AllocationType: TypeAlias = Literal["invoice_payin", "invoice_payout"]


class AllocationView(View):
    type: AllocationType
    invoice_id: str
    amount: str
    user: RefView

    @classmethod
    def of(cls, allocation: Allocation) -> "AllocationView":
        return cls(
            type="invoice_payin" if allocation.direction == "payin" else "invoice_payout",
            invoice_id=allocation.invoice_id,
            amount=str(allocation.amount.cents),
            user=RefView.model_validate(allocation.user),
        )


class AllocationHitView(AllocationView):
    id: str
    posted: str
    transaction: RefView

    @classmethod
    def of(cls, allocation: Allocation) -> "AllocationHitView":
        return cls(
            **dict(AllocationView.of(allocation)),
            id=allocation.id,
            posted=allocation.posted,
            transaction=RefView.model_validate(allocation.transaction),
        )


class TransactionView(RefView):
    account: RefView
    amount: str
    unallocated_amount: str
    currency: str
    allocations: list[AllocationView]
    tags: list[TagView]
    posted: str
    created: str
    modified: str
    version: int

    @classmethod
    def of(cls, transaction: Transaction) -> "TransactionView":
        return cls(
            id=transaction.id,
            external_id=transaction.external_id,
            account=RefView.model_validate(transaction.account),
            amount=str(transaction.amount.cents),
            unallocated_amount=str(transaction.unallocated.cents),
            currency=transaction.amount.currency,
            allocations=[AllocationView.of(each) for each in transaction.allocations],
            tags=TagView.each(transaction.tags),
            posted=transaction.posted,
            created=transaction.created,
            modified=transaction.modified,
            version=transaction.version,
        )


class Transactions(View):
    data: list[TransactionView]
