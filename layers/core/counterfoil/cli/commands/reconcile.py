"""`counterfoil reconcile`."""

from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from counterfoil.cli.commands import statement
from counterfoil.cli.options import ACTOR, Data, Stack, Tenant, checked, one_tenant, open_ledger
from counterfoil.cli.output import plain, print_table, say
from counterfoil.domain import instants
from counterfoil.domain.errors import LedgerError
from counterfoil.domain.matching.items import DAY, DEFAULT_TOLERANCE_SECONDS, MAX_TOLERANCE_SECONDS
from counterfoil.domain.money import Money
from counterfoil.domain.values import parse_id

if TYPE_CHECKING:
    from counterfoil.service.ledger import Ledger
    from counterfoil.service.reconciliation.reports import Row, Summary
    from counterfoil.service.reconciliation.runs import Reconciliation

POLL_SECONDS = 0.5
_DAY_SECONDS = DAY // 1000

app = typer.Typer()


@app.command()
def reconcile(
    file: Annotated[Path, typer.Argument(help="MT940, camt.053, BAI2, OFX, CSV or xlsx.")],
    account: Annotated[
        str, typer.Option(metavar="ID", callback=checked(parse_id), help="The ledger's account.")
    ],
    data: Data = None,
    stack: Stack = None,
    tenant: Tenant = None,
    from_ts: Annotated[
        str | None, typer.Option("--from", metavar="DATE", help="By default the file's first day.")
    ] = None,
    to_ts: Annotated[
        str | None, typer.Option("--to", metavar="DATE", help="By default the file's last day.")
    ] = None,
    tolerance_days: Annotated[
        int,
        typer.Option(
            min=0, max=MAX_TOLERANCE_SECONDS // _DAY_SECONDS, help="How far dates may differ."
        ),
    ] = DEFAULT_TOLERANCE_SECONDS // _DAY_SECONDS,
    small_delta_cents: Annotated[int, typer.Option(min=0, help="How far amounts may differ.")] = 0,
    report: Annotated[
        Path | None, typer.Option(metavar="FILE", dir_okay=False, help="Save the CSV report.")
    ] = None,
    check: Annotated[bool, typer.Option("--check", help="Exit with 1 on any discrepancy.")] = False,
    currency: statement.CurrencyOption = None,
    date_order: statement.DateOrderOption = None,
    decimal: statement.DecimalOption = None,
    encoding: statement.EncodingOption = None,
    columns: statement.ColumnsOption = None,
) -> None:
    """Upload a statement file, compare it with an account, and print where they disagree."""
    from counterfoil.service import accounts, files
    from counterfoil.service.changes import Call
    from counterfoil.service.reconciliation import reports, runs, uploads

    try:
        first = instants.parse(from_ts) if from_ts else None
        last = instants.parse(to_ts, closing=True) if to_ts else None
    except ValueError as error:
        raise typer.BadParameter(f"--from or --to: {error}") from None
    content, reading = statement.read_file(
        file,
        currency=currency,
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
        columns=columns,
    )
    ledger = open_ledger(data, stack)
    tenant = one_tenant(ledger, tenant)
    accounts.require(ledger.read(tenant), account)

    upload = uploads.store(ledger, Call(tenant, ACTOR), content, reading)
    del reading, content
    for warning in upload.warnings:
        say(f"warning: {warning}")
    asked = runs.Asked(
        "statement",
        account,
        first,
        last,
        (upload.statement_id,),
        time_tolerance_seconds=tolerance_days * _DAY_SECONDS,
        allow_small_delta_cents=small_delta_cents,
    )
    run = _wait(ledger, tenant, runs.start(ledger, Call(tenant, ACTOR), asked), here=not stack)
    if run.report is None:
        raise LedgerError(f"{run.reconcile_id} failed: {run.error.message if run.error else ''}")

    blobs, summary = ledger.backend.blobs, run.report.summary
    _print(run, summary, reports.discrepancies(blobs, tenant, run.report))
    if report:
        report.write_bytes(files.get(blobs, tenant, run.report.sha256))
    if check and summary.discrepancies:
        raise typer.Exit(1)


def _wait(ledger: "Ledger", tenant: str, run: "Reconciliation", *, here: bool) -> "Reconciliation":
    """With `here` it does the steps itself, since a data folder need not have a server running."""
    from rich.console import Console
    from rich.progress import Progress

    from counterfoil.background.reconciliation import JOB
    from counterfoil.service import jobs
    from counterfoil.service.reconciliation import runs, stages

    console, id_ = Console(stderr=True), run.reconcile_id
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Reconciling", total=1)
        while (job := jobs.find(ledger.read(tenant), JOB.name, id_)) and (
            job.status is jobs.Status.RUNNING
        ):
            bar.update(task, completed=stages.share_done(job))
            if not here:
                ledger.clock.sleep(POLL_SECONDS)
                continue
            try:
                jobs.advance(ledger, tenant, JOB, id_)
            except jobs.PASSING:
                # A running server takes steps too, and may have finished and cleared up.
                if runs.get(ledger.read(tenant), id_).report is None:
                    raise
    return runs.get(ledger.read(tenant), id_)


def _print(run: "Reconciliation", summary: "Summary", rows: Iterable["Row"]) -> None:
    days = f"{run.from_ts[:10]} to {run.to_ts[:10]}"
    typer.echo(plain(f"{run.account_id}, {days} ({run.reconcile_id})"))
    typer.echo(
        f"Statement entries: {summary.total_provider_records:,}  "
        f"Ledger entries: {summary.total_ledger_entries:,}  "
        f"Matches: {summary.matches:,}  Discrepancies: {summary.discrepancies:,}"
    )
    if summary.discrepancies:
        typer.echo()
        headings = ("Date", "Reason", "Rule", "Ledger", "Statement", "Reference", "Description")
        print_table(headings, map(_cells, rows), right=["Ledger", "Statement"])


def _cells(row: "Row") -> tuple[str, ...]:
    order = row.order_id if row.order_id != row.reference else None
    return (
        (row.provider_ts or row.ledger_ts or "")[:10],
        row.reason or "",
        row.rule,
        _figure(Money(row.ledger_amount, row.currency)) if row.ledger_ts else "",
        _figure(Money(row.provider_amount, row.provider_currency)) if row.provider_ts else "",
        row.reference or "",
        "; ".join(filter(None, (order, row.description))),
    )


def _figure(amount: Money) -> str:
    return f"{amount.major:,f} {amount.currency}"
