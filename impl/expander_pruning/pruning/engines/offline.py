"""Claim 2.2: pruning a sequence of deletions that is known in advance."""

from dataclasses import replace
from math import ceil

from expander_pruning.pruning.delay.stack import Delay
from expander_pruning.pruning.engines.parts import Machine, Parts
from expander_pruning.pruning.proposer.baseline import Baseline
from expander_spec import bounds
from expander_spec.constants import unbatched
from expander_spec.limits import limits_of
from expander_spec.state import State


class Offline(Machine):
    """All that must go is found at the start, and is published only as its flow is cut."""

    delay: Delay

    def __init__(self, parts: Parts) -> None:
        constants, graph = unbatched(parts.constants), parts.timeline.graph
        baseline = Baseline(parts.timeline, parts.meter, constants)
        super().__init__(parts, constants, baseline)
        limits = limits_of(constants, staged=False)
        kept = min(bounds.offline_expansion(constants.phi), constants.core_expansion / 3)
        self.guarantee = parts.promise(kept, kept)
        self.delay = Delay(parts.timeline, parts.meter, limits, parts.drain_order, self.guarantee)
        self.recourse_bound = ceil(bounds.offline_capacity(constants.phi))
        self._foreseen = tuple((graph.tail(edge), graph.head[edge]) for edge in parts.deletions)

        builder = self.delay.builder
        for vertex in baseline.prune(parts.deletions):
            builder.admit(1, vertex)
        generation = builder.future.get(1)
        if generation:
            builder.route_degrees(generation, self.recourse_bound)
        self.budget = 0 if generation and generation.shortfall else len(parts.deletions)

    def step(self, step: int) -> None:
        self.delay.pop()
        self.delay.step(None)

    def volume_bound(self, deletions: int) -> int:
        return self.constants.volume_bound(len(self._foreseen) if deletions else 0)

    def state(self) -> State:
        state = super().state()
        return replace(state, core=state.core and replace(state.core, foreseen=self._foreseen))
