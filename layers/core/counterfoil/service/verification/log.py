"""Following a stored log, lane by lane, past whatever is missing or unreadable."""

import math
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial

from counterfoil.audit.chains import Chain, EventChecks, FindSigner, is_intact, is_well_formed
from counterfoil.audit.events import MAX_LANES, Event, Position
from counterfoil.audit.findings import Findings
from counterfoil.service import lanes
from counterfoil.service.ledger import Ledger
from counterfoil.service.verification.reading import Unreadable, read

PAGE = 50
MAX_UNREADABLE_IN_A_ROW = 100
"""After so many, it is the file that is damaged, and the lane's end cannot be found."""


def ends(ledger: Ledger, tenant: str) -> dict[int, float]:
    """How many events each listed lane has now: infinity where damage hides that."""
    store = ledger.backend.store
    try:
        listed = read(lambda: lanes.record(ledger.read(tenant)).open)
    except Unreadable:
        return {0: math.inf}

    def end(lane: int) -> float:
        with suppress(Unreadable):
            head = read(partial(store.head, tenant, lane))
            if head and is_well_formed(head) and is_intact(head):
                return head.position.seq + 1
        return math.inf

    return {lane: end(lane) for lane in listed if 0 <= lane < MAX_LANES}


class Follower:
    """Checks each event once, and hands it on with the place where it is stored."""

    def __init__(
        self,
        ledger: Ledger,
        tenant: str,
        findings: Findings,
        signer: FindSigner,
        take: Callable[[Position, Event], None],
    ) -> None:
        self.chains: dict[int, Chain] = {}
        self.count = 0
        self._ledger = ledger
        self._store = ledger.backend.store
        self._tenant = tenant
        self._findings = findings
        self._checks = EventChecks(findings, signer, tenant, private=True)
        self._take = take
        self._unreadable: dict[int, int] = {}

    def cover(self, positions: Iterable[Position]) -> None:
        """Follow through these stored positions, which come in order, and report the gaps."""
        for lane, seq in positions:
            chain = self.chain(lane)
            while chain.next_seq <= seq:
                if self.advance(chain):
                    continue
                if chain.next_seq == seq or self._abandoned(chain):
                    break
                chain.lose(self._findings, "the event is missing", until=seq)

    def catch_up(self) -> None:
        """Follow every listed lane at least as far as it reaches now."""
        for lane, end in ends(self._ledger, self._tenant).items():
            chain = self.chain(lane)
            while chain.next_seq < end and self.advance(chain):
                pass
            if chain.next_seq == 0:
                chain.lose(self._findings, "the event is missing, and its whole lane with it")

    def chain(self, lane: int) -> Chain:
        return self.chains.setdefault(lane, Chain(lane))

    def advance(self, chain: Chain) -> bool:
        """Follow up to a page. False if nothing is stored where the next event belongs."""
        if self._abandoned(chain):
            return False
        start = chain.next_seq
        with suppress(Unreadable):
            page = read(partial(self._store.events, self._tenant, *chain.expected, PAGE))
            if not page:
                return False
            for event in page:
                if not is_well_formed(event) or event.position != chain.expected:
                    break
                self._follow(chain, event)
        return chain.next_seq > start or self._advance_by_one(chain)

    def _advance_by_one(self, chain: Chain) -> bool:
        place = chain.expected
        with suppress(Unreadable):
            found = read(partial(self._store.events_at, self._tenant, [place]))
            if place not in found:
                return False
            if is_well_formed(event := found[place]):
                if event.position != place:
                    self._findings.problem(place, f"the event stored here is {event.position}")
                self._follow(chain, event)
                return True
        chain.lose(self._findings, "the event cannot be read")
        self._unreadable[chain.lane] = self._unreadable.get(chain.lane, 0) + 1
        return True

    def _abandoned(self, chain: Chain) -> bool:
        return self._unreadable.get(chain.lane, 0) >= MAX_UNREADABLE_IN_A_ROW

    def _follow(self, chain: Chain, event: Event) -> None:
        place = chain.expected
        self._checks.check(place, event, intact=is_intact(event))
        chain.follow(self._findings, event)
        self._unreadable.pop(chain.lane, None)
        self.count += 1
        self._take(place, event)
