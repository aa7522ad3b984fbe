"""Comparing stored balances with the replay, also those that are changing meanwhile."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from itertools import chain, product

from counterfoil.audit.events import Event, Position
from counterfoil.audit.findings import Findings
from counterfoil.service import effects
from counterfoil.service.replay import Replay, Tally, account_key
from counterfoil.service.scratch import Shelf
from counterfoil.service.verification import differences
from counterfoil.service.verification.reading import Unreadable
from counterfoil.service.verification.stock import Stock

MAX_READINGS = 8
MAX_CUTS = 4096
"""The most combinations of lane positions that one reading of a busy account is tried against."""


class Balances:
    """A balance row has no version, so a busy account is read between two looks at the log.

    It must then equal the replay at some position of each lane between those two looks.
    """

    def __init__(self, replay: Replay, stock: Stock, catch_up: Callable[[], None]) -> None:
        self.too_busy: list[str] = []
        self._replay = replay
        self._stock = stock
        self._catch_up = catch_up
        self._watched: str | None = None
        self._meanwhile: dict[int, list[Mapping[str, int]]] = defaultdict(list)

    def see(self, place: Position, event: Event) -> None:
        if self._watched and (moved := effects.movements(event.data).get(self._watched)):
            self._meanwhile[place.lane].append(moved)

    def compare(self, findings: Findings, moving: Shelf[bool], again: Shelf[str]) -> None:
        """`again` is an empty shelf for the accounts that have to be read once more."""
        for key, expected, rows in self._replay.accounts.beside(self._stock.accounts):
            flaws = differences.of_account(expected, rows or [])
            if flaws and expected and (key in moving or not self._stock.whole):
                # One that is moving and was not stored yet has been opened since the start.
                if rows or not self._stock.whole:
                    again.put(key, expected.account_id)
            elif either := expected or (rows and rows[0]):
                _report(findings, either.account_id, flaws)
        for account_id in again.values():
            _report(findings, account_id, self._read_again(account_id))

    def _read_again(self, account_id: str) -> list[str]:
        differed = False
        for _ in range(MAX_READINGS):
            try:
                flaws = self._read_between_looks(account_id)
            except Unreadable:
                return ["its stored balance cannot be read"]
            # DynamoDB can show a part of a transaction, so one bad reading is not enough.
            if flaws == [] or (flaws and differed):
                return flaws
            differed = differed or bool(flaws)
        self.too_busy.append(account_id)
        return []

    def _read_between_looks(self, account_id: str) -> list[str] | None:
        """None if too much happened to the account in between."""
        self._watched = None
        self._catch_up()
        before = self._replay.accounts.get(account_key(self._replay.tenant, account_id))
        rows = self._stock.rows(account_id)
        self._watched, self._meanwhile = account_id, defaultdict(list)
        self._catch_up()
        if math.prod(len(moves) + 1 for moves in self._meanwhile.values()) > MAX_CUTS:
            return None
        cuts = self._cuts(before or Tally(account_id))
        return min((differences.of_account(tally, rows) for tally in cuts), key=len)

    def _cuts(self, before: Tally) -> Iterator[Tally]:
        starts = [[moves[:n] for n in range(len(moves) + 1)] for moves in self._meanwhile.values()]
        for cut in product(*starts):
            tally = before
            for moved in chain.from_iterable(cut):
                tally = tally.plus(moved)
            yield tally


def _report(findings: Findings, account_id: str, flaws: list[str]) -> None:
    for flaw in flaws:
        findings.problem(f"account {account_id}", flaw)
