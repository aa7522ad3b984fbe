"""A journal's or a hold's lines on the wire."""

from typing import Annotated

from pydantic import Field

from counterfoil.api.wire import AccountId, Body, Cents, Currency, FreeJson, Id, Time, View
from counterfoil.domain.journals import MAX_LINES, MIN_LINES, Line, Side
from counterfoil.domain.values import JsonObject
from counterfoil.service.journals import Submitted


class NewLine(Body):
    account_id: AccountId
    side: Side
    amount_cents: Cents
    currency: Currency
    meta: FreeJson


class WithLines(Body):
    entries: Annotated[list[NewLine], Field(min_length=MIN_LINES, max_length=MAX_LINES)]
    context: FreeJson

    @property
    def lines(self) -> tuple[Line, ...]:
        return tuple(
            Line(x.account_id, x.side, x.amount_cents, x.currency, x.meta) for x in self.entries
        )


class NewJournal(WithLines):
    journal_id: Id
    ts: Time | None = None

    @property
    def submitted(self) -> Submitted:
        return Submitted(self.journal_id, self.lines, self.ts, self.context)


class LineView(View):
    account_id: str
    side: Side
    amount_cents: int
    currency: str
    meta: JsonObject
