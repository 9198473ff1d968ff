"""A run's figures over time, thinned to a few hundred bars that each keep their worst step."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import TypeVar

from expander_invariants.pruning.verdict import Run

T = TypeVar("T")

MOST_BARS = 400
"""About one for each pixel of a panel."""


@dataclass(frozen=True)
class Timeline:
    """The steps 1..`steps`, which all engines of an audit share, cut into bars of equal width."""

    steps: int

    @classmethod
    def of(cls, runs: Iterable[Run]) -> "Timeline":
        return cls(max([1, *(run.steps for run in runs)]))

    @property
    def width(self) -> int:
        return -(-self.steps // MOST_BARS)

    def edges(self, steps: int) -> list[float]:
        """Where the bars of a run of so many steps begin and end."""
        return [step + 0.5 for step in (*range(0, steps, self.width), steps)]

    def thinned(self, values: Sequence[T | None], worst: Callable[[list[T]], T]) -> list[T | None]:
        """One value a bar, or None where none of its steps has one."""
        shown = ([x for x in bar if x is not None] for bar in self._bars(values))
        return [worst(bar) if bar else None for bar in shown]

    def _bars(self, values: Sequence[T]) -> Iterator[Sequence[T]]:
        return (values[first : first + self.width] for first in range(0, len(values), self.width))


def recourse(run: Run) -> list[int | None]:
    values: list[int | None] = [len(moment.pruned) for moment in run.history]
    return _with_failed_step(values, run.worst_recourse, run)


def work(run: Run) -> list[int | None]:
    return _with_failed_step([moment.work for moment in run.history], run.worst_work, run)


def sparsest(run: Run) -> list[Fraction | None]:
    values, violation = [moment.sparsest for moment in run.history], run.violation
    if violation and violation.check == "expansion" and violation.inequality:
        values.append(Fraction(violation.inequality[0]))
    return values


def _with_failed_step(values: list[int | None], worst: int | None, run: Run) -> list[int | None]:
    """The history stops before a violation, but a worst figure that it lacks is that step's."""
    if run.violation and worst and worst not in values:
        return [*values, worst]
    return values
