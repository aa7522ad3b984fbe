"""The accounts that are named after a caller's id, which may make them longer than an id."""

from dataclasses import dataclass

from counterfoil.domain.values import MAX_ID_LENGTH, parse_id


@dataclass(frozen=True, slots=True)
class _Family:
    prefix: str
    suffix: str = ""

    def __call__(self, id_: str) -> str:
        return self.prefix + id_ + self.suffix

    def id_in(self, name: str) -> str | None:
        id_ = name.removeprefix(self.prefix).removesuffix(self.suffix)
        return id_ if id_.strip() and self(id_) == name else None


payable = _Family("liability:payable:")
receivable = _Family("asset:receivable:")
unapplied = _Family("liability:unapplied:")
provider_fees = _Family("expense:fees:")
clearing = _Family("asset:", ":clearing")

_FAMILIES = (payable, receivable, unapplied, provider_fees, clearing)

MAX_LENGTH = MAX_ID_LENGTH + max(len(family("")) for family in _FAMILIES)


def parse(text: str) -> str:
    """An id, or one of these names around an id: what is booked to one can be moved on."""
    if len(text) <= MAX_ID_LENGTH:
        return parse_id(text)
    ids = [id_ for family in _FAMILIES if (id_ := family.id_in(text))]
    parse_id(min([text, *ids], key=len))
    return text
