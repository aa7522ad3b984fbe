"""From a table's rows to statements, checked against its own running balance."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace

from counterfoil.domain.money import Money
from counterfoil.statements import building
from counterfoil.statements.findings import Warnings, at_line, within
from counterfoil.statements.limits import MAX_STATEMENTS
from counterfoil.statements.model import Entry, Options, Statement
from counterfoil.statements.tables import entries, layout, rows, totals
from counterfoil.statements.tables.entries import Conventions
from counterfoil.statements.tables.headers import Role
from counterfoil.statements.tables.layout import Layout, Line
from counterfoil.statements.tables.rows import Body, Row


def read(
    lines: Iterable[Line], found: Layout, options: Options, warnings: Warnings
) -> list[Statement]:
    layout.check(found)
    body = rows.sort(lines, found, warnings)
    rules = entries.conventions(body, found, options)
    totals.set_aside(body, rules, warnings)
    groups: dict[tuple[str | None, str], list[tuple[Row, Entry]]] = {}
    for row, stamp in body.entries:
        with at_line(row.line):
            entry = entries.entry(row, stamp, rules, warnings)
        account = building.reference(row.text(Role.ACCOUNT))
        groups.setdefault((account, entry.amount.currency), []).append((row, entry))
        within(len(groups), MAX_STATEMENTS, "statements")
    if found.has(Role.GROSS) and not any(map(found.has, (Role.NET, Role.AMOUNT, Role.FEE))):
        warnings.add("there is no column of fees or net amounts, so the amounts are gross")
    statements = [
        Statement(
            currency,
            tuple(entry for _, entry in pairs),
            account,
            drift=_drift(pairs, rules, warnings),
        )
        for (account, currency), pairs in groups.items()
    ]
    return _with_balances(statements, body, rules, warnings)


def _with_balances(
    statements: list[Statement], body: Body, rules: Conventions, warnings: Warnings
) -> list[Statement]:
    for kind in ("opening", "closing"):
        stated = [(line, figure) for line, named, figure in body.balances if named == kind]
        values = set()
        for line, figure in stated if len(statements) == 1 else ():
            with at_line(line):
                values.add(figure.money(rules.mark, statements[0].currency))
        if len(values) != 1:
            for line, _ in stated:
                warnings.add(f"the {kind} balance fits no single statement, and is left out", line)
        elif kind == "opening":
            statements = [replace(statements[0], opening=values.pop())]
        else:
            statements = [replace(statements[0], closing=values.pop())]
    return statements


def _drift(pairs: list[tuple[Row, Entry]], rules: Conventions, warnings: Warnings) -> Money | None:
    """How far the running balance strays from the entries, which may be oldest or newest first."""
    currency = pairs[0][1].amount.currency
    steps: list[tuple[int, int, int | None]] = []
    for row, entry in pairs:
        try:
            figure = row.figure(Role.BALANCE)
            balance = figure.money(rules.mark, currency).cents if figure else None
        except ValueError as cause:
            warnings.add(f"the running balance is not checked here: {cause}", row.line)
            balance = None
        steps.append((row.line, entry.amount.cents, balance))
    newest_first = pairs[0][1].booked > pairs[-1][1].booked
    orders = (steps[::-1], steps) if newest_first else (steps, steps[::-1])
    breaks = min(map(_breaks, orders), key=len)
    if not breaks or _is_shuffled_chain(steps):
        return None
    for line, cents in breaks:
        gap = Money(cents, currency)
        warnings.add(f"the running balance does not add up, by a difference of {gap}", line)
    return Money(sum(cents for _, cents in breaks), currency) or None


def _breaks(steps: Sequence[tuple[int, int, int | None]]) -> list[tuple[int, int]]:
    breaks, expected = [], None
    for line, cents, balance in steps:
        if expected is not None:
            expected += cents
            if balance is not None and balance != expected:
                breaks.append((line, balance - expected))
        expected = expected if balance is None else balance
    return breaks


def _is_shuffled_chain(steps: Sequence[tuple[int, int, int | None]]) -> bool:
    """Whether every row but one starts where another ends, as after sorting in a spreadsheet."""
    ends = Counter(balance for _, _, balance in steps)
    starts = Counter(balance - cents for _, cents, balance in steps if balance is not None)
    return None not in ends and sum(max(0, n - ends[start]) for start, n in starts.items()) <= 1
