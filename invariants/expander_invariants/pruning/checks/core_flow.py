"""The flow of Lemma 4.1, which proves that the core expands."""

from collections.abc import Iterable

from expander_invariants.pruning.model.audited import PruningCheck
from expander_spec.constants import Constants
from expander_spec.state import Level


class CoreFlow(PruningCheck):
    name, statement = "core-flow", "Lemma 4.1"
    explanation = "The flow that proves the core an expander fits its edges, sources and sinks."

    def check_constants(self, constants: Constants) -> None:
        claim = "the constants assume no more than the audit's phi"
        self.tally.at_most(constants.phi, self.model.phi, claim)
        self.expansion = constants.core_expansion
        if (guarantee := self.model.promise.guarantee) > self.expansion:
            claim = "the core's flow proves the promised expansion"
            self.tally.fail(claim, (self.expansion, ">=", guarantee))

    def apply(self, level: Level) -> None:
        """Take a level's changes into the replay, if the core's edges can carry them."""
        tally, replay, capacity = self.tally, self.model.replay, self.model.replay.capacity
        fullest = 0, 1
        for pair, flow in level.flow.items():
            copies = replay.copies(pair)
            if not copies or type(flow) is not int:
                claim = "flow is whole, and runs only on edges of the core"
                tally.fail(claim, edge=list(pair), flow=repr(flow), level=level.index)
            if abs(flow) * fullest[1] > fullest[0] * copies:
                fullest = abs(flow), copies
                claim, most = "an edge carries at most its capacity", capacity * copies
                tally.hold(abs(flow), "<=", most, claim, edge=list(pair), level=level.index)
            replay.set_flow(pair, flow)
        tally.count(vacuous=not replay.applied[-1].mass)

    def check_absorbed(self, held: Iterable[int]) -> None:
        """`held` lists the vertices with excess after the last level."""
        replay, claim = self.model.replay, "every vertex of the core absorbs what ends at it"
        sink = replay.constants.final_sink * replay.constants.levels
        for vertex in held:
            most = sink * replay.graph.degree[vertex]
            self.tally.at_most(replay.mass[vertex], most, claim, vertex=vertex)
