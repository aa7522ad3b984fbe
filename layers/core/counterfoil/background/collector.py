"""The pace of Python's garbage collector, in a process that serves requests or runs jobs."""

import gc

OBJECTS_PER_COLLECTION = 50_000


def slow_down() -> None:
    """A batch or a reconciliation makes many objects and few cycles, so a search finds little."""
    gc.set_threshold(OBJECTS_PER_COLLECTION)
