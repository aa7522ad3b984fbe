"""`counterfoil keys`."""

from pathlib import Path
from typing import Annotated

import typer

from counterfoil.cli.options import (
    ACTOR,
    PLATFORM_TENANT,
    Data,
    Json,
    Stack,
    Tenant,
    checked,
    open_ledger,
)
from counterfoil.cli.output import print_json, print_table, say
from counterfoil.domain.roles import Role
from counterfoil.domain.values import parse_id

app = typer.Typer(
    name="keys", help="Make, list and revoke keys and client certificates.", no_args_is_help=True
)


@app.command()
def create(
    role: Annotated[Role, typer.Option(help="What the key may do.")],
    tenant: Tenant = None,
    name: Annotated[
        str | None,
        typer.Option(
            metavar="ACTOR",
            callback=checked(parse_id),
            help="Who acts with it, as the public audit log will show.",
        ),
    ] = None,
    certificate: Annotated[
        Path | None,
        typer.Option(
            metavar="PEM",
            exists=True,
            dir_okay=False,
            help="Register this client certificate in place of a secret, and print its id.",
        ),
    ] = None,
    data: Data = None,
    stack: Stack = None,
) -> None:
    """Make a key, and its tenant if need be. Prints the secret, which is shown only this once."""
    from counterfoil.service import keys
    from counterfoil.service.changes import Call

    if tenant is None and role is not Role.PLATFORM:
        raise typer.BadParameter("name the key's tenant with --tenant")
    call = Call(tenant or PLATFORM_TENANT, ACTOR)
    if certificate:
        pem = _first_certificate(certificate)
        key_id = keys.register(open_ledger(data, stack), call, pem, role, name)
        say(f"Registered {certificate} with the role {role} in tenant {call.tenant}.")
        typer.echo(key_id)
        return
    key_id, secret = keys.create(open_ledger(data, stack), call, role, name)
    say(f"Made {key_id} with the role {role} in tenant {call.tenant}.")
    typer.echo(secret)


def _first_certificate(file: Path) -> str:
    from cryptography import x509
    from cryptography.hazmat.primitives.serialization import Encoding

    try:
        return x509.load_pem_x509_certificate(file.read_bytes()).public_bytes(Encoding.PEM).decode()
    except ValueError:
        raise typer.BadParameter(f"{file} holds no certificate in PEM form") from None


@app.command("list")
def list_keys(
    tenant: Tenant = None, data: Data = None, stack: Stack = None, as_json: Json = False
) -> None:
    """List keys, without their secrets."""
    from counterfoil.service import keys

    columns = ("key_id", "tenant", "role", "name", "created_at", "revoked_at")
    found = keys.every(open_ledger(data, stack), tenant)
    rows = [[getattr(key, column) for column in columns] for key in found]
    if as_json:
        print_json({"keys": [dict(zip(columns, row, strict=True)) for row in rows]})
    else:
        print_table(columns, ([cell or "" for cell in row] for row in rows))


@app.command()
def revoke(
    key_id: Annotated[str, typer.Argument(metavar="ID", callback=checked(parse_id))],
    data: Data = None,
    stack: Stack = None,
) -> None:
    """Revoke a key. It stops working within a minute."""
    from counterfoil.service import keys

    keys.revoke(open_ledger(data, stack), ACTOR, key_id)
    say(f"Revoked {key_id}.")
