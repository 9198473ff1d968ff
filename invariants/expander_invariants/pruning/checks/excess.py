"""Little excess enters a level, and less leaves it (Invariant 4.12, repaired)."""

from functools import cache

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.core import Replay
from expander_spec.constants import Constants
from expander_spec.state import Level


class Excess:
    def __init__(self, tally: Tally, replay: Replay, constants: Constants, batched: bool) -> None:
        self._tally, self._replay, self._batched = tally, replay, batched
        self._entering_bound = cache(constants.excess_bound)
        self.tolerance = cache(constants.tolerance)
        self._all_source = replay.capacity * replay.graph.volume

    def check_entering(self, level: Level) -> None:
        """Call when the level's deletions and carried set are gone, and its cut is not."""
        held = self._replay.excess(level.index - self._batched)
        allowed = self._entering_bound(level.index, len(level.batch))
        self._check(level, held, allowed, "the excess that enters a level is bounded")

    def check_left(self, level: Level, held: dict[int, int]) -> None:
        allowed = self.tolerance(level.index)
        self._check(level, held, allowed, "a level leaves no more excess than its tolerance")

    def _check(self, level: Level, held: dict[int, int], allowed: int, claim: str) -> None:
        applied = self._replay.applied[-1]
        vacuous = allowed >= self._all_source or not (held or applied.mass)
        self._tally.count(vacuous)
        total = sum(held.values())
        if (held or allowed) and not vacuous and not self._tally.within(total, allowed):
            self._tally.fail(
                claim, (total, "<=", allowed), vertices=sorted(held), level=level.index
            )
