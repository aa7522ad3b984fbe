"""Placing, capturing and voiding holds."""

from counterfoil.domain import holds
from counterfoil.domain.accounts import check_not_reserved
from counterfoil.domain.holds import Hold
from counterfoil.domain.instants import Instant
from counterfoil.domain.journals import Line
from counterfoil.domain.values import JsonObject
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change
from counterfoil.service.expiry import HOLDS
from counterfoil.service.ledger import Ledger


def place(
    ledger: Ledger,
    call: Call,
    hold_id: str,
    entries: tuple[Line, ...],
    expires_at: Instant,
    context: JsonObject,
) -> Hold:
    def decide(books: Books) -> Change[Hold]:
        hold = holds.place(hold_id, entries, expires_at, context, books.now)
        check_not_reserved(line.account_id for line in entries)
        facts = {"hold_id": hold_id, "expires_at": expires_at}
        return Change("hold.place", save=[HOLDS(hold)], hold=entries, facts=facts, result=hold)

    return ledger.commit(call.claim("hold_id", hold_id), Hold, decide)


def capture(ledger: Ledger, call: Call, hold_id: str, amount_cents: int | None) -> Hold:
    journal_id = ledger.clock.new_id("jrn")

    def decide(books: Books) -> Change[Hold]:
        hold, journal = holds.capture(
            books.get(HOLDS, hold_id), amount_cents, journal_id, books.now
        )
        return Change(
            "hold.capture",
            save=[HOLDS(hold)],
            free=hold.entries,
            post=[journal],
            facts={"hold_id": hold_id},
            result=hold,
        )

    return ledger.commit(call, Hold, decide)


def void(ledger: Ledger, call: Call, hold_id: str) -> Hold:
    def decide(books: Books) -> Change[Hold]:
        hold = holds.void(books.get(HOLDS, hold_id), books.now)
        facts = {"hold_id": hold_id}
        return Change("hold.void", save=[HOLDS(hold)], free=hold.entries, facts=facts, result=hold)

    return ledger.commit(call, Hold, decide)


def get(books: Books, hold_id: str) -> Hold:
    return books.get(HOLDS, hold_id).at(books.now)
