"""Rows that only add up the others."""

from decimal import Decimal

from counterfoil.statements.findings import Warnings, at_line
from counterfoil.statements.tables import entries, words
from counterfoil.statements.tables.entries import Conventions
from counterfoil.statements.tables.headers import Role
from counterfoil.statements.tables.rows import Body, Row

_ROLES = (Role.NET, Role.AMOUNT, Role.GROSS, Role.CREDIT, Role.DEBIT)


def set_aside(body: Body, rules: Conventions, warnings: Warnings) -> None:
    """Passes over a totals row in silence only if it has no date and is the sum of the rows."""
    rows = [row for row, _ in body.entries]
    # Total is also an oil company, so with a date the label alone does not decide.
    labelled = len(rows) > 2 and any(words.is_total(str(c)) for c in rows[-1].cells.values())
    if labelled and not _wrong(rows[-1:], rows[:-1], rules):
        warnings.add("the row is the total of those above it, and is left out", rows.pop().line)
        body.entries.pop()
    for total in _wrong(body.totals, rows, rules):
        warnings.add(
            "the row has no date and looks like a total, but is not the sum of all the rows; "
            "it is left out",
            total.line,
        )


def _wrong(totals: list[Row], rows: list[Row], rules: Conventions) -> list[Row]:
    if not totals or not rows:
        return totals
    with at_line(rows[0].line):
        currency = entries.currency_of(rows[0], rules)

    def values(row: Row) -> dict[Role, Decimal]:
        found = ((role, _value(row, role, rules.mark, currency)) for role in _ROLES)
        return {role: value for role, value in found if value is not None}

    sums = dict.fromkeys(_ROLES, Decimal())
    for row in rows:
        for role, value in values(row).items():
            sums[role] += value
    return [row for row in totals if not (stated := values(row)) or stated.items() - sums.items()]


def _value(row: Row, role: Role, mark: str | None, currency: str) -> Decimal | None:
    try:
        figure = row.figure(role)
        return figure.value(mark, currency) if figure else None
    except ValueError:
        return None
