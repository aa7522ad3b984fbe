"""What every reader does last: tidy an entry's texts, and gather entries into statements."""

from collections.abc import Iterable

from counterfoil.domain.money import Money
from counterfoil.domain.values import MAX_ID_LENGTH
from counterfoil.statements.findings import within
from counterfoil.statements.limits import MAX_DESCRIPTION_LENGTH, MAX_ENTRIES, MAX_STATEMENTS
from counterfoil.statements.model import Entry, Statement
from counterfoil.statements.text import clean

_NO_REFERENCE = {"", "-", "N/A", "NONE", "NONREF", "NOREF", "NOTPROVIDED", "NOT PROVIDED"}


def description(*parts: str | None) -> str:
    """The parts in order, less any that another already contains."""
    kept: list[str] = []
    for part in parts:
        text = clean(part) if part else ""
        if text and not any(f" {text} " in f" {earlier} " for earlier in kept):
            kept = [earlier for earlier in kept if f" {earlier} " not in f" {text} "] + [text]
        if sum(map(len, kept)) > MAX_DESCRIPTION_LENGTH:
            break
    whole = " ".join(kept)
    return (
        whole if len(whole) <= MAX_DESCRIPTION_LENGTH else whole[: MAX_DESCRIPTION_LENGTH - 1] + "…"
    )


def references(*found: str | None) -> tuple[str | None, tuple[str, ...]]:
    """The first real reference, and the others once each."""
    tidy = (clean(text)[:MAX_ID_LENGTH] for text in found if text)
    real = list(
        dict.fromkeys(text for text in tidy if text.upper().strip("0") not in _NO_REFERENCE)
    )
    return (real[0], tuple(real[1:])) if real else (None, ())


def reference(*found: str | None) -> str | None:
    return references(*found)[0]


class Shelf:
    """A file's statements so far, and the entries of the one being read."""

    def __init__(self) -> None:
        self.statements: list[Statement] = []
        self.pending: list[Entry] = []
        self._count = 0

    def add(self, entry: Entry) -> None:
        self._count += 1
        within(self._count, MAX_ENTRIES, "entries")
        self.pending.append(entry)

    def close(
        self,
        currency: str,
        account: str | None,
        opening: Money | None = None,
        closing: Money | None = None,
    ) -> None:
        """End a statement. Entries in other currencies become statements of their own."""
        for balance in (opening, closing):
            if balance is not None and balance.currency != currency:
                raise ValueError(f"the statement is in {currency}, but has a balance of {balance}")
        account = reference(account)
        groups = _by_currency(self.pending)
        self.statements.append(
            Statement(currency, tuple(groups.pop(currency, ())), account, opening, closing)
        )
        self.statements += [Statement(code, tuple(rest), account) for code, rest in groups.items()]
        self.pending = []
        within(len(self.statements), MAX_STATEMENTS, "statements")


def _by_currency(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    groups: dict[str, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(entry.amount.currency, []).append(entry)
    return groups
