"""Theorem 6.4: every long rebuild runs in the background, a slice each step.

A level's input is final half a period before the level is due. Its stage starts then, and has a
quarter period. So when the step comes, only the levels of period at most 2 are left to build.
"""

from dataclasses import dataclass, replace

from expander_pruning.machinery.meter import Steps
from expander_pruning.pruning.delay.generation import Generation
from expander_pruning.pruning.engines.low_recourse import Delayed
from expander_pruning.pruning.engines.parts import Parts
from expander_pruning.pruning.proposer.batching import Batching
from expander_spec import counter
from expander_spec.limits import limits_of
from expander_spec.pacing import FOREGROUND, Pace, pacing_of
from expander_spec.state import Slice, State


@dataclass(slots=True)
class Stage:
    """The part of a rebuild that makes one level and adds its cut to the future generation."""

    level: int
    due: int
    pace: Pace
    steps: Steps[None] | None = None
    elapsed: int = 0
    done: int = 0
    joining: int = 0
    region: int = 0

    def must_finish(self) -> bool:
        """Whether this is the last step that it has."""
        return self.elapsed == self.pace.steps - 1


class WorstCase(Delayed):
    proposer: Batching

    def __init__(self, parts: Parts) -> None:
        constants, graph = parts.constants, parts.timeline.graph
        limits = limits_of(constants, staged=True)
        super().__init__(parts, constants, Batching(parts.timeline, parts.meter, constants), limits)
        self._pacing = pacing_of(constants, self.limits, graph.size, graph.volume)
        self._stages: list[Stage] = []
        self._retired: dict[int, list[Generation]] = {}
        """Retired generations by period. The period's next stage frees them, being about as large.
        """
        self._slices: list[tuple[int, int, int, int]] = []

    def step(self, step: int) -> None:
        delay, meter = self.delay, self.meter
        for generation in delay.pop():
            if (period := counter.window(generation.due)) > FOREGROUND:
                self._retired.setdefault(period, []).append(generation)
        self._slices = []
        self._start_stage(step)
        if self._stages:
            self._stages = [stage for stage in self._stages if self._advance(stage)]
        before, window = meter.work, counter.window(step)
        meter.finish(delay.extend(step, self.proposer.propose(step, FOREGROUND), step - 1))
        level = self.constants.level_of(min(window, FOREGROUND))
        self._slices.append((level, step, meter.work - before, 0))
        delay.step(window)

    def state(self) -> State:
        return replace(super().state(), slices=tuple(map(Slice._make, self._slices)))

    def _start_stage(self, step: int) -> None:
        """Start the stage whose input the last step made final, half a period before it is due."""
        period = 2 * (step & -step)
        due = step - 1 + period // 2
        if FOREGROUND < period < step and due <= self.timeline.graph.edge_count:
            stage = Stage(self.constants.level_of(period), due, self._pacing.pace(period))
            stage.steps = self._run(stage, period, step - 1)
            self._stages.append(stage)

    def _run(self, stage: Stage, period: int, snapshot: int) -> Steps[None]:
        for generation in self._retired.pop(period, ()):
            yield from generation.release(self.meter)
        cut = yield from self.proposer.build(stage.level, stage.due)
        degree, meter, joining = self.timeline.graph.degree, self.meter, 0
        for vertex in cut:
            joining += degree[vertex]
            meter.left -= 1
            if meter.left <= 0:
                yield
        stage.joining = joining
        yield from self.delay.extend(stage.due, cut, snapshot)

    def _allowance(self, stage: Stage) -> int:
        """A flow costs about half as much again for each generation under it."""
        stage.region = max(stage.region, stage.joining, self.proposer.region(stage.level))
        region = stage.region * (2 + min(2, len(self.delay.stack))) // 2
        return stage.pace.allowance(stage.elapsed, stage.done, stage.joining, region)

    def _advance(self, stage: Stage) -> bool:
        """Give a stage its slice of this step. Returns whether it has more to do."""
        meter, steps, before = self.meter, stage.steps, self.meter.work
        assert steps is not None
        if stage.must_finish():
            # Without a tolerance the bound on a stage's work lapses, but its deadline does not.
            meter.finish(steps)
            unfinished = False
        else:
            meter.grant(self._allowance(stage))
            unfinished = next(steps, False) is None
        work = meter.work - before
        stage.elapsed += 1
        stage.done += work
        self._slices.append((stage.level, stage.due, work, stage.joining))
        if not unfinished:
            stage.steps = None  # It refers to the stage, and a cycle would wait for the collector.
        return unfinished
