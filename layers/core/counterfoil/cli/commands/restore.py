"""`counterfoil restore`."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from counterfoil.audit.findings import Findings, counted
from counterfoil.cli.options import Data, Stack, open_ledger
from counterfoil.cli.output import say
from counterfoil.cli.reports import observing, print_line, print_verdict
from counterfoil.cli.verifying import ManifestFile, SavedCheckpoint, Signers

if TYPE_CHECKING:
    from counterfoil.service.restoring import Outcome

app = typer.Typer()


@app.command()
def restore(
    export: Annotated[
        Path, typer.Argument(metavar="EXPORT", help="A full export with personal data.")
    ],
    signers: Signers = None,
    manifest: ManifestFile = None,
    checkpoint: SavedCheckpoint = None,
    data: Data = None,
    stack: Stack = None,
) -> None:
    """Verify a full export, and rebuild its tenant here. If it is cut short, run it again."""
    from counterfoil.service import restoring
    from counterfoil.verify import inputs, opening

    if signers is None or bool(data) == bool(stack):
        raise typer.BadParameter("give --signers REGISTRY.json, and --data DIR or --stack NAME")
    keys, saved = inputs.read(signers, inputs.signers_of), inputs.read_saved(checkpoint, None)
    with opening.open_export(export, keys, manifest, saved) as opened, observing() as observer:
        outcome = restoring.restore(open_ledger(data, stack), opened, Findings(observer))
    if not outcome.report.ok:
        say("Nothing was restored.")
        print_verdict(outcome.report)
    _tell(outcome)


def _tell(outcome: "Outcome") -> None:
    manifest = outcome.manifest
    if outcome.resumed:
        say("Went on from where an earlier run had stopped.")
    print_line(
        f"Restored tenant {manifest.tenant}: {counted(manifest.event_count, 'event')}, "
        f"root {manifest.checkpoint['root']}."
    )
    print_line(
        "Not carried over: API keys, client certificates, provider secrets, webhooks and earlier "
        "exports. Make new keys with `counterfoil keys create`."
    )
    if outcome.missing_files:
        print_line(
            f"Missing: {counted(len(outcome.missing_files), 'file')}, since "
            f"{manifest.export_id}.files.tar is not beside the export or lacks them:"
        )
    for lost in outcome.missing_files:
        print_line(f"  - {lost.sha256}, named by {lost.named_by}")
