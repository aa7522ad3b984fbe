"""The demo from start to end."""

import shlex
from datetime import date
from itertools import chain, count
from pathlib import Path

import typer

from counterfoil.cli.demo import auditing, billing, finance, settlement, trading
from counterfoil.cli.demo.stage import Stage, serving
from counterfoil.cli.options import ACTOR, open_ledger
from counterfoil.domain.roles import Role
from counterfoil.service import keys, tenants
from counterfoil.service.changes import Call
from counterfoil.service.ledger import Ledger
from counterfoil.service.verification.books import verify_books


def play(folder: Path, *, kept: bool) -> bool:
    """Whether every check held. It makes a new tenant, so other books in `folder` stay apart."""
    typer.echo("Harbour Market sells supplies to cafés, hotels and offices. These are its books.")
    ledger = open_ledger(folder, None)
    tenant = _unused_tenant(ledger)
    _, key = keys.create(ledger, Call(tenant, ACTOR), Role.OPERATOR, "bookkeeping")
    files = folder / tenant
    files.mkdir(exist_ok=True)

    with serving(folder) as http:
        typer.echo(f"Every step is an HTTP request to a server at {http.base_url}.")
        stage = Stage(http, key, _today(ledger), files)
        trade = trading.until(stage.today)
        finance.post_journals(stage, trade)
        finance.issue_invoices(stage)
        settlement.hold_in_escrow(stage)
        settlement.pay_agents(stage)
        billing.split_an_order(stage)
        finance.reconcile(stage, trade)
        auditing.audit(stage)
        stage.check(verify_books(ledger, tenant).ok, "The stored books equal their log's replay.")

    if stage.failures:
        stage.scene(f"{stage.failures} of {stage.checks} checks failed.")
        return False
    stage.scene(f"All {stage.checks} checks passed.")
    if kept:
        _invite(folder, stage)
    else:
        typer.echo("To keep the books and browse them: counterfoil demo --data books")
    return True


def _unused_tenant(ledger: Ledger) -> str:
    taken = {tenant.tenant_id for tenant in tenants.every(ledger)}
    names = chain(["demo"], (f"demo-{number}" for number in count(2)))
    return next(name for name in names if name not in taken)


def _today(ledger: Ledger) -> date:
    return date.fromisoformat(ledger.clock.now()[:10])


def _invite(folder: Path, stage: Stage) -> None:
    typer.echo(
        f"The bank file, receipt, proof and exports are in {stage.files}. To browse the books:\n\n"
        f"  counterfoil serve --data {shlex.quote(str(folder))}\n\n"
        "Then open http://127.0.0.1:8080/console and sign in with this key, shown only once:\n\n"
        f"  {stage.key}"
    )
