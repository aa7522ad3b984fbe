"""`counterfoil serve`."""

import os
from pathlib import Path
from typing import Annotated, Any

import typer

from counterfoil.cli.output import say

app = typer.Typer()


def _pem(help_: str) -> Any:
    return typer.Option(metavar="PEM", exists=True, dir_okay=False, help=help_)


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
    tls_cert: Annotated[Path | None, _pem("Serve HTTPS with this certificate chain.")] = None,
    tls_key: Annotated[Path | None, _pem("That certificate's private key.")] = None,
    client_ca: Annotated[
        Path | None, _pem("Accept registered client certificates from these authorities.")
    ] = None,
) -> None:
    """Serve the three APIs, and run jobs and the sealer."""
    from counterfoil.local import server
    from counterfoil.local.tls import Tls

    tls = Tls(tls_cert, tls_key, client_ca) if tls_cert and tls_key else None
    if tls is None and (tls_cert or tls_key or client_ca):
        raise typer.BadParameter("TLS takes both --tls-cert and --tls-key")
    say(f"Starting on {'https' if tls else 'http'}://{host}:{port} with the books in {data}")
    server.serve(data, host, port, workers or os.cpu_count() or 1, tls)
