"""The options that commands share, and the back end that they name."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from counterfoil.domain.values import parse_tenant_id

if TYPE_CHECKING:
    from counterfoil.service.ledger import Ledger

ACTOR = "cli:counterfoil"
"""Whoever runs a command holds the data folder or the AWS account, and has no key to name them."""

PLATFORM_TENANT = "platform"
"""Whose log records a platform key that is made without `--tenant`."""


def checked(parse: Callable[[str], str]) -> Callable[[str | None], str | None]:
    """An option's callback that reports `parse`'s `ValueError` as wrong usage."""

    def callback(text: str | None) -> str | None:
        try:
            return None if text is None else parse(text)
        except ValueError as error:
            raise typer.BadParameter(str(error)) from None

    return callback


Data = Annotated[
    Path | None,
    typer.Option(metavar="DIR", file_okay=False, help="The local data folder; created if missing."),
]
Stack = Annotated[
    str | None,
    typer.Option(metavar="NAME", help="A deployed stack, reached with your AWS credentials."),
]
Tenant = Annotated[str | None, typer.Option(callback=checked(parse_tenant_id), help="A tenant id.")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def open_ledger(data: Path | None, stack: str | None) -> "Ledger":
    # Imported here so that a command loads only the back end that it uses, if any.
    from counterfoil.service.ledger import Ledger

    if data and not stack:
        from counterfoil.local.backend import from_folder

        return Ledger(from_folder(data))
    if stack and not data:
        from counterfoil.aws.backend import from_stack

        return Ledger(from_stack(stack))
    raise typer.BadParameter("give either --data DIR or --stack NAME")


def one_tenant(ledger: "Ledger", tenant: str | None) -> str:
    """The tenant that was named, which must exist, or else the only one that keeps books."""
    from counterfoil.service import tenants

    if tenant:
        return tenants.get(ledger.read(tenant)).tenant_id
    ids = [t.tenant_id for t in tenants.every(ledger) if t.tenant_id != PLATFORM_TENANT]
    if len(ids) != 1:
        there = f"there are {', '.join(ids[:5])}" if ids else "there is none yet"
        raise typer.BadParameter(f"name a tenant with --tenant; {there}")
    return ids[0]
