"""A seller's or a payer's details on the wire."""

from typing import Annotated

from pydantic import AfterValidator, Field

from counterfoil.api.wire import Body, View

MAX_NAME_LENGTH = 200
MAX_ADDRESS_LENGTH = 500


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError("it must not be blank")
    return text


Name = Annotated[str, Field(min_length=1, max_length=MAX_NAME_LENGTH), AfterValidator(_not_blank)]


class Details(Body):
    address: Annotated[str, Field(max_length=MAX_ADDRESS_LENGTH)] | None = None
    tax_id: Annotated[str, Field(max_length=MAX_NAME_LENGTH)] | None = None
    email: Annotated[str, Field(max_length=MAX_NAME_LENGTH)] | None = None


class PartyView(View):
    name: str
    address: str | None
    tax_id: str | None
    email: str | None
