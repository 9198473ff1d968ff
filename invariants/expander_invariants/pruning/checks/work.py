"""A step does little work: each stage keeps to its pace, and the drain to its quotas."""

from collections import Counter
from collections.abc import Sequence

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.live_graph import LiveGraph
from expander_invariants.pruning.model.stack import Followed
from expander_spec.constants import Constants
from expander_spec.limits import Limits
from expander_spec.pacing import pacing_of, stage_steps
from expander_spec.state import Level, Slice


class Work:
    """A bound is vacuous if it allows n·vol, which is enough to solve the flow from scratch."""

    def __init__(
        self, tally: Tally, graph: LiveGraph, constants: Constants, limits: Limits
    ) -> None:
        self._tally, self._graph, self._constants = tally, graph, constants
        self._pacing = pacing_of(constants, limits, graph.size, graph.volume)
        self._ceiling = graph.size * graph.volume
        self._done: dict[int, Counter[int]] = {}
        self._joining: dict[int, dict[int, int]] = {}
        """Both by the step at which a job is due, and then by level."""
        self._tested = False

    def check(
        self, work: int, slices: Sequence[Slice], share: int, stack: Sequence[Followed]
    ) -> None:
        """`share` is the flow that the deleted edge had."""
        step, self._tested = self._graph.step, False
        sliced = sum(each.work for each in slices)
        if sliced > work or any(each.work < 0 for each in slices):
            self._tally.fail("a step's work includes its stages'", (sliced, "<=", work))
        began = bool(stack) and stack[-1].record.created == step
        for each in slices:
            allowed = self._allowance(each) if each.due > step else self._foreground(each, began)
            self._hold(each.work, allowed, "a stage keeps to its pace", level=each.level)
        backtracks = share + sum(each.quotas[0] + each.quotas[2] for each in stack)
        if stack or work > sliced:
            allowed = self._pacing.backtracking_work(backtracks, len(stack))
            self._hold(work - sliced, allowed, "backtracking keeps to the quotas")
        self._hold(work, self._pacing.step_work, "a step's work is within the theorem's bound")
        self._tally.count(vacuous=not self._tested)

    def check_swap(self, levels: Sequence[Level]) -> None:
        """A stage may speed up for its cut's volume, so the volume that it named must be true."""
        self._done.pop(self._graph.step, None)
        if named := self._joining.pop(self._graph.step, None):
            volumes = {level.index: self._graph.volume_of(level.cut) for level in levels}
            for level, volume in named.items():
                if volume > volumes.get(level, 0):
                    sides = volume, "<=", volumes.get(level, 0)
                    self._tally.fail(
                        "a stage is paced by its cut's true volume", sides, level=level
                    )

    def _allowance(self, each: Slice) -> int:
        period = 1 << self._constants.batch_levels - each.level
        elapsed = self._graph.step - stage_steps(period, each.due).start
        done = self._done.setdefault(each.due, Counter())
        allowed = self._pacing.pace(period).allowance(elapsed, done[each.level], each.joining)
        done[each.level] += each.work
        if each.joining:
            named = self._joining.setdefault(each.due, {})
            named[each.level] = max(each.joining, named.get(each.level, 0))
        return allowed + self._pacing.grain

    def _foreground(self, each: Slice, began: bool) -> int:
        period = 1 << self._constants.batch_levels - each.level
        if began or each.due in self._joining:
            return self._pacing.pace(period).most
        return self._pacing.level_work(period)

    def _hold(self, work: int, allowed: int, claim: str, level: int | None = None) -> None:
        if allowed < self._ceiling:
            self._tested = True
            self._tally.within(work, allowed)
        if work > allowed:
            self._tally.fail(claim, (work, "<=", allowed), level=level)
