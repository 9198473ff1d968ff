"""The elastic engine, for vertices that gain edges.

A vertex's **weight** is its first degree plus what it has gained. It must send K more for each unit
that it gains, and gets no more sink. The remainder then has the engine's expansion in the weights.

That demand is put on the fast flow. The slow flow would not do: its excess is forgotten when a
vertex becomes pending, and the gain must not be. See proofs_notes/dynamic.md.
"""

from array import array
from fractions import Fraction

from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.machinery.sliced_adjacency import SlicedAdjacency
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.elastic.flows import CORE, PUBLISHED
from expander_pruning.pruning.engines.elastic import Elastic
from expander_pruning.pruning.engines.parts import Parts
from expander_pruning.pruning.wear import Wear
from expander_spec.constants import tight
from expander_spec.dynamic import Limits

START = 2048
"""The work of the arithmetic on an engine's constants."""


class GrowingElastic(Elastic):
    def __init__(self, parts: Parts) -> None:
        super().__init__(parts)
        graph = parts.timeline.graph
        self.gains = graph.repeated(array("q", [0]), graph.size)
        self.wear = Wear(parts.timeline, self.constants)
        self.burst_work = 0
        """The work of the steps that went past their pace, since the caller last reset this."""

    @staticmethod
    def started(
        graph: SlicedAdjacency, phi: Fraction, limits: Limits, chunks: Chunks
    ) -> Steps["GrowingElastic"]:
        """`phi` is what is proved of the graph, which is at least that of the limits."""
        constants = tight(phi, graph.size, graph.edge_count)
        pace, quota = limits.pruner_pace, limits.quota
        engine = GrowingElastic(Parts(Timeline(graph), Meter(), constants, pace=pace, quota=quota))
        assert engine.guarantee >= limits.guarantee
        chunks.meter.left -= START
        yield from graph.fill(chunks)
        return engine

    def copies(self, arc: int) -> int:
        return self.timeline.copies(arc, self.timeline.step)

    def weight(self, vertex: int) -> int:
        return self.timeline.graph.degree[vertex] + self.gains[vertex]

    def is_core(self, vertex: int) -> bool:
        return self.flows.stage(vertex) == CORE

    @property
    def pending_count(self) -> int:
        """It may include some vertices that have just been published."""
        return sum(map(len, self._drain.waiting))

    def raise_weight(self, vertex: int, gain: int) -> "array[int]":
        """Returns the vertices that this publishes."""
        flows, published = self.flows, self.timeline.publication_order
        before = len(published)
        self.gains[vertex] += gain
        # In portions, so that what the vertex lacks always fits the flow's arrays.
        while gain and flows.stage(vertex) != PUBLISHED:
            gain -= (portion := min(gain, flows.source))
            self.begin()
            flows.add_sent(vertex, -flows.keep * portion)
            flows.short.append(vertex)
            self.mend()
        return published[before:]

    def mend(self, feeder: int = 0, lost: int = 0) -> None:
        super().mend(feeder, lost)
        if (work := self.meter.work - self._work_before) > self.limits.pace:
            self.burst_work += work
