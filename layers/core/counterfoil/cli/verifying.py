"""The options that `verify` and `restore` share."""

from pathlib import Path
from typing import Annotated

import typer

Signers = Annotated[
    Path | None,
    typer.Option(
        metavar="REGISTRY.json", help="The public keys, as GET /audit/signers gives them."
    ),
]
ManifestFile = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="The export's manifest, if it is not beside the export."),
]
SavedCheckpoint = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="A checkpoint saved earlier, or a file with one. The log must extend it.",
    ),
]
Consistency = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="The answer of GET /audit/consistency from that checkpoint to the file's own.",
    ),
]
