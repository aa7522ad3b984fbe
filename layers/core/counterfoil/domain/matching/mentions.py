"""The ledger's references as a payer or a bank writes them: respelt, or among other words."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property

from counterfoil.domain.matching.items import Item
from counterfoil.domain.matching.links import Link, every_name

SHORTEST = 4
"""A shorter reference, or one without a digit, turns up in a bank's text by chance."""
MOST_WORDS = 8

# A date, an amount or a number such as 2025/001 is one word, and no part of it counts alone.
_WORD = re.compile(r"[^\W_]+(?:(?<=\d)[-./:]\d[^\W_]*)*")
_NOT_LETTER_OR_DIGIT = re.compile(r"[\W_]+")
_DIGIT = re.compile(r"\d")


class Mentions:
    """Two links that disregard spaces and punctuation. Each text is searched at most once."""

    def __init__(self, ledger: Sequence[Item]) -> None:
        self._ledger = ledger
        self._found: dict[Item, tuple[str, ...]] = {}
        self.possible = Link(every_name, self._possible, _squeezed)
        self.certain = Link(every_name, self._certain, _squeezed)

    def _possible(self, record: Item) -> tuple[str, ...]:
        if record not in self._found:
            whole = [name for name in every_name(record) if _squeezed(name) in self._known]
            texts = [name for name in every_name(record) if name not in whole]
            parts = (part for text in (*texts, record.description) for part in self._within(text))
            self._found[record] = (*whole, *parts)
        return self._found[record]

    def _certain(self, record: Item) -> list[str]:
        """A bare number among other words may be anything, such as a year or a postal code."""
        own = every_name(record)
        return [n for n in self._possible(record) if n in own or not _squeezed(n).isdigit()]

    @cached_property
    def _known(self) -> set[str]:
        return {_squeezed(name) for item in self._ledger for name in every_name(item)}

    def _within(self, text: str) -> Iterator[str]:
        """Runs of words that spell a reference. Where two begin at one word, the longer counts."""
        if not _DIGIT.search(text):
            return
        words = list(_WORD.finditer(text))
        spellings = [_squeezed(word[0]) for word in words]
        first = 0
        while first < len(words):
            run, last = "", None
            for index, spelling in enumerate(spellings[first : first + MOST_WORDS], first):
                run += spelling
                if run in self._known and _DIGIT.search(run):
                    last = index
            if last is not None:
                written = text[words[first].start() : words[last].end()]
                if len(written) >= SHORTEST:
                    yield written
                    first = last
            first += 1


def _squeezed(reference: str) -> str:
    bare = reference if reference.isalnum() else _NOT_LETTER_OR_DIGIT.sub("", reference)
    return (bare or reference).casefold()
