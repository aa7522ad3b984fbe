"""How a reader tells what is wrong with a file: by refusing it, or with a warning."""

from collections.abc import Iterator
from contextlib import contextmanager

from counterfoil.domain.errors import Invalid, TooLarge
from counterfoil.statements.limits import MAX_WARNINGS

_QUOTED_LENGTH = 60


class Unclear(ValueError):
    """Something that the file does not say, and an option can."""

    def __init__(self, cause: str, option: str, remedy: str) -> None:
        super().__init__(f"{cause}; set {option_name(option)} {remedy}")
        self.option = option


class Warnings:
    """Collects up to `MAX_WARNINGS` sentences, and counts the rest."""

    def __init__(self) -> None:
        self._kept: list[str] = []
        self._more = 0

    def add(self, sentence: str, line: int | None = None) -> None:
        if len(self._kept) < MAX_WARNINGS:
            self._kept.append(f"line {line}: {sentence}" if line else sentence)
        else:
            self._more += 1

    def all(self) -> list[str]:
        return [*self._kept, f"and {self._more} more warnings"] if self._more else self._kept


def option_name(option: str) -> str:
    """Both spellings, since a reader does not know whether a route or the command called it."""
    return f"the option {option} (--{option.replace('_', '-')})"


def quoted(text: object) -> str:
    shown = str(text)
    return repr(shown if len(shown) <= _QUOTED_LENGTH else shown[:_QUOTED_LENGTH] + "…")


def refusal(line: int, cause: str | ValueError) -> Invalid:
    if isinstance(cause, Unclear):
        return Invalid(f"line {line}: {cause}", line=line, option=cause.option)
    return Invalid(f"line {line}: {cause}", line=line)


@contextmanager
def at_line(line: int) -> Iterator[None]:
    """Turns the `ValueError` of a value that cannot be read into a refusal that says where."""
    try:
        yield
    except ValueError as cause:
        raise refusal(line, cause) from None


def within(count: int, limit: int, things: str) -> None:
    if count > limit:
        raise TooLarge(
            f"the file has more than {limit:,} {things}; export a shorter period", limit=limit
        )
