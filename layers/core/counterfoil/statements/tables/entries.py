"""Turns a table's rows into entries, by conventions that only the whole table can show."""

from collections import Counter
from dataclasses import dataclass
from functools import partial

from counterfoil.domain.money import Money
from counterfoil.statements import amounts, building, dates
from counterfoil.statements.findings import Unclear, Warnings, at_line, quoted, refusal
from counterfoil.statements.model import DateOrder, Entry, Options
from counterfoil.statements.tables import words
from counterfoil.statements.tables.headers import MONEY, Role
from counterfoil.statements.tables.layout import Layout
from counterfoil.statements.tables.rows import Body, Row

_SHORTEST_ID = 6


@dataclass(frozen=True, slots=True)
class Conventions:
    mark: str | None
    orders: list[DateOrder]
    currency: str | None
    """For rows that name none: what the header or the lines above it say."""
    fallback: str | None
    """The caller's currency."""
    direction: int | None
    """The column that gives the sign of unsigned amounts."""
    debits_are_negative: bool
    fee_sign: int | None
    """1 if a fee that was charged is written as positive, -1 if as negative."""


def conventions(body: Body, layout: Layout, options: Options) -> Conventions:
    rows = [row for row, _ in body.entries]
    marks: dict[str, tuple[int, str]] = {}
    signs: dict[Role, Counter[bool]] = {role: Counter() for role in MONEY if layout.has(role)}
    for row in rows:
        with at_line(row.line):
            for role, seen in signs.items():
                if figure := row.figure(role):
                    if not figure.is_zero:
                        seen[figure.negative] += 1
                    if mark := figure.mark:
                        marks.setdefault(mark, (row.line, figure.digits))
    if len(marks) > 1 and not options.decimal:
        (first_line, first), (line, second) = marks.values()
        cause = (
            f"{quoted(second)} has another decimal mark than {quoted(first)} in line {first_line}"
        )
        raise refusal(line, cause)
    unsigned = not any(True in signs.get(role, ()) for role in (Role.AMOUNT, Role.NET, Role.GROSS))
    debits = signs.get(Role.DEBIT, Counter())
    return Conventions(
        mark=options.decimal or next(iter(marks), None) or _mark_of_balances(rows),
        orders=dates.possible_orders(
            ((row.line, s) for row, s in body.entries), options.date_order
        ),
        currency=layout.unit or body.currency,
        fallback=options.currency,
        direction=_direction(body, layout, unsigned=unsigned),
        debits_are_negative=layout.has(Role.CREDIT) and debits[True] > debits[False],
        fee_sign=_fee_sign(rows, layout, set(signs.get(Role.FEE, ()))),
    )


def entry(row: Row, stamp: dates.Stamp, rules: Conventions, warnings: Warnings) -> Entry:
    currency = currency_of(row, rules)
    read = _from_two_columns if row.layout.has(Role.DEBIT) else _from_one_column
    net, gross = read(row, currency, rules, warnings)
    booked = stamp.day(rules.orders)
    clock = dates.split_clock(row.text(Role.DATE))[1] or row.text(Role.TIME)
    zone = "UTC" if row.layout.name(Role.DATE).endswith("utc") else row.text(Role.ZONE)
    own = row.text(Role.ID)
    # A short number may just count the rows, and would then differ in the next export.
    lasting = None if own.isdigit() and len(own) < _SHORTEST_ID else building.reference(own)
    orders = row.texts(Role.ORDER)
    reference, others = building.references(lasting, *row.texts(Role.REFERENCE), *orders, own)
    described = building.description(*row.texts(Role.PAYEE), *row.texts(Role.DESCRIPTION))
    return Entry(
        booked=booked,
        amount=net,
        description=described or building.description(row.text(Role.TYPE)),
        reference=reference,
        other_references=others,
        entry_id=lasting,
        order_id=building.reference(*orders),
        at=dates.instant(booked, clock, zone) if clock else None,
        gross=gross,
        fee=None if gross is None else gross - net,
        category=words.category(row.text(Role.TYPE)),
        reference_is_count=lasting is None and reference == own,
    )


def _mark_of_balances(rows: list[Row]) -> str | None:
    for row in rows:
        try:
            figure = row.figure(Role.BALANCE)
        except ValueError:
            continue  # The check of the running balance warns of it.
        if figure and figure.mark:
            return figure.mark
    return None


