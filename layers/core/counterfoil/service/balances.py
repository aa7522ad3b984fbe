"""Between accounts and their balance rows.

An ordinary account has a row per lane, so writers on different lanes never touch the same item.
A guarded account has only its home row, which also counts what is available, because a store's
condition can compare but cannot add.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from counterfoil.domain.accounts import Account, Balance, Guard
from counterfoil.domain.funds import Funds
from counterfoil.service.books import Books
from counterfoil.service.records import HOME, BalanceRow, Increment

MAX_CACHED_GUARDS = 50_000

_AVAILABLE = ".available"


class Guards:
    """The guards of accounts known to exist. A guard never changes, so none goes stale."""

    def __init__(self) -> None:
        self._known: dict[tuple[str, str], Guard] = {}

    def of(self, books: Books, account_ids: Iterable[str]) -> dict[str, Guard]:
        """The guards of those of the accounts that exist."""
        guards, unknown = {}, []
        for account_id in account_ids:
            if guard := self._known.get((books.tenant, account_id)):
                guards[account_id] = guard
            else:
                unknown.append(account_id)
        if unknown:
            found = {id_: Guard(row.guard or "") for id_, row in books.home_rows(unknown).items()}
            self.learn(books.tenant, found)
            guards |= found
        return guards

    def learn(self, tenant: str, guards: Mapping[str, Guard]) -> None:
        if len(self._known) + len(guards) > MAX_CACHED_GUARDS:
            self._known = {}
        self._known.update({(tenant, id_): guard for id_, guard in guards.items()})


def funds(books: Books, guards: Mapping[str, Guard]) -> Funds:
    guarded = {id_: guard for id_, guard in guards.items() if guard is not Guard.NONE}
    available = {
        (account_id, name.removesuffix(_AVAILABLE)): cents
        for account_id, row in books.home_rows(list(guarded)).items()
        for name, cents in row.counters.items()
        if name.endswith(_AVAILABLE)
    }
    return Funds(guarded, available)


def increments(
    moved: Mapping[str, Mapping[str, int]],
    lane: int,
    existing: Mapping[str, Guard],
    opening: Mapping[str, Guard],
    checked: Funds,
) -> list[Increment]:
    result = []
    for account_id, counters in moved.items():
        guard = existing.get(account_id)
        if guard is Guard.NONE:
            result.append(Increment(BalanceRow(account_id, lane, counters)))
        elif guard is None:
            result.append(Increment(home_row(account_id, opening[account_id], counters)))
        else:
            floors = {
                currency + _AVAILABLE: cents
                for (owner, currency), cents in checked.needed.items()
                if owner == account_id
            }
            row = BalanceRow(account_id, HOME, _with_available(guard, counters))
            result.append(Increment(row, floors))
    return result


def home_row(account_id: str, guard: Guard, moved: Mapping[str, int]) -> BalanceRow:
    """The single row of an account to which exactly `moved` has happened."""
    return BalanceRow(account_id, HOME, _with_available(guard, moved), guard.value)


def account(rows: Sequence[BalanceRow]) -> Account:
    """The account that its rows add up to. The home row comes first."""
    total: Counter[str] = Counter()
    for row in rows:
        total.update(row.counters)
    balances = tuple(
        Balance(
            currency,
            total[f"{currency}.debits"],
            total[f"{currency}.credits"],
            total[f"{currency}.held_debits"],
            total[f"{currency}.held_credits"],
        )
        for currency in sorted({name.partition(".")[0] for name in total})
    )
    return Account(rows[0].account_id, Guard(rows[0].guard or Guard.NONE), balances)


def _with_available(guard: Guard, counters: Mapping[str, int]) -> dict[str, int]:
    result = dict(counters)
    if spending := guard.spending_side:
        receiving = "credit" if spending == "debit" else "debit"
        signs = {f"{receiving}s": 1, f"{spending}s": -1, f"held_{spending}s": -1}
        for name, cents in counters.items():
            currency, _, counter = name.partition(".")
            available = currency + _AVAILABLE
            result[available] = result.get(available, 0) + signs.get(counter, 0) * cents
    return result
