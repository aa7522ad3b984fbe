"""What a verification found: every problem with its place, and what was checked."""

from collections.abc import Callable
from dataclasses import dataclass

from counterfoil.domain.errors import Invalid

MAX_KEPT_PROBLEMS = 1000
"""A report holds so many. The rest are counted, and an observer sees them all."""

MALFORMED = (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError)
"""What reading JSON of the wrong shape can raise. A verifier reports these, and carries on."""


class Unverifiable(Invalid):
    """The input is not something that can be verified, so there is no report."""

    code = "UNVERIFIABLE"


@dataclass(frozen=True, slots=True)
class Problem:
    place: str
    """Such as `lane 0 seq 17`, `account asset:cash` or `manifest`."""
    what: str

    def __str__(self) -> str:
        return f"{self.place}: {self.what}"


@dataclass(frozen=True, slots=True)
class Report:
    subject: str
    problems: tuple[Problem, ...]
    problem_count: int
    checked: tuple[str, ...]
    """What was checked, in plain words."""
    notes: tuple[str, ...]
    """What could not be checked, and so is not vouched for."""

    @property
    def ok(self) -> bool:
        return self.problem_count == 0


@dataclass(frozen=True)
class Observer:
    """Follows a long run."""

    problem: Callable[[Problem], None] = lambda problem: None
    progress: Callable[[str, int, int | None], None] = lambda activity, done, total: None
    """Takes what is being done, how many items are done, and how many there are if known."""


UNOBSERVED = Observer()


class Findings:
    """A report in the making."""

    def __init__(self, observer: Observer = UNOBSERVED) -> None:
        self.progress = observer.progress
        self.count = 0
        self._observer = observer
        self._problems: list[Problem] = []
        self._checked: list[str] = []
        self._notes: list[str] = []

    def problem(self, place: object, what: str) -> None:
        problem = Problem(str(place), what)
        self.count += 1
        if len(self._problems) < MAX_KEPT_PROBLEMS:
            self._problems.append(problem)
        self._observer.problem(problem)

    def checked(self, what: str) -> None:
        self._checked.append(what)

    def note(self, what: str) -> None:
        self._notes.append(what)

    def within(self, scope: str) -> "Findings":
        """Findings whose problems also land here, with `scope` before their place."""
        return Findings(
            Observer(lambda p: self.problem(f"{scope}, {p.place}", p.what), self.progress)
        )

    def report(self, subject: str) -> Report:
        problems, checked, notes = self._problems, self._checked, self._notes
        return Report(subject, tuple(problems), self.count, tuple(checked), tuple(notes))


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
