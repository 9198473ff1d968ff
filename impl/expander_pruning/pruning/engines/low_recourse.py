"""Engines that build each generation within the step that proposes it (Theorem 5.1).

A step may propose many vertices, but the delay layer publishes few of them in each step. So the
recourse is bounded in the worst case, while the work is only amortised.
"""

from collections.abc import Iterable
from dataclasses import replace
from fractions import Fraction
from math import ceil
from operator import index

from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.delay.stack import Delay
from expander_pruning.pruning.engines.parts import Machine, Parts
from expander_pruning.pruning.proposer import Proposer
from expander_pruning.pruning.proposer.baseline import Baseline
from expander_pruning.pruning.proposer.batching import Batching
from expander_spec import counter
from expander_spec.constants import Constants, unbatched
from expander_spec.errors import InputError
from expander_spec.limits import (
    Limits,
    budget_and_floor,
    default_floor,
    limits_of,
    proposal_rate,
    with_patience,
)
from expander_spec.protocol import Engine


class Delayed(Machine):
    """A proposer under the delay layer."""

    delay: Delay

    def __init__(
        self, parts: Parts, constants: Constants, proposer: Proposer, limits: Limits
    ) -> None:
        super().__init__(parts, constants, proposer)
        graph = parts.timeline.graph
        if parts.proposer:
            # A budget rests on how much a step can propose, which is not known of a user's.
            self.budget, floor = 0, default_floor(limits, 0)
        else:
            sizes = graph.size, graph.volume, graph.edge_count
            self.budget, floor = budget_and_floor(constants, limits.staged, *sizes)
        self.guarantee = parts.promise(floor, limits.core_expansion)
        if parts.patient:
            limits = with_patience(limits, constants.phi, self.budget)
        self.limits = limits
        self.delay = Delay(
            parts.timeline, parts.meter, limits, parts.drain_order, self.guarantee, parts.routing
        )
        if not parts.proposer:
            self.recourse_bound = limits.recourse_bound(proposal_rate(constants))

    def step(self, step: int) -> None:
        self.delay.pop()
        self.meter.finish(self.delay.extend(step, self.proposer.propose(step), step - 1))
        self.delay.step(counter.window(step))


def low_recourse(parts: Parts) -> Machine:
    """Theorem 5.1."""
    constants = parts.constants
    limits = limits_of(constants, staged=False)
    if parts.proposer is None:
        return Delayed(parts, constants, Batching(parts.timeline, parts.meter, constants), limits)
    core_expansion = Fraction(parts.proposer.guarantee)
    if not 0 < core_expansion <= 1:
        raise InputError(f"a proposer's guarantee must be in (0, 1], not {core_expansion}")
    limits = replace(limits, core_expansion=core_expansion)
    return Delayed(parts, constants, UserProposer(parts.timeline, parts.proposer), limits)


class Resting(Delayed):
    """Section 2: the baseline, with time to publish one cut before it finds the next."""

    def __init__(self, parts: Parts) -> None:
        constants = unbatched(parts.constants)
        limits = limits_of(constants, staged=False)
        baseline = Baseline(parts.timeline, parts.meter, constants)
        super().__init__(replace(parts, patient=False), constants, baseline, limits)
        self.recourse_bound = limits.recourse_bound(1 / constants.phi)
        self.budget = min(self.budget, 1)

    def step(self, step: int) -> None:
        delay = self.delay
        delay.pop()
        cut = list(self.proposer.propose(step))
        if cut and delay.stack:
            delay.give_up(None)
        self.meter.finish(delay.extend(step, cut, step - 1))
        degree = self.timeline.graph.degree
        delay.step(ceil(self.constants.phi * sum(degree[v] for v in cut)) if cut else None)


class UserProposer:
    """A user's engine as a proposer: it proposes what it prunes, and guarantees the core."""

    def __init__(self, timeline: Timeline, engine: Engine) -> None:
        self._timeline, self._engine = timeline, engine

    def propose(self, step: int) -> Iterable[int]:
        graph, edge = self._timeline.graph, self._timeline.deleted[step - 1]
        vertices = sorted(map(index, self._engine.delete(graph.tail(edge), graph.head[edge])))
        if vertices and not 0 <= vertices[0] <= vertices[-1] < graph.size:
            raise InputError(f"the proposer returned a vertex outside 0..{graph.size - 1}")
        return vertices

    def core(self) -> None:
        return None
