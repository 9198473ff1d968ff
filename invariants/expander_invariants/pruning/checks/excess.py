"""Little excess enters a level, and less leaves it (Invariant 4.12, repaired)."""

from functools import cache

from expander_invariants.pruning.model.audited import PruningCheck
from expander_spec.constants import Constants
from expander_spec.state import Level


class Excess(PruningCheck):
    name, statement = "excess", "Invariant 4.12"
    explanation = "The source that a level cannot route stays within that level's tolerance."

    def take_constants(self, constants: Constants, batched: bool) -> None:
        self._entering_bound, self._batched = cache(constants.excess_bound), batched
        self.tolerance = cache(constants.tolerance)
        self.carried_bound = cache(constants.carried_bound)
        self._all_source = self.model.replay.capacity * self.model.graph.volume

    def check_entering(self, level: Level) -> None:
        """Call when the level's deletions and carried set are gone, and its cut is not."""
        held = self.model.replay.excess(level.index - self._batched)
        allowed = self._entering_bound(level.index, len(level.batch))
        self._check(level, held, allowed, "the excess that enters a level is bounded")

    def check_left(self, level: Level, held: dict[int, int]) -> None:
        allowed = self.tolerance(level.index)
        self._check(level, held, allowed, "a level leaves no more excess than its tolerance")

    def _check(self, level: Level, held: dict[int, int], allowed: int, claim: str) -> None:
        applied = self.model.replay.applied[-1]
        vacuous = allowed >= self._all_source or not (held or applied.mass)
        self.tally.count(vacuous)
        if (held or allowed) and not vacuous:
            total = sum(held.values())
            self.tally.hold(total, "<=", allowed, claim, vertices=sorted(held), level=level.index)
