"""A search that also climbs towards the bounds of the user's invariants.

For each invariant it keeps the closest case of each family, so that one local maximum does not end
the climb. Between the cases that are drawn it changes one of those a little, and keeps the change
unless it is further from the bound. Both kinds of case get about the same number of steps.
With no invariant it is just an `Explorer`.
"""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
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
START_COST = 20
"""In steps: what it takes to prove phi and to start an engine."""
MOST_STEPS = 600


class Climber(Explorer):
    def __init__(self, build: Build, effort: Effort, extra: Checks) -> None:
        super().__init__(build, effort, extra)
        self._random, self._credit = Random(f"climb {effort.seed}"), 0
        self._best: defaultdict[str, dict[str, tuple[Fraction, Case]]] = defaultdict(dict)
        self._parent: Case | None = None

    def between(self, drawn: int) -> Iterator[Case]:
        yield from super().between(drawn)
        while self._credit > 0 and self._best:
            families = self._random.choice(list(self._best.values())).values()
            ranked = [case for _, case in sorted(families, key=lambda best: -best[0])]
            weights = [0.5**rank for rank in range(len(ranked))]
            (parent,) = self._random.choices(ranked, weights)
            self._credit -= START_COST
            if (case := mutated(parent, self._random)) and self._fits(case, parent):
                self._parent = parent
                yield replace(case, family=CLIMBED)
                self._parent = None

    def count(self, case: Case, run: Run) -> bool:
        if self._best:
            self._credit += -run.steps if self._parent else run.steps + START_COST
        if not super().count(case, run):
            return False
        family = (self._parent or case).family
        for name, tally in () if case.proposals else run.checks.items():
            if (found := tally.closest) and found.ratio:
                known = self._best[name].get(family)
                if known is None or found.ratio >= known[0]:
                    deletions = case.deletions[: found.step + LATER_STEPS]
                    kept = replace(case, deletions=deletions, family=family)
                    self._best[name][family] = found.ratio, kept
        return True

    def _fits(self, case: Case, parent: Case) -> bool:
        """A small case stays small, so that its phi stays exact."""
        small = self._effort.exact_size
        most = small if parent.size <= small else max(parent.size, MOST_VERTICES)
        return case.size <= most and len(case.deletions) <= MOST_STEPS
