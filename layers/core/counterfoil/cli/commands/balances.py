"""`counterfoil balances` and `counterfoil trial-balance`."""

from collections.abc import Iterable, Sequence
from dataclasses import asdict
from functools import partial
from typing import TYPE_CHECKING, Annotated

import typer

from counterfoil.cli.options import Data, Json, Stack, Tenant, checked, one_tenant, open_ledger
from counterfoil.cli.output import print_json, print_table
from counterfoil.domain import instants
from counterfoil.domain.accounts import Account, Balance
from counterfoil.domain.instants import LATEST, Instant
from counterfoil.domain.money import Money
from counterfoil.domain.values import JsonObject

if TYPE_CHECKING:
    from counterfoil.service.ledger import Ledger
    from counterfoil.service.reports import Snapshot

app = typer.Typer()

AsOf = Annotated[
    str | None,
    typer.Option(
        metavar="TIME",
        callback=checked(partial(instants.parse, closing=True)),
        help="Count the journals dated up to this time, or to the end of this day in UTC.",
    ),
]


@app.command()
def balances(
    prefix: Annotated[str, typer.Option(help="Only accounts whose id starts so.")] = "",
    as_of: AsOf = None,
    tenant: Tenant = None,
    data: Data = None,
    stack: Stack = None,
    as_json: Json = False,
) -> None:
    """Show each account's balance, and what is held."""
    from counterfoil.service import accounts
    from counterfoil.service.records import Span

    ledger = open_ledger(data, stack)
    tenant = one_tenant(ledger, tenant)
    found = list(accounts.listed(ledger.read(tenant), Span.between(prefix, prefix)))
    if as_of:
        found = list(_snapshot(ledger, tenant, as_of).of(a.account_id for a in found))

    if as_json:
        print_json({"accounts": [_json(account) for account in found]})
        return
    amounts = ("debits", "credits", "balance", "held debits", "held credits")
    rows = (
        row for account in found for row in _rows(account.account_id, account.balances, amounts)
    )
    print_table(("account", "currency", *amounts), rows, right=amounts)


@app.command()
def trial_balance(
    as_of: AsOf = None,
    tenant: Tenant = None,
    data: Data = None,
    stack: Stack = None,
    as_json: Json = False,
) -> None:
    """Show every account's debits and credits at one checkpoint, and their totals."""
    ledger = open_ledger(data, stack)
    snapshot = _snapshot(ledger, one_tenant(ledger, tenant), as_of)
    found, totals = list(snapshot.accounts()), snapshot.totals()

    if as_json:
        fields = ("currency", "debits_cents", "credits_cents")
        print_json(
            {
                "as_of": as_of,
                "checkpoint": snapshot.cut.checkpoint.to_json(),
                "totals": [{name: getattr(total, name) for name in fields} for total in totals],
                "accounts": [_json(account) for account in found],
            }
        )
        return
    amounts = ("debits", "credits", "balance")
    rows = [
        row for account in found for row in _rows(account.account_id, account.balances, amounts)
    ]
    rows += _rows("Total", totals, amounts)
    print_table(("account", "currency", *amounts), rows, right=amounts)


def _snapshot(ledger: "Ledger", tenant: str, as_of: str | None) -> "Snapshot":
    from counterfoil.service import sealing, totals
    from counterfoil.service.reports import Snapshot

    # Unlike a request, a command can wait for as long as the totals take.
    cut = sealing.seal(ledger, tenant)
    while not totals.follow(ledger, tenant, cut.size):
        continue
    return Snapshot(ledger.read(tenant), cut, Instant(as_of or LATEST))


def _rows(label: str, figures: Iterable[Balance], amounts: Sequence[str]) -> list[list[str]]:
    def shown(balance: Balance, heading: str) -> str:
        cents = getattr(balance, f"{heading.replace(' ', '_')}_cents")
        return f"{Money(cents, balance.currency).major:,f}"

    rows = [[label, b.currency, *(shown(b, heading) for heading in amounts)] for b in figures]
    return rows or [[label, *[""] * (1 + len(amounts))]]


def _json(account: Account) -> JsonObject:
    figures = [asdict(b) | {"balance_cents": b.balance_cents} for b in account.balances]
    return {"account_id": account.account_id, "guard": account.guard, "balances": figures}
