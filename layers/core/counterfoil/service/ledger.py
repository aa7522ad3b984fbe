"""The one write path: read, decide, sign, commit, and start again on a conflict."""

from collections import defaultdict
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import partial
from types import NoneType
from typing import Generic, TypeAlias, TypeVar

from counterfoil.domain.accounts import InsufficientFunds
from counterfoil.domain.errors import LedgerError, SigningFailure, Unavailable
from counterfoil.service import expiry, repeats
from counterfoil.service.balances import Guards
from counterfoil.service.books import Books, OpenBooks
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.clock import Clock
from counterfoil.service.kinds import decode, encode
from counterfoil.service.lanes import Seat, Tip
from counterfoil.service.ports import Backend, Conflict
from counterfoil.service.preparing import accounts_of, prepare
from counterfoil.service.retries import retrying
from counterfoil.service.settings import Settings
from counterfoil.service.signing import Signing

T = TypeVar("T")

Decide: TypeAlias = Callable[[OpenBooks], Change[T] | Unchanged[T]]
Meter: TypeAlias = Callable[[str, float], None]
"""Takes one observation of a metric, such as `("Commits", 1)`."""

MAX_UNANSWERED_COMMITS = 3
"""After so many commits that the store neither confirmed nor refused, it is taken to be down."""

_OWN_KEY = "attempt"


class Ledger:
    """One writer's way to the books of every tenant. Keep one for the life of a process."""

    def __init__(
        self,
        backend: Backend,
        *,
        settings: Settings | None = None,
        clock: Clock | None = None,
        meter: Meter = lambda name, value: None,
        seat: Callable[[], Seat] = Seat,
    ) -> None:
        self.backend = backend
        self.settings = settings or Settings.from_environment()
        self.clock = clock or Clock()
        self.meter = meter
        self.signing = Signing(backend, self.clock)
        self.guards = Guards()
        self._seats: dict[str, Seat] = defaultdict(seat)

    def read(self, tenant: str) -> Books:
        return Books(self.backend.store, self.clock, tenant)

    def commit(
        self, call: Call, result_type: type[T], decide: Decide[T], *, lane: int | None = None
    ) -> T:
        """Make one change, at most once. `decide` may run many times, so it has no effects."""
        if call.event or call.replayed:
            raise RuntimeError("a call is good for one commit; use call.follow_up() for another")
        seat = self._seats[call.tenant] if lane is None else Seat(lane, lanes=1)
        return _Commit(self, seat, call, result_type, decide).run()

    def tidy(self, tenant: str, step: Callable[[Books], T]) -> T:
        """Run a step that calls `Books.keep`, again from fresh reads if it meets a conflict."""
        return retrying(self.clock, lambda: step(self.read(tenant)))

    def is_repeat(self, call: Call) -> bool:
        """Whether `commit` would give a first answer. Ask before work that must not be redone."""
        return repeats.first_answer(self.backend.store, call) is not None

    def expire_holds(self, tenant: str, account_ids: Collection[str] | None = None) -> None:
        """Record the expiry of the holds that have run out, or of those on some accounts."""
        for hold in expiry.lapsed(self.read(tenant), account_ids):
            self.commit(Call(tenant), NoneType, partial(expiry.expire, hold.hold_id))


class _Commit(Generic[T]):
    """The attempts at one commit.

    Most requests are new, so the idempotency record is not read first. It is written only if
    absent, and looked up whenever an attempt ends in anything but a commit.
    """

    def __init__(
        self, ledger: Ledger, seat: Seat, call: Call, result_type: type[T], decide: Decide[T]
    ) -> None:
        self._ledger = ledger
        self._store = ledger.backend.store
        self._seat = seat
        self._call = call
        self._result_type = result_type
        self._decide = decide
        self._unanswered: dict[str, str] = {}
        """The store's error, by the hash of each event of ours that may have landed, or may yet."""
        self._holds_expired = False

    def run(self) -> T:
        return retrying(self._ledger.clock, self._attempt_or_repeat)

    def _attempt_or_repeat(self) -> T:
        try:
            return self._attempt()
        except (Conflict, LedgerError) as error:
            if first := repeats.first_answer(self._store, self._call):
                return self._repeat(first)
            # A refusal promises that nothing was written, which is no longer known.
            if self._unanswered and not isinstance(error, Conflict):
                *_, cause = self._unanswered.values()
                raise Unavailable(
                    f"{cause}, so this request may or may not have taken effect; "
                    "send it again with the same idempotency key or id"
                ) from error
            raise

    def _attempt(self) -> T:
        books = OpenBooks(self._store, self._ledger.clock, self._call.tenant)
        tip = self._seat.tip(books)
        books.position, books.closed_through = tip.position, tip.closed_through

        # The sealer orders events by time, so an effect is dated after its causes, whatever the
        # clock says. A decision holds its time, so it is made again if that has to move.
        books.date_after(tip.prev_at)
        decision = self._decide(books)
        while isinstance(decision, Change) and books.date_after(books.last_written()):
            decision = self._decide(books)
        if isinstance(decision, Unchanged):
            return self._leave(decision)
        try:
            self._write(books, tip, decision)
        except InsufficientFunds:
            if self._holds_expired:
                raise
            self._holds_expired = True
            self._ledger.expire_holds(books.tenant, accounts_of(decision))
            raise Conflict from None
        except SigningFailure:
            self._ledger.meter("SigningFailures", 1)
            raise
        return decision.result

    def _write(self, books: Books, tip: Tip, change: Change[T]) -> None:
        ledger, call = self._ledger, self._call
        if not call.claims:
            # A commit that timed out may still land, so all attempts must share some key.
            call.claim(_OWN_KEY, ledger.clock.new_id("req"))
        result = encode(self._result_type, change.result)
        prepared = prepare(books, tip, call, change, result, ledger.guards, ledger.signing)
        try:
            self._store.commit(prepared.transaction)
        except Conflict as conflict:
            ledger.meter("Conflicts", 1)
            if conflict.lane_taken:
                self._seat.lost(tip, ledger.clock.chance)
            raise
        except Unavailable as error:
            self._unanswered[prepared.event.hash] = error.message
            if len(self._unanswered) < MAX_UNANSWERED_COMMITS:
                raise Conflict from None
            raise
        ledger.meter("Commits", 1)
        ledger.guards.learn(call.tenant, prepared.opens)
        self._seat.wrote(prepared.event)
        call.event = prepared.event

    def _leave(self, decision: Unchanged[T]) -> T:
        call = self._call
        if first := repeats.first_answer(self._store, call):
            return self._repeat(first)
        if _OWN_KEY not in call.claims:
            with suppress(Unavailable):
                repeats.remember(self._store, call, encode(self._result_type, decision.result))
        call.replayed = decision.replayed
        return decision.result

    def _repeat(self, first: repeats.FirstAnswer) -> T:
        self._call.event = first.event
        self._call.replayed = first.event is None or first.event.hash not in self._unanswered
        return decode(self._result_type, first.result)
