"""A step does little work: no more than its pace allows, or than its evidence accounts for.

A stage's slices are held to its pace as they come. Its level is shown only when it is due, and all
of them together are then held to what that level touched.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property

from expander_invariants.pruning.model import charges
from expander_invariants.pruning.model.audited import PruningCheck
from expander_invariants.pruning.model.touched import Build, Touched
from expander_invariants.pruning.observation import Observation
from expander_spec.pacing import FOREGROUND, Pacing, pacing_of, stage_steps
from expander_spec.state import Level, Slice


@dataclass
class Rebuild:
    """What the stages of one step's levels have reported so far, by level."""

    done: Counter[int] = field(default_factory=Counter)
    at_full_rate: Counter[int] = field(default_factory=Counter)
    slices: Counter[int] = field(default_factory=Counter)
    joining: Counter[int] = field(default_factory=Counter)


class Work(PruningCheck):
    """A bound is vacuous if it would pay for scanning the edges at every vertex."""

    name, statement = "work", "Theorem 6.4"
    explanation = "A step's work keeps to its stages' pace, and to what its evidence shows it did."

    def start(self) -> None:
        self._touched = Touched(self.model)
        self._rebuilds: dict[int, Rebuild] = {}
        """By the step at which each is due."""
        self._is_counted = False

    @cached_property
    def _pacing(self) -> Pacing:
        model = self.model
        return pacing_of(model.replay.constants, model.limits, model.graph.size, model.graph.volume)

    @property
    def _has_stages(self) -> bool:
        state = self.model.state
        return bool(state.core and state.delay and state.slices is not None)

    @property
    def _applies(self) -> bool:
        """With no tolerance, or once the engine is exhausted, the theorem promises nothing."""
        model = self.model
        return bool(model.replay.constants.slack) and model.run.exhausted_at is None

    def promised(self, first: Observation) -> bool:
        core, delay = self.model.state.core, self.model.state.delay
        is_staged = self._has_stages or bool(delay and delay.limits.staged)
        return bool(is_staged and core and core.constants.slack)

    def take_level(self, level: Level) -> None:
        if self._has_stages and self._applies:
            self._touched.take_level(level)

    def charge(self, work: int, allowed: int, claim: str) -> None:
        """Hold a whole step to one bound."""
        self.tally.count(vacuous := self._is_vacuous(allowed))
        self.tally.limit(work, allowed, claim, vacuous)

    def check_ceiling(self, work: int | None) -> None:
        if (most := self.model.run.ceilings.max_work) is not None and work is not None:
            self.charge(work, most, "a step does no more work than you allow")

    def step(self, seen: Observation) -> None:
        if not self._has_stages:
            return
        if seen.work is None:
            if self._is_counted:
                self.tally.fail("an engine with stages goes on counting its work, upwards")
        elif self._applies:
            self._is_counted = True
            self._check(seen.work, self.model.state.slices or (), seen.pruned)
        else:
            self.tally.count(vacuous=True)

    def _check(self, work: int, slices: Sequence[Slice], pruned: Sequence[int]) -> None:
        model, builds = self.model, self._touched.builds()
        sliced = sum(each.work for each in slices)
        if sliced > work or any(each.work < 0 for each in slices):
            self.tally.fail("a step's work includes its stages'", (sliced, "<=", work))
        self._check_swap(self._rebuilds.pop(model.step, Rebuild()), builds)
        allowed = sum(self._check_pace(each) for each in slices if each.due > model.step)
        own = sum(each.work for each in slices if each.due == model.step)
        levels = [each for each in model.levels if self._period(each.index) <= FOREGROUND]
        self._check_counted(own, levels)
        claim = "a step's own levels cost no more than what they touched"
        allowed += self._hold(own, builds[FOREGROUND].allowed, claim)
        if model.stack.generations or work > sliced:
            claim = "backtracking keeps to the quotas, and to the arcs that it touched"
            allowed += self._hold(work - sliced, self._touched.backtracking(pruned), claim)
        claim = "a step's work is within the theorem's bound"
        self.tally.at_most(work, self._pacing.step_work, claim)
        self.tally.count(self._is_vacuous(allowed))

    def _check_pace(self, each: Slice) -> int:
        """The full rate at the end of a window is for a stage that has not put its work off."""
        level, rebuild = each.level, self._rebuilds.setdefault(each.due, Rebuild())
        pace, done = self._pacing.pace(self._period(level)), rebuild.done[level]
        elapsed = self.model.step - stage_steps(self._period(level), each.due).start
        if rebuild.slices[level] < elapsed or 2 * done < pace.expected:
            elapsed = min(elapsed, max(0, pace.steps - pace.last - 1))
        allowed = pace.allowance(elapsed, done, each.joining)
        rebuild.done[level] += each.work
        rebuild.slices[level] += 1
        if pace.steps >= charges.LONG_WINDOW and elapsed >= pace.steps - pace.last:
            rebuild.at_full_rate[level] += each.work
        rebuild.joining[level] = max(each.joining, rebuild.joining[level])
        claim = "a stage keeps to its pace"
        return self._hold(each.work, allowed + self._pacing.grain, claim, level)

    def _check_swap(self, rebuild: Rebuild, builds: dict[int, Build]) -> None:
        """A stage may speed up for its cut's volume, so the volume that it named must be true."""
        for level in self.model.levels:
            index, volume = level.index, self.model.graph.volume_of(level.cut)
            if (period := self._period(index)) <= FOREGROUND:
                return
            if index not in rebuild.done:
                claim = "a long level is built in its stage, before the step that needs it"
                self.tally.fail(claim, statement="Lemma 6.6", level=index, period=period)
            claim = "a stage is paced by its cut's true volume"
            self.tally.at_most(rebuild.joining[index], volume, claim, level=index)
            self._check_counted(rebuild.done[index], [level])
            claim = "a stage costs no more than what its level touched"
            self._hold(rebuild.done[index], builds[period].allowed, claim, index)
            if last := rebuild.at_full_rate[index]:
                allowed = charges.full_rate(rebuild.done[index] - last, builds[period].size)
                self._hold(last, allowed, "a long stage leaves little for its last steps", index)

    def _check_counted(self, work: int, levels: Sequence[Level]) -> None:
        """Otherwise a stage could do nothing, and leave its level to be built off the record."""
        least = sum(max(len(each.batch), len(each.flow), len(each.cut)) for each in levels)
        if work < least:
            claim = "building a level counts a unit for each edge or vertex that it lists"
            self.tally.fail(claim, (work, ">=", least), level=levels[0].index)

    def _period(self, level: int) -> int:
        return 1 << max(0, self.model.replay.constants.batch_levels - level)

    def _is_vacuous(self, allowed: int) -> bool:
        return allowed >= self.model.graph.volume

    def _hold(self, work: int, allowed: int, claim: str, level: int | None = None) -> int:
        self.tally.limit(work, allowed, claim, self._is_vacuous(allowed), level=level)
        return allowed
