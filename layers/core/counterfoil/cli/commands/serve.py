"""`counterfoil serve`."""

import os
from pathlib import Path
from typing import Annotated

import typer

from counterfoil.cli.output import say

app = typer.Typer()


@app.command()
def serve(
    data: Annotated[
        Path,
        typer.Option(metavar="DIR", file_okay=False, help="The data folder; created if missing."),
    ],
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    port: Annotated[int, typer.Option(min=1, max=65535)] = 8080,
    workers: Annotated[
        int | None, typer.Option(min=1, help="Worker processes; by default one for each core.")
    ] = None,
) -> None:
    """Serve the three APIs, and run jobs and the sealer."""
    from counterfoil.local import server

    say(f"Starting on http://{host}:{port} with the books in {data}")
    server.serve(data, host, port, workers or os.cpu_count() or 1)
