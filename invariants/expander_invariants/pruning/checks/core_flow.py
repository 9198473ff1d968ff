"""The flow of Lemma 4.1, which proves that the core expands."""

from collections.abc import Iterable
from fractions import Fraction

from expander_invariants.framework.findings import Tally
from expander_invariants.pruning.model.core import Replay
from expander_spec.constants import Constants
from expander_spec.state import Level


class CoreFlow:
    def __init__(self, tally: Tally, replay: Replay, constants: Constants, phi: Fraction) -> None:
        self._tally, self._replay, self._constants = tally, replay, constants
        if constants.phi > phi:
            tally.fail(
                "the constants assume no more than the audit's phi", (constants.phi, "<=", phi)
            )
        self.expansion = constants.core_expansion

    def apply(self, level: Level) -> None:
        """Take a level's changes into the replay, if the core's edges can carry them."""
        tally, replay, capacity = self._tally, self._replay, self._replay.capacity
        fullest = 0, 1
        for pair, flow in level.flow.items():
            copies = replay.copies(pair)
            if not copies or type(flow) is not int:
                claim = "flow is whole, and runs only on edges of the core"
                tally.fail(claim, edge=list(pair), flow=repr(flow), level=level.index)
            if abs(flow) * fullest[1] > fullest[0] * copies:
                fullest = abs(flow), copies
                if not tally.within(abs(flow), capacity * copies):
                    sides = abs(flow), "<=", capacity * copies
                    claim = "an edge carries at most its capacity"
                    tally.fail(claim, sides, edge=list(pair), level=level.index)
            replay.set_flow(pair, flow)
        tally.count(vacuous=not replay.applied[-1].mass)

    def check_absorbed(self, held: Iterable[int]) -> None:
        """`held` lists the vertices with excess after the last level."""
        sink = self._constants.final_sink * self._constants.levels
        for vertex in held:
            mass, room = self._replay.mass[vertex], sink * self._replay.graph.degree[vertex]
            if mass > room:
                claim = "every vertex of the core absorbs what ends at it"
                self._tally.fail(claim, (mass, "<=", room), vertex=vertex)

    def check_promise(self, guarantee: Fraction) -> None:
        if guarantee > self.expansion:
            claim = "the core's flow proves the promised expansion"
            self._tally.fail(claim, (self.expansion, ">=", guarantee))
