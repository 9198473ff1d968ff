"""The figures by which one engine is better or worse than another."""

from collections.abc import Callable
from fractions import Fraction

from expander_invariants.pruning.verdict import Run

Figure = int | float | Fraction

MEASURES: dict[str, Callable[[Run], Figure | None]] = {
    "recourse": lambda run: run.worst_recourse,
    "work": lambda run: run.worst_work,
    "volume": lambda run: run.pruned_volume,
    "expansion": lambda run: run.least_certified,
}
"""Each gives None for an engine that does not show it."""


def is_worse(measure: str, ours: Figure, theirs: Figure, factor: Figure = 1) -> bool:
    """Whether it is worse by more than the factor. Expansion alone is the better the higher."""
    return theirs > factor * ours if measure == "expansion" else ours > factor * theirs
