"""What the settlement API's models share: camel-case names, major units and the envelope."""

import re
from decimal import Decimal
from typing import Annotated, Generic, Literal, TypeVar

from pydantic import AfterValidator, ConfigDict, Field, PlainValidator, WithJsonSchema
from pydantic.alias_generators import to_camel

from counterfoil.api.bodies import shown
from counterfoil.api.paging import PageQuery
from counterfoil.api.requests import Request
from counterfoil.api.wire import Body, Currency, FreeJson, Id, Query, View, text_as
from counterfoil.audit.canonical import dumps
from counterfoil.domain import major_units
from counterfoil.domain.contracts import Terms
from counterfoil.domain.errors import Forbidden
from counterfoil.domain.fees import NO_FEE, FeeTerms
from counterfoil.domain.money import BASIS_POINTS, Money
from counterfoil.domain.policies import PROOF_PREFIX
from counterfoil.domain.values import JsonObject

V = TypeVar("V", bound=View)

MAX_ATTACHED_BYTES = 64 * 1024
"""For a contract's metadata and a policy's parameters, which each of its events repeats."""

_PROOF_STRING = f"^{PROOF_PREFIX}[0-9a-fA-F]{{64}}$"


def _number(value: object) -> Decimal:
    if type(value) is not int and not isinstance(value, Decimal):
        raise ValueError("send a JSON number in major units, such as 19.99")
    return Decimal(value)


def _amount(value: object) -> Decimal:
    if (amount := _number(value)) <= 0:
        raise ValueError("send an amount above zero")
    return amount


def _amount_or_zero(value: object) -> Decimal:
    if (amount := _number(value)) < 0:
        raise ValueError("send zero or more")
    return amount


def _proof_string(text: str) -> str:
    if not re.fullmatch(_PROOF_STRING, text):
        raise ValueError(f"send {PROOF_PREFIX} and the payload's SHA-256 as 64 hex digits")
    return text.lower()


def _small(value: JsonObject) -> JsonObject:
    if len(dumps(value)) > MAX_ATTACHED_BYTES:
        raise ValueError(f"it may take at most {MAX_ATTACHED_BYTES:,} bytes as compact JSON")
    return value


Amount = Annotated[
    Decimal, PlainValidator(_amount), WithJsonSchema({"type": "number", "exclusiveMinimum": 0})
]
AmountOrZero = Annotated[
    Decimal, PlainValidator(_amount_or_zero), WithJsonSchema({"type": "number", "minimum": 0})
]
ProofString = Annotated[str, *text_as(_proof_string, pattern=_PROOF_STRING)]
Attached = Annotated[FreeJson, AfterValidator(_small)]
Major = Annotated[Decimal, WithJsonSchema({"type": "number"})]


def major(money: Money) -> Decimal:
    """Without closing zeros: 12.5 and 5000. `normalize` would round to 28 digits."""
    whole, _, fraction = f"{money.major:f}".partition(".")
    return Decimal(f"{whole}.{fraction.rstrip('0')}")


class CamelBody(Body):
    model_config = ConfigDict(alias_generator=to_camel)


class CamelView(View):
    model_config = ConfigDict(alias_generator=to_camel)


class TenantBody(CamelBody):
    tenant_id: Id | None = None


class TenantQuery(Query):
    tenant_id: str | None = Field(None, alias="tenantId")


class TenantPageQuery(PageQuery):
    tenant_id: str | None = Field(None, alias="tenantId")


def check_tenant(request: Request, sent: TenantBody | TenantQuery | TenantPageQuery) -> None:
    """The key names the tenant. A request may repeat it, but not name another."""
    if sent.tenant_id not in (None, request.who.tenant):
        raise Forbidden(
            f"tenantId is {shown(sent.tenant_id)}, but this key belongs to {request.who.tenant}"
        )


class WithFee(TenantBody):
    fee_basis_points: Annotated[int, Field(ge=0, le=BASIS_POINTS)] | None = None
    is_revenue_enabled: bool | None = None
    is_micro_task: bool | None = None

    @property
    def fee_terms(self) -> FeeTerms:
        return FeeTerms(
            self.fee_basis_points or 0,
            enabled=self.is_revenue_enabled is not False,
            micro_task=self.is_micro_task is not False,
        )


class WithEscrow(WithFee):
    escrow_amount: Amount
    currency: Currency = "USD"
    metadata: Attached

    def terms(self, payer: str, payee: str) -> Terms:
        """A contract has no fee unless it asks for one."""
        asks = self.fee_basis_points is not None or self.is_revenue_enabled or self.is_micro_task
        escrow = major_units.read("escrowAmount", self.escrow_amount, self.currency)
        fee = self.fee_terms if asks else NO_FEE
        return Terms(payer, payee, escrow, fee, metadata=self.metadata)


class Flat(CamelView):
    """The base of every successful answer. The agent calls put their fields beside it."""

    success: Literal[True] = True


class Success(Flat, Generic[V]):
    data: V


class Page(Flat, Generic[V]):
    data: list[V]
    next_cursor: str | None
