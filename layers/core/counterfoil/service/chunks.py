"""Taking a stream a bounded list at a time."""

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TypeVar

T = TypeVar("T")


def chunks(items: Iterable[T], size: int) -> Iterator[list[T]]:
    """Lists of `size` items, and then one of the rest. `itertools.batched` needs Python 3.12."""
    rest = iter(items)
    while chunk := list(islice(rest, size)):
        yield chunk
