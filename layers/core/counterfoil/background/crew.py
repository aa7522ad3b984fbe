"""A few threads that run named tasks, never two of one name at once."""

import threading
from collections.abc import Callable, Hashable


class Crew:
    """Its threads are daemons, so a task that hangs on another system cannot prevent an exit."""

    def __init__(self, name: str, size: int | None) -> None:
        """Without a size, it has as many threads as tasks, so that none waits for another."""
        self._name = name
        self._grows = size is None
        self._changed = threading.Condition()
        self._queued: dict[Hashable, Callable[[], object]] = {}
        self._running: set[Hashable] = set()
        self._dismissed = False
        for number in range(size or 0):
            threading.Thread(target=self._work, name=f"{name}-{number}", daemon=True).start()

    def ask(self, name: Hashable, task: Callable[[], object], *, again: bool = False) -> None:
        """Queue a task, which must not raise. With `again`, also if one of that name is running."""
        with self._changed:
            if again or name not in self._running:
                if self._grows and name not in self._queued:
                    threading.Thread(target=self._work, name=self._name, daemon=True).start()
                self._queued.setdefault(name, task)
                self._changed.notify()

    @property
    def has_queue(self) -> bool:
        return bool(self._queued)

    def dismiss(self, seconds: float) -> None:
        """Drop the queue, and wait so long for the tasks under way."""
        with self._changed:
            self._dismissed = True
            self._changed.notify_all()
            self._changed.wait_for(lambda: not self._running, seconds)

    def _work(self) -> None:
        while taken := self._take():
            name, task = taken
            try:
                task()
            finally:
                with self._changed:
                    self._running.remove(name)
                    if self._dismissed:
                        self._changed.notify_all()

    def _take(self) -> tuple[Hashable, Callable[[], object]] | None:
        with self._changed:
            while not self._dismissed:
                for name in self._queued:
                    if name not in self._running:
                        self._running.add(name)
                        return name, self._queued.pop(name)
                if self._grows:
                    break
                self._changed.wait()
        return None
