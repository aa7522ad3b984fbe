"""`counterfoil signers`."""

from dataclasses import asdict
from typing import Annotated

import typer

from counterfoil.audit.signers import Algorithm
from counterfoil.cli.options import ACTOR, Data, Stack, open_ledger
from counterfoil.cli.output import print_json, say

app = typer.Typer(name="signers", help="List and rotate signing keys.", no_args_is_help=True)


@app.command("list")
def list_signers(data: Data = None, stack: Stack = None) -> None:
    """Print the public registry, as GET /audit/signers gives it."""
    registry = open_ledger(data, stack).signing.registry()
    print_json({"ok": True, "signers": [asdict(key) for key in registry]})


@app.command()
def rotate(
    algorithm: Annotated[
        Algorithm,
        typer.Option(help="rsa-sha256 signs events, proofs and manifests; ed25519 checkpoints."),
    ] = Algorithm.RSA,
    data: Data = None,
    stack: Stack = None,
) -> None:
    """Start signing with a new key, and print its public half. Old signatures still verify."""
    from counterfoil.service import rotation

    key = rotation.rotate(open_ledger(data, stack), ACTOR, algorithm)
    say(f"Rotated to {key.signer_kid}. Running servers follow within a minute.")
    print_json(asdict(key))
