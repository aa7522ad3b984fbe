"""`counterfoil statement`, and the options that every command which takes such a file has."""

from pathlib import Path
from typing import Annotated

import typer

from counterfoil.cli.options import Json
from counterfoil.cli.output import plain, print_json, print_table, say
from counterfoil.domain.errors import Invalid
from counterfoil.domain.money import Money
from counterfoil.domain.values import JsonObject
from counterfoil.statements.limits import ON_DISK
from counterfoil.statements.model import Format, Reading, Statement

CurrencyOption = Annotated[
    str | None, typer.Option(metavar="CODE", help="The currency, if the file does not say.")
]
DateOrderOption = Annotated[
    str | None, typer.Option(metavar="dmy|mdy|ymd", help="How to read a date like 03/04/2025.")
]
DecimalOption = Annotated[
    str | None, typer.Option(metavar="point|comma", help="How to read an amount like 1.234.")
]
EncodingOption = Annotated[
    str | None, typer.Option(metavar="NAME", help="The character set, such as cp1250.")
]
ColumnsOption = Annotated[
    str | None,
    typer.Option(
        metavar="ROLE=HEADER,...",
        help="A table's columns by header or number, as in date=Posted,amount=4.",
    ),
]

app = typer.Typer()


@app.command()
def statement(
    file: Annotated[Path, typer.Argument(help="MT940, camt.053, BAI2, OFX, CSV or xlsx.")],
    as_json: Json = False,
    currency: CurrencyOption = None,
    date_order: DateOrderOption = None,
    decimal: DecimalOption = None,
    encoding: EncodingOption = None,
    columns: ColumnsOption = None,
) -> None:
    """Read a bank's or provider's statement file, and print what was understood."""
    _, reading = read_file(
        file,
        currency=currency,
        date_order=date_order,
        decimal=decimal,
        encoding=encoding,
        columns=columns,
    )

    if as_json:
        print_json({"statements": [_as_json(found) for found in reading.statements]})
    else:
        for number, found in enumerate(reading.statements, 1):
            _print(number, found, reading.format)
    for warning in reading.warnings:
        say(f"warning: {warning}")


def read_file(file: Path, **given: str | None) -> tuple[bytes, Reading]:
    """A file's bytes, and what they say when read with the options given."""
    from counterfoil.statements import options, reader

    try:
        chosen = options.parse(**given)
    except Invalid as error:
        raise typer.BadParameter(error.message) from None
    with file.open("rb") as stream:
        content = stream.read(ON_DISK.file_bytes + 1)
    return content, reader.read(content, chosen, ON_DISK)


def _as_json(found: Statement) -> JsonObject:
    return {
        "currency": found.currency,
        "opening_cents": None if found.opening is None else found.opening.cents,
        "closing_cents": None if found.closing is None else found.closing.cents,
        "entries": [
            {
                "date": entry.booked.isoformat(),
                "amount_cents": entry.amount.cents,
                "currency": entry.amount.currency,
                "reference": entry.reference,
                "description": entry.description,
            }
            for entry in found.entries
        ],
    }


def _print(number: int, found: Statement, format: Format) -> None:
    if number > 1:
        typer.echo()
    account = f", account {found.account}" if found.account else ""
    typer.echo(plain(f"Statement {number} ({format}): {found.currency}{account}"))
    rows = [
        (str(entry.booked), _figure(entry.amount), entry.reference or "", entry.description)
        for entry in found.entries
    ]
    count = f"{len(rows):,} {'entry' if len(rows) == 1 else 'entries'}"
    rows.append(("Net", _figure(found.net), "", count))
    if found.opening is not None:
        rows.insert(0, ("Opening", _figure(found.opening), "", ""))
    if found.closing is not None:
        rows.append(("Closing", _figure(found.closing), "", ""))
    print_table(("Date", "Amount", "Reference", "Description"), rows, right=["Amount"])


def _figure(amount: Money) -> str:
    return f"{amount.major:,f}"
