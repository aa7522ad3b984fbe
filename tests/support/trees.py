"""RFC 6962 as the RFC writes it, as the oracle for the stored tree; and ways to fill a log."""

import hashlib
from collections import Counter
from dataclasses import replace
from functools import cache

from counterfoil.audit.events import Event, Position, chain_hash
from counterfoil.domain import instants
from counterfoil.domain.journals import Line
from counterfoil.service import journals, lanes, sealed
from counterfoil.service.changes import Call
from counterfoil.service.journals import Acknowledgement, Submitted
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import Transaction


@cache
def naive_root(entries):
    if len(entries) < 2:
        return hashlib.sha256(b"".join(b"\x00" + entry for entry in entries)).digest()
    k = _split(len(entries))
    return hashlib.sha256(b"\x01" + naive_root(entries[:k]) + naive_root(entries[k:])).digest()


def naive_path(m, entries):
    if len(entries) == 1:
        return []
    k = _split(len(entries))
    if m < k:
        return [*naive_path(m, entries[:k]), naive_root(entries[k:])]
    return [*naive_path(m - k, entries[k:]), naive_root(entries[:k])]


def naive_consistency(m, entries, whole=True):
    if m == len(entries):
        return [] if whole else [naive_root(entries)]
    k = _split(len(entries))
    if m <= k:
        return [*naive_consistency(m, entries[:k], whole), naive_root(entries[k:])]
    return [*naive_consistency(m - k, entries[k:], False), naive_root(entries[:k])]


def _split(size):
    k = 1
    while 2 * k < size:
        k *= 2
    return k


def raw(hashes):
    return tuple(bytes.fromhex(each) for each in hashes)


def sealed_hashes(books):
    return raw(leaf.hash for leaf in sealed.leaves(books, 0, sealed.latest(books).size))


def post_on(ledger, lane, tenant="acme", cents=100):
    """Post a journal on a given lane, and return its event."""
    entries = (Line("asset:cash", "debit", cents, "USD"), Line("revenue", "credit", cents, "USD"))
    submitted, call = Submitted(ledger.clock.new_id("jrn"), entries), Call(tenant)
    ledger.commit(call, Acknowledgement, lambda b: journals.decide_post(b, submitted), lane=lane)
    return call.event


def pad(ledger, lane, count, tenant="acme"):
    """Lengthen an open lane quickly, with events that are chained but hold and sign nothing."""
    last, events = ledger.backend.store.head(tenant, lane), []
    for _ in range(count):
        payload = last.payload | Position(lane, last.position.seq + 1)._asdict()
        payload |= {"created_at": instants.shifted(last.created_at, instants.TICK)}
        payload |= {"data": {"journals": []}}
        last = Event(payload, None, last.hash, chain_hash(payload, last.hash).hex(), "", "")
        events.append(last)
    most = ledger.backend.store.max_actions
    for first in range(0, count, most):
        ledger.backend.store.commit(Transaction(tenant, events=events[first : first + most]))
    return events


def log_size(books):
    return sum(1 for _ in lanes.log(books))


class Killed(BaseException):
    """Stands for the end of the process: nothing of ours catches it."""


class Watched:
    """A port that counts its calls, and tells `before` and `after` of each."""

    def __init__(self, port, before=None, after=None):
        self._port, self._before, self._after = port, before, after
        self.calls, self.records = Counter(), 0

    def __getattr__(self, name):
        found = getattr(self._port, name)
        if not callable(found):
            return found

        def call(*arguments):
            self.calls[name] += 1
            if self._before:
                self._before(name, *arguments)
            result = found(*arguments)
            self.records += len(result) if isinstance(result, list | dict) else 1
            if self._after:
                self._after(name, *arguments)
            return result

        return call


def through(ledger, **ports):
    """Another process on the same books, with some ports replaced."""
    backend = replace(ledger.backend, **ports)
    return Ledger(backend, settings=ledger.settings, clock=ledger.clock, meter=ledger.meter)


def dying(ledger, commits, *, landed):
    """A process that is killed at a commit to the store, just before it lands or just after."""

    def die(name, *_):
        if name == "commit" and store.calls["commit"] == commits:
            raise Killed

    store = Watched(ledger.backend.store, **{"after" if landed else "before": die})
    return through(ledger, store=store)
