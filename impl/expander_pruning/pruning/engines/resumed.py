"""Going on from a stored pruned set that the engine did not arrive at when it was replayed.

The engine cannot be told to prune a vertex, but it can be told that the vertex's edges are gone.
Those edges have a pruned end, so they are not in the remainder, and the remainder that the engine
keeps is an expander of the true graph too. Whatever the engine has pruned beyond the stored set is
published by the next deletion, as a burst. Until then the remainder is the stored one, which had
the guarantee when it was stored.
"""

from collections.abc import Sequence

from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.engines.elastic import Elastic
from expander_pruning.pruning.engines.parts import Machine
from expander_spec.state import State


class Resumed(Machine):
    """Its timeline has the caller's deletions and pruned set. The engine keeps its own."""

    def __init__(self, engine: Machine, pruned: Sequence[int]) -> None:
        inner, graph = engine.timeline, engine.timeline.graph
        self.timeline, self.meter, self._engine = Timeline(graph), engine.meter, engine
        for edge in inner.deleted:
            self.timeline.record(edge)
        for vertex in pruned:
            self.timeline.publish(vertex)
        self._cut_off(pruned)
        self._extra, self._seen = inner.step - self.timeline.step, 0
        self._left = sum(graph.degree[v] for v in pruned if not inner.published[v])
        """The volume of the engine's last vertex, if that is one of the stored set."""
        self.guarantee, self.delay = engine.guarantee, engine.delay
        self.recourse_bound, self.constants = engine.recourse_bound, engine.constants
        self.budget = max(0, engine.budget - self._extra)

    @property
    def bursts(self) -> int:
        return self._engine.bursts

    def step(self, step: int) -> None:
        timeline, inner = self.timeline, self._engine.timeline
        order, edge = inner.publication_order, timeline.deleted[-1]
        is_lazy = self.delay or isinstance(self._engine, Elastic)
        if is_lazy and not all(timeline.published[v] for v in order[self._seen :]):
            self._engine.undelayed_bursts += 1
        if inner.copies(edge, inner.step):
            self._engine.delete(edge)
        for vertex in order[self._seen :]:
            if not timeline.published[vertex]:
                timeline.publish(vertex)
        self._seen = len(order)

    def volume_bound(self, deletions: int) -> int:
        return self._engine.volume_bound(deletions + self._extra) + self._left

    def state(self) -> State:
        """The engine's evidence is about other deletions than the caller's."""
        return State()

    def _cut_off(self, pruned: Sequence[int]) -> None:
        """Delete edges until the engine prunes these: first those that lead to the remainder."""
        inner, graph = self._engine.timeline, self.timeline.graph
        for is_inside in False, True:
            for vertex in pruned:
                for arc in range(graph.start[vertex], graph.start[vertex + 1]):
                    head = graph.head[arc]
                    while self.timeline.published[head] == is_inside and not (
                        inner.published[vertex]
                        or inner.published[head]
                        or not inner.copies(arc, inner.step)
                    ):
                        self._engine.delete(arc)