def _direction(body: Body, layout: Layout, *, unsigned: bool) -> int | None:
    if layout.has(Role.DIRECTION):
        return layout.columns[Role.DIRECTION][0]
    if not unsigned or layout.has(Role.DEBIT) or Role.DIRECTION in layout.denied:
        return None
    named = [layout.columns[role][0] for role in (Role.IMPACT, Role.TYPE) if layout.has(role)]
    for place in (*named, *body.sides):
        sides = {words.side(str(row.cells.get(place, ""))) for row, _ in body.entries}
        if sides == {-1} and place not in named:
            row = body.entries[0][0]
            cause = f"{quoted(row.cells[place])} may mean that the amount is money out"
            remedy = f"to direction={place + 1} if so, or to direction= if not"
            raise refusal(row.line, Unclear(cause, "columns", remedy))
        if -1 in sides:
            return place
    return None


def _fee_sign(rows: list[Row], layout: Layout, negatives: set[bool]) -> int | None:
    stripe = layout.name(Role.ID) == "balance transaction id" or any(
        row.text(Role.ID).startswith("txn_") for row in rows[:1]
    )
    revolut = layout.name(Role.DATE) == "completed date"
    if stripe or revolut:
        return 1
    if layout.has(Role.GROSS) and (layout.has(Role.IMPACT) or negatives == {True}):
        return -1
    # Beside a plain amount, nothing says whether the fee has been taken off already.
    return 1 if layout.has(Role.GROSS) and negatives == {False} else None


def currency_of(row: Row, rules: Conventions) -> str:
    written = row.text(Role.CURRENCY)
    # "Valuta" heads the currency in Dutch and Nordic files, but a date in German and Italian ones.
    if written and not written[0].isdigit():
        return amounts.currency_code(written, rules.fallback)
    for role in MONEY:
        figure = row.figure(role)
        if figure and len(figure.currencies) == 1:
            return figure.currencies[0]
    return amounts.currency_code(rules.currency, rules.fallback)


def _money(row: Row, role: Role, currency: str, rules: Conventions) -> Money | None:
    figure = row.figure(role)
    return figure.money(rules.mark, currency) if figure else None


def _from_two_columns(
    row: Row, currency: str, rules: Conventions, warnings: Warnings
) -> tuple[Money, Money | None]:
    """Net and gross, where debits and credits stand apart."""
    money = partial(_money, row, currency=currency, rules=rules)
    debit = money(Role.DEBIT)
    if debit and row.layout.has(Role.CREDIT) and (debit.cents < 0) != rules.debits_are_negative:
        sentence = f"the debit of {debit} has another sign than most, and is read as money in"
        warnings.add(sentence, row.line)
    net = _credit_less_debit(money(Role.CREDIT), debit, rules)
    if net is None:
        raise ValueError("the row has neither a debit nor a credit")
    if row.text(Role.GROSS_CURRENCY).upper() != currency:
        return net, None
    return net, _credit_less_debit(money(Role.GROSS_CREDIT), money(Role.GROSS_DEBIT), rules)


def _from_one_column(
    row: Row, currency: str, rules: Conventions, warnings: Warnings
) -> tuple[Money, Money | None]:
    """Net and gross, where one column has the amounts of both sides."""
    money = partial(_money, row, currency=currency, rules=rules)
    main = next(role for role in (Role.NET, Role.AMOUNT, Role.GROSS) if row.layout.has(role))
    amount, fee = money(main), money(Role.FEE)
    if amount is None:
        raise ValueError("the row has no amount")
    flip = _must_flip(row, amount, rules)
    amount = -amount if flip else amount
    if main is Role.NET:
        gross = money(Role.GROSS)
        gross = -gross if flip and gross else gross
        if gross is not None and fee is not None and fee not in (gross - amount, amount - gross):
            warnings.add(f"the gross {gross} and fee {fee} do not make the net {amount}", row.line)
        return amount, gross
    if not fee:
        return amount, amount if main is Role.GROSS else None
    if rules.fee_sign is None:
        raise Unclear(
            f"there is no net amount, and nothing says how the fee of {fee} applies",
            "columns",
            "to amount=HEADER for a column that is net of the fee, or to gross=HEADER if all fees "
            "have one sign",
        )
    return amount - Money(rules.fee_sign * fee.cents, currency), amount


def _credit_less_debit(
    credit: Money | None, debit: Money | None, rules: Conventions
) -> Money | None:
    if debit is None:
        return credit
    out = debit if rules.debits_are_negative else -debit
    return out if credit is None else credit + out


def _must_flip(row: Row, amount: Money, rules: Conventions) -> bool:
    if rules.direction is None:
        return False
    word = str(row.cells.get(rules.direction, ""))
    side = words.side(word)
    if side is None:
        cause = f"the amount's sign depends on {quoted(word)}, which is neither debit nor credit"
        raise Unclear(cause, "columns", "to direction= to take the amounts as they stand")
    if side > 0 > amount.cents:
        raise ValueError(f"the amount is negative, but {quoted(word)} says that it is money in")
    return side < 0 < amount.cents
