"""The values that billing's requests and answers share: amounts, currencies and references."""

import re
from functools import partial
from typing import Annotated, Self

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainValidator,
    WithJsonSchema,
    model_validator,
)

from counterfoil.api.wire import MAX_TEXT_LENGTH, Body, Id, View, text_as
from counterfoil.domain.money import AMOUNT_DIGITS
from counterfoil.service.billing.registries import Lookup

# The SDK's closed set. It refuses an answer with any other code, though ISO 4217 has moved on.
_CODES = """
    AED AFN ALL AMD ANG AOA ARS AUD AWG AZN BAM BBD BDT BGN BHD BIF BMD BND BOB BRL BSD BTN BWP BYR
    BZD CAD CDF CHF CLP CNY COP CRC CUC CUP CVE CZK DJF DKK DOP DZD EGP ERN ETB EUR FJD FKP GBP GEL
    GGP GHS GIP GMD GNF GTQ GYD HKD HNL HRK HTG HUF IDR ILS IMP INR IQD IRR ISK JMD JOD JPY KES KGS
    KHR KMF KPW KRW KWD KYD KZT LAK LBP LKR LRD LSL LYD MAD MDL MGA MKD MMK MNT MOP MUR MVR MWK MXN
    MYR MZN NAD NGN NIO NOK NPR NZD OMR PAB PEN PGK PHP PKR PLN PYG QAR RON RSD RUB RWF SAR SBD SCR
    SDG SEK SGD SHP SLL SOS SPL SRD STN SVC SYP SZL THB TJS TMT TND TOP TRY TTD TVD TWD TZS UAH UGX
    USD UYU UZS VEF VND VUV WST XAF XCD XOF XPF YER ZAR ZMW
    AAVE ADA BCH BTC CADC CADT DAI ETH EURC LINK LTC MATIC PTS SOL UNI USDC USDG USDT XLM
    CUSTOM LOGICAL
"""
CURRENCIES = frozenset(_CODES.split())

_POSITIVE = f"[1-9][0-9]{{0,{AMOUNT_DIGITS - 1}}}"
_INTEGER = re.compile(r"0|-?[1-9][0-9]*")
_RESERVED = "#/:"


def _cents(value: object, *, least: int | None) -> int:
    if not isinstance(value, str) or not _INTEGER.fullmatch(value):
        raise ValueError('send whole minor units as a string of plain digits, such as "1999"')
    if len(value.removeprefix("-")) > AMOUNT_DIGITS:
        raise ValueError(f"an amount has at most {AMOUNT_DIGITS} digits")
    if least is not None and int(value) < least:
        raise ValueError(f"send {least} or more; the type says which way the money goes")
    return int(value)


def _amount(pattern: str, least: int | None) -> tuple[PlainValidator, WithJsonSchema]:
    schema = {"type": "string", "pattern": f"^({pattern})$", "examples": ["1999"]}
    return PlainValidator(partial(_cents, least=least)), WithJsonSchema(schema)


def _currency(text: str) -> str:
    if not text.isascii() or text.upper() not in CURRENCIES:
        raise ValueError("send one of the billing API's currency codes, such as USD")
    return text.upper()


def _whole(value: object) -> object:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _unreserved(text: str) -> str:
    if any(character in text for character in _RESERVED):
        raise ValueError("it must not hold #, / or :")
    return text


UNRESERVED = AfterValidator(_unreserved)
WHOLE = BeforeValidator(_whole)
"""The SDK types some counts as floats, so `1.0` arrives for 1."""

SignedAmount = Annotated[int, *_amount(f"0|-?{_POSITIVE}", None)]
Amount = Annotated[int, *_amount(f"0|{_POSITIVE}", 0)]
PositiveAmount = Annotated[int, *_amount(_POSITIVE, 1)]
Currency = Annotated[str, *text_as(_currency, enum=sorted(CURRENCIES))]
Description = Annotated[str, Field(max_length=MAX_TEXT_LENGTH)]
Version = Annotated[int, WHOLE]
AmountText = Annotated[str, BeforeValidator(str), Field(examples=["1999"])]
"""In an answer: an integer as a string, which no JSON reader rounds."""


class AnyRef(Body):
    """`id`, `external_id`, or both."""

    id: Id | None = None
    external_id: Id | None = None

    @model_validator(mode="after")
    def _names_something(self) -> Self:
        if self.id is None and self.external_id is None:
            raise ValueError("it has neither id nor external_id; send one of them")
        return self

    @property
    def lookup(self) -> Lookup:
        return Lookup(self.id, self.external_id)


class OneRef(AnyRef):
    """Either `id` or `external_id`."""

    @model_validator(mode="after")
    def _names_it_once(self) -> Self:
        if self.id is not None and self.external_id is not None:
            raise ValueError("it has both id and external_id; send one of them")
        return self


class RefView(View):
    id: str
    external_id: str
