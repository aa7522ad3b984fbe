"""Tags: the caller's own keys and values, their edits, and the patterns that find them."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import lru_cache
from typing import TypeAlias

from counterfoil.domain.errors import Invalid

MAX_TAGS = 50
MAX_KEY_LENGTH = 50
MAX_VALUE_LENGTH = 200

_TOKEN = re.compile(r"\\[*?\\]|.", re.DOTALL)
_WILDCARDS = ("*", "?")


@dataclass(frozen=True, slots=True)
class Tag:
    key: str
    value: str


Tags: TypeAlias = tuple[Tag, ...]


@dataclass(frozen=True, slots=True)
class TagEdits:
    create: Tags = ()
    update: Tags = ()
    set: Tags = ()
    delete: tuple[str, ...] = ()

    def applied_to(self, tags: Tags, field: str = "tags") -> Tags:
        """The tags afterwards. Deleting a key that is not there does no harm."""
        values = {tag.key: tag.value for tag in tags}
        for tag in self.create:
            if tag.key in values:
                raise Invalid(f"{field}.create names {tag.key}, which exists; use update or set")
        for tag in self.update:
            if tag.key not in values:
                raise Invalid(f"{field}.update names {tag.key}, which is new; use create or set")

        values |= {tag.key: tag.value for tag in (*self.create, *self.update, *self.set)}
        after = tuple(Tag(key, value) for key, value in values.items() if key not in self.delete)
        if len(after) > MAX_TAGS:
            raise Invalid(f"{field} would hold {len(after)} tags, and the limit is {MAX_TAGS}")
        return after


@dataclass(frozen=True, slots=True)
class TagPattern:
    """In `value`, `*` is any run and `?` one character, unless a backslash comes before it."""

    key: str
    value: str

    @property
    def exact(self) -> Tag | None:
        """The only tag that matches, if there is no wildcard."""
        tokens = _TOKEN.findall(self.value)
        if any(token in _WILDCARDS for token in tokens):
            return None
        return Tag(self.key, "".join(token[-1] for token in tokens))

    def found_in(self, tags: Tags) -> bool:
        glob = _glob(self.value)
        return any(tag.key == self.key and fnmatchcase(tag.value, glob) for tag in tags)


def repeated(names: Iterable[str]) -> str | None:
    """The first name that appears twice."""
    return next((name for name, count in Counter(names).items() if count > 1), None)


@lru_cache(maxsize=1024)
def _glob(pattern: str) -> str:
    # fnmatch never backtracks exponentially, but its only escape is a character class.
    return "".join(
        f"[{token[-1]}]" if token in ("\\*", "\\?", "[") else token[-1]
        for token in _TOKEN.findall(pattern)
    )
