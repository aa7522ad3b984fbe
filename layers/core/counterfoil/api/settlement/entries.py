"""Ledger entries, and the preview of a settlement's fee."""

from pydantic import Field

from counterfoil.api.dialects import SETTLEMENT
from counterfoil.api.requests import Request
from counterfoil.api.routes import Routes
from counterfoil.api.settlement.wire import (
    Amount,
    CamelView,
    Major,
    Page,
    Success,
    TenantBody,
    TenantPageQuery,
    WithFee,
    check_tenant,
    major,
)
from counterfoil.api.wire import AccountId, Currency, FreeJson, Id, View
from counterfoil.domain import major_units
from counterfoil.domain.roles import Role
from counterfoil.domain.values import JsonObject
from counterfoil.service import entries
from counterfoil.service.entries import Entry, Recorded

routes = Routes(SETTLEMENT)


class NewEntry(TenantBody, alias_generator=None):
    tenant_id: Id | None = Field(None, alias="tenantId")
    debit_account: AccountId
    credit_account: AccountId
    transaction_type: Id
    amount: Amount
    currency: Currency = "USD"
    reference_id: Id | None = None
    metadata_json: FreeJson


class EntryQuery(TenantPageQuery):
    reference_id: Id | None = None


class Snapshot(View):
    hash: str
    prev_hash: str | None
    signature: str
    signer_kid: str


class EntryView(View):
    entry_id: str = Field(alias="entryId")
    debit_account: str
    credit_account: str
    transaction_type: str
    amount: Major
    currency: str
    reference_id: str | None
    metadata_json: JsonObject
    created_at: str = Field(alias="createdAt")
    snapshot: Snapshot


class Calculation(WithFee):
    amount: Amount
    currency: Currency = "USD"
    contract_id: Id | None = None
    settlement_method: Id | None = None
    party_a_id: Id | None = None
    party_b_id: Id | None = None


class Preview(CamelView):
    amount: Major
    currency: str
    platform_fee_amount: Major
    net_settlement_amount: Major
    tx_ref: str


@routes.post("/ledger/entries", role=Role.SERVICE, status=201)
def append_entry(request: Request, body: NewEntry) -> Success[EntryView]:
    """Move an amount between two accounts, and get the signed snapshot of that."""
    check_tenant(request, body)
    entry = Entry(
        body.debit_account,
        body.credit_account,
        major_units.read("amount", body.amount, body.currency),
        body.transaction_type,
        body.reference_id,
        body.metadata_json,
    )
    return Success[EntryView](data=_view(entries.append(request.ledger, request.call, entry)))


@routes.get("/ledger/entries", role=Role.AUDITOR)
def list_entries(request: Request, query: EntryQuery) -> Page[EntryView]:
    """List entries, oldest first: all of them, or those of one reference."""
    check_tenant(request, query)
    found = entries.listed(request.books, query.reference_id, query.after)
    views, cursor = query.page((place, _view(recorded)) for place, recorded in found)
    return Page[EntryView](data=views, next_cursor=cursor)


@routes.post("/ledger/calculate-settlement", role=Role.AUDITOR)
def calculate_settlement(request: Request, body: Calculation) -> Success[Preview]:
    """Work out a settlement's fee and net amount. Nothing is written."""
    check_tenant(request, body)
    amount = major_units.read("amount", body.amount, body.currency)
    fee = body.fee_terms.fee(amount)
    # Made from the request, so that a repeat gets the same answer although nothing is stored.
    reference = (body.currency, body.contract_id, request.fingerprint[:12])
    return Success[Preview](
        data=Preview(
            amount=major(amount),
            currency=body.currency,
            platform_fee_amount=major(fee),
            net_settlement_amount=major(amount - fee),
            tx_ref="-".join(filter(None, reference)),
        )
    )


def _view(recorded: Recorded) -> EntryView:
    entry = recorded.entry
    return EntryView(
        entry_id=recorded.entry_id,
        debit_account=entry.debit_account,
        credit_account=entry.credit_account,
        transaction_type=entry.transaction_type,
        amount=major(entry.amount),
        currency=entry.amount.currency,
        reference_id=entry.reference_id,
        metadata_json=entry.metadata,
        created_at=recorded.created_at,
        snapshot=Snapshot.model_validate(recorded.event),
    )
