"""A step does little work: each stage keeps to its pace, and the drain to its quotas."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property

from expander_invariants.pruning.model.audited import PruningCheck
from expander_invariants.pruning.observation import Observation
from expander_spec.pacing import Pacing, pacing_of, stage_steps
from expander_spec.state import Level, Slice


class Work(PruningCheck):
    """A bound is vacuous if it allows n·vol, which is enough to solve the flow from scratch."""

    name, statement = "work", "Theorem 6.4"
    explanation = "A step does no more work than its stages' pace and the drain's quotas allow."

    def start(self) -> None:
        self._ceiling = self.model.graph.size * self.model.graph.volume
        self._done: dict[int, Counter[int]] = {}
        self._joining: dict[int, dict[int, int]] = {}
        """Both by the step at which a job is due, and then by level."""
        self._tested = False

    @cached_property
    def _pacing(self) -> Pacing:
        model = self.model
        return pacing_of(model.replay.constants, model.limits, model.graph.size, model.graph.volume)

    def promised(self, first: Observation) -> bool:
        core, delay, slices = self.model.state.core, self.model.state.delay, self.model.state.slices
        return bool(core and delay and slices is not None and core.constants.slack)

    def step(self, seen: Observation) -> None:
        state = self.model.state
        if state.core and state.delay and state.slices is not None and seen.work is not None:
            if state.core.constants.slack and self.model.run.exhausted_at is None:
                self._check(seen.work, state.slices)
                self._check_swap(self.model.levels)
            else:
                self.tally.count(vacuous=True)

    def _check(self, work: int, slices: Sequence[Slice]) -> None:
        step, stack, self._tested = self.model.step, self.model.stack.generations, False
        sliced = sum(each.work for each in slices)
        if sliced > work or any(each.work < 0 for each in slices):
            self.tally.fail("a step's work includes its stages'", (sliced, "<=", work))
        began = bool(stack) and stack[-1].record.created == step
        for each in slices:
            allowed = self._allowance(each) if each.due > step else self._foreground(each, began)
            self._hold(each.work, allowed, "a stage keeps to its pace", level=each.level)
        if stack or work > sliced:
            quotas = sum(each.quotas[0] + each.quotas[2] for each in stack)
            allowed = self._pacing.backtracking_work(self.model.deleted_flow + quotas, len(stack))
            self._hold(work - sliced, allowed, "backtracking keeps to the quotas")
        self._hold(work, self._pacing.step_work, "a step's work is within the theorem's bound")
        self.tally.count(vacuous=not self._tested)

    def _check_swap(self, levels: Sequence[Level]) -> None:
        """A stage may speed up for its cut's volume, so the volume that it named must be true."""
        self._done.pop(self.model.graph.step, None)
        if named := self._joining.pop(self.model.graph.step, None):
            volumes = {level.index: self.model.graph.volume_of(level.cut) for level in levels}
            for level, volume in named.items():
                claim = "a stage is paced by its cut's true volume"
                self.tally.at_most(volume, volumes.get(level, 0), claim, level=level)

    def _allowance(self, each: Slice) -> int:
        period = 1 << self.model.replay.constants.batch_levels - each.level
        elapsed = self.model.graph.step - stage_steps(period, each.due).start
        done = self._done.setdefault(each.due, Counter())
        allowed = self._pacing.pace(period).allowance(elapsed, done[each.level], each.joining)
        done[each.level] += each.work
        if each.joining:
            named = self._joining.setdefault(each.due, {})
            named[each.level] = max(each.joining, named.get(each.level, 0))
        return allowed + self._pacing.grain

    def _foreground(self, each: Slice, began: bool) -> int:
        period = 1 << self.model.replay.constants.batch_levels - each.level
        if began or each.due in self._joining:
            return self._pacing.pace(period).most
        return self._pacing.level_work(period)

    def _hold(self, work: int, allowed: int, claim: str, level: int | None = None) -> None:
        vacuous = allowed >= self._ceiling
        self._tested |= not vacuous
        self.tally.limit(work, allowed, claim, vacuous, level=level)
