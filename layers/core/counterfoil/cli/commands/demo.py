"""`counterfoil demo`."""

import signal
import tempfile
from pathlib import Path
from typing import Annotated

import typer

app = typer.Typer()


@app.command()
def demo(
    data: Annotated[
        Path | None,
        typer.Option(metavar="DIR", file_okay=False, help="Keep the books here, to browse them."),
    ] = None,
) -> None:
    """Run a small marketplace through the three APIs, reconcile it, and verify it."""
    from counterfoil.cli.demo import story

    # Ended from outside, it must still stop its server and clear its files.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with tempfile.TemporaryDirectory(prefix="counterfoil-demo-") as scratch:
        passed = story.play(data or Path(scratch), kept=data is not None)
    raise typer.Exit(0 if passed else 1)
