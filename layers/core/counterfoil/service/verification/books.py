"""Verifying stored books as they stood at the start, while writers carry on.

First the end of every lane is noted, then stock is taken, then the log is replayed to beyond that.
A record that no event after the noted ends wrote must be in stock exactly as the replay has it.
One that such an event did write is *moving*: a balance is then read again, and a document or a
posting is left to the next run.
"""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from counterfoil.audit import trees
from counterfoil.audit.chains import is_hash
from counterfoil.audit.checkpoints import Checkpoint
from counterfoil.audit.events import MAX_LANES, Event, Position
from counterfoil.audit.findings import MALFORMED, UNOBSERVED, Findings, Observer, Report, counted
from counterfoil.audit.signers import PublicKey
from counterfoil.domain.errors import NotFound, Refused, Unavailable
from counterfoil.service import files, keys, tenants
from counterfoil.service.exports.lost import LOST
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import SYSTEM, Document
from counterfoil.service.replay import Replay
from counterfoil.service.scratch import Shelf, key_of, scratch
from counterfoil.service.verification import log, records
from counterfoil.service.verification.balances import Balances
from counterfoil.service.verification.credentials import Credentials
from counterfoil.service.verification.reading import GivenRegistry, StoredRegistry, Unreadable, read
from counterfoil.service.verification.stock import Stock
from counterfoil.service.verification.totals import Totals
from counterfoil.service.verification.tree import Tree


@dataclass
class _Run:
    ledger: Ledger
    findings: Findings
    registry: StoredRegistry | GivenRegistry
    saved: Checkpoint | None
    """None once its log has been met."""
    shared: Shelf[Document]
    moving: Shelf[bool]
    credentials: Credentials


def verify_books(
    ledger: Ledger,
    tenant: str | None = None,
    *,
    signers: Sequence[PublicKey] | None = None,
    saved: Checkpoint | None = None,
    observer: Observer = UNOBSERVED,
) -> Report:
    """Verify one tenant or all, against the stored registry unless `signers` replaces it."""
    findings = Findings(observer)
    if tenant and _is_restoring(ledger, tenant):
        raise Refused(f"tenant {tenant} is being restored; run the restore again to finish it")
    started = {id_: log.ends(ledger, id_) for id_ in ([tenant] if tenant else _listed(ledger))}
    registry = StoredRegistry(ledger) if signers is None else GivenRegistry(signers)
    with scratch() as room:
        run = _Run(ledger, findings, registry, saved, room.shelf(), room.shelf(), Credentials(room))
        system = Stock(ledger.backend.store, SYSTEM, room, findings.within("system"))
        known = sorted({*_mentioned(system), *(id_ for id_, ends in started.items() if ends)})
        if tenant and tenant not in known:
            raise NotFound(f"there is no tenant {tenant}")
        for id_ in [tenant] if tenant else known:
            _verify_tenant(run, id_, started.get(id_))
        records.compare_documents(
            findings.within("system"), run.shared, system, run.moving, surplus=tenant is None
        )
        if key_count := run.credentials.compare(findings, system, tenant):
            findings.checked(f"{counted(key_count, 'API key')} against the events that name them")
    if run.saved:
        findings.problem(trees.SAVED, f"its log {run.saved.origin} is not among those checked")
    elif saved:
        trees.check_signed(findings, saved, registry.keys(), trees.SAVED)
        findings.checked(f"that its log extends the saved checkpoint of size {saved.size:,}")
    if not (tenant or system.whole):
        findings.note("some tenants may have been missed; verify each by its id")
    elif not known:
        findings.note("there are no tenants here, so there was nothing to check")
    return findings.report(f"tenant {tenant}" if tenant else counted(len(known), "tenant"))


def _verify_tenant(run: _Run, tenant: str, started: Mapping[int, float] | None) -> None:
    if _is_restoring(run.ledger, tenant):
        run.findings.note(f"tenant {tenant} is being restored, and was left out")
        # Its events still explain the shared documents that the restore has written so far.
        nothing_settled = dict.fromkeys(range(MAX_LANES), 0)
        _Examination(replace(run, findings=Findings()), tenant, nothing_settled, Findings()).run()
        return
    if started is None:
        is_new = tenant in _listed(run.ledger)
        started = {} if is_new else log.ends(run.ledger, tenant)
    _Examination(run, tenant, started, run.findings.within(f"tenant {tenant}")).run()


