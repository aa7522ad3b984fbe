"""Tenants: separate books, each with a log of its own."""

from collections.abc import Iterator
from dataclasses import dataclass

from counterfoil.domain.errors import Refused
from counterfoil.domain.instants import Instant
from counterfoil.service.books import Books
from counterfoil.service.changes import Call, Change, Unchanged
from counterfoil.service.kinds import Kind
from counterfoil.service.ledger import Ledger
from counterfoil.service.records import SYSTEM, Key


@dataclass(frozen=True, slots=True)
class Tenant:
    tenant_id: str
    name: str
    log_id: str
    """Names the log in public checkpoints. It is random, so that it does not reveal the tenant."""
    created_at: Instant


@dataclass(frozen=True, slots=True)
class Restoring:
    """Reserves a tenant's id while its export is loaded.

    Every write starts from a credential or a `Tenant`, and a restore writes the `Tenant` last.
    """

    tenant_id: str
    export_sha256: str


_LISTING = "tenants"
TENANTS = Kind(
    "tenant", Tenant, id=lambda t: t.tenant_id, listings=lambda _: {_LISTING: ""}, shared=True
)
RESTORING = Kind("restoring", Restoring, id=lambda r: r.tenant_id, shared=True, logged=False)


def get(books: Books) -> Tenant:
    return books.get(TENANTS, books.tenant)


def every(ledger: Ledger) -> Iterator[Tenant]:
    return (tenant for _, tenant in ledger.read(SYSTEM).listed(TENANTS, _LISTING))


def new(books: Books, name: str) -> tuple[Tenant, Key]:
    """A tenant for `Change.save`, and the key that goes with it in `Change.unchanged`."""
    if books.find(RESTORING, books.tenant):
        raise Refused(
            f"tenant {books.tenant} is being restored; run the restore again to finish it",
            code="TENANT_RESTORING",
        )
    if books.find(TENANTS, books.tenant):
        raise Refused(f"tenant {books.tenant} already exists", code="TENANT_EXISTS")
    log_id = f"{books.clock.chance.getrandbits(128):032x}"
    return Tenant(books.tenant, name, log_id, books.now), RESTORING.key(SYSTEM, books.tenant)


def ensure(ledger: Ledger, call: Call) -> Tenant:
    def decide(books: Books) -> Change[Tenant] | Unchanged[Tenant]:
        if existing := books.find(TENANTS, books.tenant):
            return Unchanged(existing)
        tenant, reservation = new(books, books.tenant)
        return Change(
            "tenant.create", save=[TENANTS(tenant)], unchanged=[reservation], result=tenant
        )

    return ledger.commit(call, Tenant, decide)
