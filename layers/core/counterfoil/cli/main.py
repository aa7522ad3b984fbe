"""The entry point: gathers the commands, and turns a user's mistake into one line."""

import importlib
import pkgutil
import sys

import typer

from counterfoil.cli import commands
from counterfoil.domain.errors import LedgerError


def build() -> typer.Typer:
    app = typer.Typer(
        help="A double-entry ledger whose every change is signed and can be verified offline.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
    )
    for found in pkgutil.iter_modules(commands.__path__, f"{commands.__name__}."):
        app.add_typer(importlib.import_module(found.name).app)
    return app


def main() -> None:
    try:
        build()(prog_name="counterfoil")
    except LedgerError as error:
        _fail(error.message)
    except OSError as error:
        _fail(f"{error.filename}: {error.strerror}" if error.filename else str(error))


def _fail(message: str) -> None:
    typer.echo(f"counterfoil: {message}", err=True)
    sys.exit(1)
