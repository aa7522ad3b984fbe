"""Reading a store that may be damaged, without taking an outage for damage."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import TypeVar

from counterfoil.audit.findings import MALFORMED
from counterfoil.audit.signers import PublicKey
from counterfoil.domain.errors import Damaged
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import SYSTEM
from counterfoil.service.signing import SIGNERS

T = TypeVar("T")

MAX_CACHED_SIGNERS = 1024


class Unreadable(Exception):
    """A record is there, but is not what the store writes."""


def read(attempt: Callable[[], T]) -> T:
    """Raises `Unreadable` if the records are at fault, and `Unavailable` if the store is."""
    try:
        return attempt()
    except (Damaged, *MALFORMED) as error:
        raise Unreadable from error


class StoredRegistry:
    """The registry in the books themselves. A rotation may add to it at any time."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self.find = lru_cache(maxsize=MAX_CACHED_SIGNERS)(self._find)

    def keys(self) -> list[PublicKey]:
        return [key for _, key in self._ledger.read(SYSTEM).listed(SIGNERS, "signers")]

    def _find(self, signer_kid: str) -> PublicKey | None:
        books = self._ledger.read(SYSTEM)
        try:
            return read(lambda: books.find(SIGNERS, signer_kid))
        except Unreadable:
            return None


class GivenRegistry:
    """A copy that was kept elsewhere, which whoever can write to the books cannot add to."""

    def __init__(self, signers: Sequence[PublicKey]) -> None:
        self._signers = {key.signer_kid: key for key in signers}
        self.find = self._signers.get

    def keys(self) -> list[PublicKey]:
        return list(self._signers.values())
