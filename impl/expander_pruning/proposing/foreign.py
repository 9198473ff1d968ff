"""A user's engine in the proposer's place."""

from collections.abc import Iterable
from operator import index

from expander_pruning.timeline import Timeline
from expander_spec.engine import Engine
from expander_spec.errors import InputError


class Foreign:
    """What the engine prunes is taken as proposed, and its guarantee as the core's expansion."""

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
