"""`counterfoil verify`."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from counterfoil.audit.findings import UNOBSERVED, Observer, Report
from counterfoil.cli.options import Json, Stack, Tenant, open_ledger
from counterfoil.cli.output import print_json
from counterfoil.cli.reports import observing, print_verdict
from counterfoil.cli.verifying import Consistency, ManifestFile, SavedCheckpoint, Signers
from counterfoil.domain.errors import NotFound

if TYPE_CHECKING:
    from counterfoil.service.ledger import Ledger

app = typer.Typer()


@app.command()
def verify(
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="An export, a proof, a receipt or a checkpoint."),
    ] = None,
    signers: Signers = None,
    public_key: Annotated[
        Path | None, typer.Option(metavar="PEM", help="The key that must have signed a proof.")
    ] = None,
    manifest: ManifestFile = None,
    checkpoint: SavedCheckpoint = None,
    consistency: Consistency = None,
    data: Annotated[
        Path | None, typer.Option(metavar="DIR", file_okay=False, help="The local data folder.")
    ] = None,
    stack: Stack = None,
    tenant: Tenant = None,
    as_json: Json = False,
) -> None:
    """Verify a file with no server or network, or the stored books of --data or --stack."""
    if bool(file) == bool(data or stack):
        raise typer.BadParameter("give either FILE, or --data DIR or --stack NAME")
    if file and not (signers or public_key):
        raise typer.BadParameter("give --signers REGISTRY.json, or for a proof --public-key PEM")
    if file and tenant:
        raise typer.BadParameter("--tenant goes with --data or --stack")
    if not file and (public_key or manifest or consistency):
        raise typer.BadParameter("--public-key, --manifest and --consistency go with FILE")

    with observing() as observer:
        if as_json:
            observer = Observer(UNOBSERVED.problem, observer.progress)
        if file:
            from counterfoil.verify import verify_file

            report = verify_file(
                file,
                signers=signers,
                public_key=public_key,
                manifest=manifest,
                checkpoint=checkpoint,
                consistency=consistency,
                observer=observer,
            )
        else:
            report = _verify_stored(_open(data, stack), tenant, signers, checkpoint, observer)
    if as_json:
        print_json({"ok": report.ok, **asdict(report)})
        raise typer.Exit(0 if report.ok else 1)
    print_verdict(report)


def _open(data: Path | None, stack: str | None) -> "Ledger":
    from counterfoil.local.backend import DATABASE

    # Opening would make empty books, and those verify: a mistyped folder must not.
    if data and not stack and not (data / DATABASE).exists():
        raise NotFound(f"there are no books in {data}")
    return open_ledger(data, stack)


def _verify_stored(
    ledger: "Ledger",
    tenant: str | None,
    signers: Path | None,
    checkpoint: Path | None,
    observer: Observer,
) -> Report:
    from counterfoil.service.verification.books import verify_books
    from counterfoil.verify import inputs

    return verify_books(
        ledger,
        tenant,
        signers=inputs.read(signers, inputs.signers_of) if signers else None,
        saved=inputs.read(checkpoint, inputs.checkpoint_of) if checkpoint else None,
        observer=observer,
    )
