"""A search that also climbs towards the bounds of the user's invariants.

For each invariant it keeps the closest case of each family, so that one local maximum does not end
the climb. Between the cases that are drawn it changes one of those a little, and keeps the change
unless it is further from the bound. Effort is counted in steps, so a small case gets many more
tries than a large one. With no invariant this is just an `Explorer`.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from random import Random

from expander_invariants.framework.check import Checks
from expander_invariants.pruning.cases.case import Case
from expander_invariants.pruning.cases.hostile_families import MOST_VERTICES
from expander_invariants.pruning.harness import Build
from expander_invariants.pruning.search.effort import Effort
from expander_invariants.pruning.search.explorer import Explorer
from expander_invariants.pruning.search.mutations import mutated
from expander_invariants.pruning.verdict import Run

CLIMBED = "climbed"
LATER_STEPS = 4
"""Kept after the closest step, since a change may put that step off."""
START_COST = 8
"""In steps: what it takes to prove phi and to start an engine."""
EFFORT = 2
"""The steps of climbing for each step of a case that was drawn."""
GREED = 4
"""A family's share of those goes with this power of its ratio."""
LONG = 100
EDGES_PER_STEP = 1000
"""Handing so many edges to an engine costs about as much as a step."""


@dataclass
class _Best:
    ratio: Fraction
    case: Case
    spent: float = 0
    """The steps that went into changing it, over its share."""


class Climber(Explorer):
    def __init__(self, build: Build, effort: Effort, extra: Checks) -> None:
        super().__init__(build, effort, extra)
        self._random, self._credit = Random(f"climb {effort.seed}"), 0
        self._best: defaultdict[str, dict[str, _Best]] = defaultdict(dict)
        """By invariant and family."""
        self._parent: Case | None = None

    def between(self, drawn: int) -> Iterator[Case]:
        yield from super().between(drawn)
        while self._credit > 0 and self._best:
            families = self._random.choice(list(self._best.values())).values()
            best, top = min(families, key=lambda x: x.spent), max(x.ratio for x in families)
            parent, before = best.case, self._credit
            self._credit -= START_COST
            if case := mutated(parent, self._random, self._most_vertices(parent)):
                self._parent = parent
                yield replace(case, family=CLIMBED)
                self._parent = None
            best.spent += (before - self._credit) / self._share(best, top)

    def count(self, case: Case, run: Run) -> bool:
        if self._best:
            steps = run.steps + case.edge_count // EDGES_PER_STEP
            self._credit += -steps if self._parent else EFFORT * (steps + START_COST)
        if not super().count(case, run):
            return False
        family = (self._parent or case).family
        for name, tally in () if case.proposals else run.checks.items():
            if (found := tally.closest) and found.ratio:
                kept = replace(
                    case.until(found.step + LATER_STEPS + found.step // 8), family=family
                )
                families = self._best[name]
                least = min((x.spent for x in families.values()), default=0)
                best = families.setdefault(family, _Best(found.ratio, kept, least))
                if found.ratio >= best.ratio:
                    best.ratio, best.case = found.ratio, kept
        return True

    def _share(self, best: _Best, top: Fraction) -> float:
        """A small case always gets a fair share, as it has the furthest to climb.

        A long one gets less, as the few tries that its share pays for would gain little.
        """
        length = max(1, len(best.case.deletions) / LONG)
        is_small = best.case.size <= self._effort.exact_size
        return max(float(best.ratio / top) ** GREED, 0.5 if is_small else 0.02) / length

    def _most_vertices(self, parent: Case) -> int:
        """A small case stays small, so that its phi stays exact."""
        small = self._effort.exact_size
        return small if parent.size <= small else max(parent.size, MOST_VERTICES)
