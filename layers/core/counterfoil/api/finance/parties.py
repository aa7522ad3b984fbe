"""A seller's or a payer's details on the wire."""

from typing import Annotated

from pydantic import Field

from counterfoil.api.wire import Body, View, text_as

MAX_NAME_LENGTH = 200
MAX_ADDRESS_LENGTH = 500


def _name(text: str) -> str:
    if not text.strip() or len(text) > MAX_NAME_LENGTH:
        raise ValueError(f"a name has 1 to {MAX_NAME_LENGTH} characters, and is not blank")
    return text


Name = Annotated[str, *text_as(_name, minLength=1, maxLength=MAX_NAME_LENGTH)]


class Details(Body):
    address: Annotated[str, Field(max_length=MAX_ADDRESS_LENGTH)] | None = None
    tax_id: Annotated[str, Field(max_length=MAX_NAME_LENGTH)] | None = None
    email: Annotated[str, Field(max_length=MAX_NAME_LENGTH)] | None = None


class PartyView(View):
    name: str
    address: str | None
    tax_id: str | None
    email: str | None