class _Examination:
    def __init__(
        self, run: _Run, tenant: str, started: Mapping[int, float], findings: Findings
    ) -> None:
        self._run = run
        self._tenant = tenant
        self._settled = dict(started)
        self._findings = findings
        self._follower = log.Follower(run.ledger, tenant, findings, run.registry.find, self._take)

    def run(self) -> None:
        run, findings, follower = self._run, self._findings, self._follower
        totals = Totals(run.ledger.read(self._tenant), findings)
        with scratch() as room:
            stock = Stock(run.ledger.backend.store, self._tenant, room, findings)
            self._total = len(stock.positions)
            self._replay = replay = Replay(self._tenant, room, run.shared)
            self._balances = Balances(replay, stock, follower.catch_up)
            self._hashes: Shelf[str] = room.shelf()
            self._tree = tree = Tree(run.ledger.read(self._tenant), findings, self._hashes)
            follower.cover(stock.positions.values())
            tree.check(stock.housekeeping, follower.catch_up, run.registry.keys, run.saved)
            run.saved = None if tree.met_saved else run.saved
            # Totals are recounted from the sealed log, so damage to that would be blamed on them.
            pages = 0 if findings.count else totals.compare(stock, room.shelf(), room.shelf())
            follower.catch_up()
            records.compare_documents(findings, replay.documents, stock, run.moving)
            records.compare_postings(findings, replay.postings, stock, run.moving)
            self._balances.compare(findings, run.moving, room.shelf())
            self._check_files()
            self._describe(pages)

    def _take(self, place: Position, event: Event) -> None:
        self._findings.progress("Checking events", self._follower.count, self._total)
        self._hashes.put(key_of(place), event.hash)
        moving = place.seq >= self._settled_in(place.lane)
        try:
            applied = self._replay.apply(event)
            self._balances.see(place, event)
            self._run.credentials.see(self._tenant, place, event, moving=moving)
        except MALFORMED:
            self._findings.problem(place, "the event cannot be replayed")
            return
        for document in applied.rewritten:
            name = f"version {document.version} of {document.key.kind} {document.key.id}"
            self._findings.problem(place, f"it writes {name}, as another event does")
        if moving:
            for key in applied.keys:
                self._run.moving.put(key, True)

    def _settled_in(self, lane: int) -> float:
        if lane not in self._settled:
            # A lane that the tenant's record does not list was not opened by a writer.
            opened_since = lane in log.ends(self._run.ledger, self._tenant)
            self._settled[lane] = 0 if opened_since else math.inf
        return self._settled[lane]

    def _check_files(self) -> None:
        ledger, lost = self._run.ledger, 0
        for count, (sha256, place) in enumerate(self._replay.files.values(), start=1):
            self._findings.progress("Checking files", count, None)
            name = f"file {sha256}"
            if not is_hash(sha256):
                continue
            try:
                files.get(ledger.backend.blobs, self._tenant, sha256)
            except NotFound:
                if ledger.read(self._tenant).documents([LOST.key(self._tenant, sha256)]):
                    lost += 1
                else:
                    self._findings.problem(name, f"it is not stored, but {place} names it")
            except Unavailable as error:
                if error.code != "FILE_DAMAGED":
                    raise
                self._findings.problem(name, f"it is not the file that {place} names")
        if lost:
            self._run.findings.note(
                f"tenant {self._tenant}: {counted(lost, 'file')} that its restore had to do without"
            )

    def _describe(self, pages: int) -> None:
        replay, follower, findings = self._replay, self._follower, self._run.findings
        about = f"tenant {self._tenant}:"
        findings.checked(
            f"{about} the hash, link and signature of {counted(follower.count, 'event')} "
            f"in {counted(len(follower.chains), 'lane')}"
        )
        findings.checked(
            f"{about} {counted(len(replay.documents), 'document')}, "
            f"{counted(len(replay.postings), 'posting')}, "
            f"{counted(len(replay.accounts), 'account')} and {counted(len(replay.files), 'file')} "
            "against the replay of those events"
        )
        findings.checked(
            f"{about} the tree of the {counted(self._tree.size, 'event')} sealed so far, "
            f"and {counted(self._tree.checkpoint_count, 'checkpoint')}"
        )
        findings.checked(f"{about} {counted(pages, 'page')} of running totals against that tree")
        for account_id in self._balances.too_busy:
            findings.note(
                f"{about} account {account_id} changed too fast for its balance to be read"
            )


def _listed(ledger: Ledger) -> list[str]:
    try:
        return read(lambda: [t.tenant_id for t in tenants.every(ledger)])
    except Unreadable:
        return []


def _mentioned(system: Stock) -> set[str]:
    """Every tenant of which the system namespace has a trace, so that removing one shows."""
    tenant_kind = tenants.TENANTS.key(SYSTEM, "").kind
    found = {d.key.id for d in system.documents.values() if d.key.kind == tenant_kind}
    for document in system.housekeeping.values():
        with suppress(*MALFORMED):
            if document.key.kind == keys.KEYS.key(SYSTEM, "").kind:
                found.add(keys.KEYS.load(document).tenant)
            elif document.key.kind == tenants.RESTORING.key(SYSTEM, "").kind:
                found.add(document.key.id)
    return set(map(str, found))


def _has_record(ledger: Ledger, tenant: str) -> bool:
    with suppress(*MALFORMED):
        return ledger.read(SYSTEM).find(tenants.TENANTS, tenant) is not None
    return False


def _is_restoring(ledger: Ledger, tenant: str) -> bool:
    reserved = ledger.read(SYSTEM).documents([tenants.RESTORING.key(SYSTEM, tenant)])
    return bool(reserved) and not _has_record(ledger, tenant)
