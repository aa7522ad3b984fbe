"""With one safeguard taken out of the store, the simulation must find the harm that follows."""

import re
from dataclasses import replace

import pytest

from counterfoil.service import effects, sealing
from tests.simulation.running import simulate
from tests.support.memory import MemoryStore

MAX_SEEDS = 150


class Lax(MemoryStore):
    """Checks only what `weakened` leaves of a transaction, and writes all of it."""

    def __init__(self, weakened):
        super().__init__()
        self._weakened = weakened

    def check(self, transaction):
        super().check(self._weakened(transaction))


def without_idempotency(transaction):
    kept = [write for write in transaction.writes if write.document.key.kind != effects.REQUEST]
    return replace(transaction, writes=kept)


def without_guards(transaction):
    return replace(transaction, increments=[replace(i, floors={}) for i in transaction.increments])


def without_claims(transaction):
    """A claim and the tiles that go with it replace whatever is there."""
    kinds = {write.document.key.kind for write in transaction.writes}
    is_claim = sealing.CLAIMED.key("", "").kind in kinds
    return replace(transaction, writes=[]) if is_claim else transaction


BREAKAGES = {
    "the idempotency condition": (without_idempotency, "a_request_has_one_effect"),
    "the guard": (without_guards, "no_guard_is_broken"),
    "the sealer's claim": (without_claims, "a root was signed|tile .* is missing or cut short"),
}


@pytest.mark.parametrize(("weakened", "harm"), BREAKAGES.values(), ids=BREAKAGES)
def test_a_broken_safeguard_is_caught_by_a_seed_that_repeats(weakened, harm):
    runs = (simulate(seed, Lax(weakened)) for seed in range(MAX_SEEDS))

    caught = next((r for r in runs if re.search(harm, "".join(r.problems))), None)

    assert caught
    assert f"python -m tests.simulation {caught.seed}" in str(caught)
    assert simulate(caught.seed, Lax(weakened)).problems == caught.problems
    assert simulate(caught.seed).problems == []
