"""What proves the guarantee of a large cluster: an elastic pruner, and the vertices attached to it.

The pruner starts on a graph that is proved to be a phi-expander. Its remainder then expands in
weights that are never below the current degrees. An inserted edge carries no flow: it only raises
the weights of its ends.

A vertex from outside can be **attached** by one edge to a vertex of the remainder, its **anchor**,
whose weight then includes the attached vertex's degree. A cut that parts the two pays one edge for
that degree. So the guarantee holds of the whole cluster while the degree is at most 1/guarantee.

Every method compares what the pruner knows with the current graph, and makes up the difference. A
repair uses that to catch up with the updates that it missed, in any order.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from fractions import Fraction

from expander_pruning.decomposition.clusters import Batch
from expander_pruning.dynamic.engine import GrowingElastic
from expander_pruning.dynamic.graph import CurrentGraph
from expander_pruning.machinery.chunks import Chunks
from expander_pruning.machinery.freeing import free_gradually
from expander_pruning.machinery.meter import Steps
from expander_pruning.machinery.sliced_adjacency import SlicedAdjacency, packed
from expander_spec.dynamic import Limits

WORN, PENDING, LOST, GAINED = 0.4, 0.01, 0.1, 0.25
"""A cluster is repaired at this wear of its pruner, when this share of its vertices is pending, or
when it has lost or gained these shares of its first volume."""

SPENT = 0.25
"""A pruner that has lost this share of its first volume is of no more use."""


class ClusterPruner:
    """Its arguments and results are in the whole graph's vertex numbers."""

    engine: GrowingElastic

    def __init__(self, whole: CurrentGraph, limits: Limits) -> None:
        self._near, self._degree, self._meter = whole.near, whole.degree, whole.meter
        self._whole, self._limits = whole, limits
        self._place: dict[int, int] = {}
        """The engine's number for each vertex of the remainder."""
        self._anchor: dict[int, int] = {}
        self._attached: dict[int, dict[int, int]] = {}
        """For an anchor, the degree that its weight includes for each attached vertex."""
        self._carried: dict[int, int] = {}
        """For an anchor, the sum of those degrees."""
        self.released: list[int] = []
        """The vertices that it has given up. The caller takes them away."""
        self._lost = self._gained = self._counted = 0

    def start(
        self, cluster: Batch, phi: Fraction, numbers: array[int], chunks: Chunks
    ) -> Steps[None]:
        """`cluster` is a phi-expander, and `numbers` translates its `vertices`."""
        self._vertices = array("q")
        for number in (yield from packed(cluster.vertices, chunks)):
            self._place[numbers[number]] = len(self._vertices)
            self._vertices.append(numbers[number])
            self._meter.left -= 1
            if self._meter.left <= 0:
                yield
        self._graph = graph = SlicedAdjacency()
        yield from graph.load(cluster, chunks)
        self.engine = yield from GrowingElastic.started(graph, phi, self._limits, chunks)

    @property
    def is_worn(self) -> bool:
        volume = self._graph.volume
        return (
            self.engine.wear.measure() >= WORN
            or self.engine.pending_count > PENDING * self._graph.size
            or self._lost > LOST * volume
            or self._gained > GAINED * volume
        )

    @property
    def is_spent(self) -> bool:
        return self._lost > SPENT * self._graph.volume

    def follow(self, u: int, v: int) -> None:
        """Take in a change to the edges between two vertices, which need not be in the cluster."""
        place = self._place
        if u in place and v in place and (arc := self._graph.arc(place[u], place[v])) is not None:
            for _ in range(self.engine.copies(arc) - self._near[u].get(v, 0)):
                self._give_up(self.engine.delete(arc))
        self._weigh(u)
        self._weigh(v)

    def attach(self, vertex: int) -> bool:
        """Try to attach a vertex. Even then it may be among the `released` at once."""
        place, is_core = self._place, self.engine.is_core
        if self._degree[vertex] > self._limits.attached_degree:
            return False
        anchors = [
            other for other in self._near[vertex] if other in place and is_core(place[other])
        ]
        if not anchors:
            return False
        self._anchor[vertex] = anchor = max(anchors, key=self._degree.__getitem__)
        self._attached.setdefault(anchor, {})[vertex] = 0
        self._carried.setdefault(anchor, 0)
        self._weigh(vertex)
        return True

    def free(self, chunks: Chunks) -> Steps[None]:
        bulky = "engine", "_graph", "_vertices", "_place", "_anchor", "_attached", "_carried"
        return free_gradually([vars(self).pop(name, None) for name in bulky], chunks)

    def _weigh(self, vertex: int) -> None:
        """Make sure that the weights cover the degree of a vertex."""
        if (anchor := self._anchor.get(vertex)) is not None:
            degree, attached = self._degree[vertex], self._attached[anchor]
            self._carried[anchor] -= attached.pop(vertex)
            if anchor not in self._near[vertex] or degree > self._limits.attached_degree:
                del self._anchor[vertex]
                self.released.append(vertex)
                return
            attached[vertex] = degree
            self._carried[anchor] += degree
            vertex = anchor
        if (number := self._place.get(vertex)) is not None:
            weight = self._degree[vertex] + self._carried.get(vertex, 0)
            if (lacking := weight - self.engine.weight(number)) > 0:
                self._gained += lacking
                self._give_up(self.engine.raise_weight(number, lacking))

    def _give_up(self, pruned: Iterable[int]) -> None:
        self._meter.left -= self.engine.meter.work - self._counted
        self._counted = self.engine.meter.work
        self._whole.burst_work += self.engine.burst_work
        self.engine.burst_work = 0
        for number in pruned:
            vertex = self._vertices[number]
            del self._place[vertex]
            self._lost += self._graph.degree[number]
            self._carried.pop(vertex, None)
            self.released.append(vertex)
            for attached in self._attached.pop(vertex, ()):
                del self._anchor[attached]
                self.released.append(attached)
