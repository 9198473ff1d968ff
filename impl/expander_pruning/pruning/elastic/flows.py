"""The two flows that add up to the one of `expander_spec.elastic`.

The **slow** flow is the baseline's: σ for each lost edge end, sinks of d, and capacity σ. It may
lag behind. The **fast** flow has capacity 2σ and further sinks of d/2. It carries what the slow one
has not routed yet, and the d/2 that each pending vertex must send.

A vertex's **slack** is what it sends in the two together, less its demand. The remainder expands
whenever no slack is negative. Everything here keeps both flows within their capacities, and puts
each vertex whose slack may have become negative in `short`.

A ball that traps slow flow is **marked**: the slow flow never enters it again. Its vertices count
as core until one write to `stages` makes them all pending. Every edge from a pending vertex to the
core then carries σ of slow flow, and the slow flow between two pending vertices is ignored.
"""

from array import array
from collections.abc import Iterable

from expander_pruning.machinery.flow import Network, Sharing, Store
from expander_pruning.machinery.meter import Meter
from expander_pruning.machinery.timeline import Timeline
from expander_spec.elastic import UNIT, ElasticConstants

CORE, PUBLISHED, MARKED, PENDING = range(4)


class Flows:
    """The slow flow is counted in degrees, which keeps its numbers small, and the fast in units."""

    def __init__(self, timeline: Timeline, meter: Meter, constants: ElasticConstants) -> None:
        self.timeline, self.meter = timeline, meter
        self.graph = graph = timeline.graph
        self.source = source = constants.source // UNIT
        self.capacity = capacity = constants.capacity - constants.source
        """Of the fast flow."""
        self.keep, self.extra_sink = constants.keep, constants.sink - UNIT
        self.slow = graph.scaled(graph.copies, source, 2 * source)
        self.fast = graph.scaled(graph.copies, capacity, 2 * capacity)
        """Both hold residual capacities, which are 0 both ways on an edge that is gone."""
        self.free_sink = graph.scaled(graph.degree, 1, 2 * source + 1)
        """Of the slow flow: negative for excess, and 0 outside the core."""
        self.frozen = graph.scaled(graph.degree, 0, 2 * source + 1)
        """The same for a marked vertex, out of the slow flow's reach."""
        self.sent = graph.scaled(graph.degree, 0, capacity)
        """The net outflow in the fast flow."""
        self.ball_of = graph.repeated(array("i", [CORE]), graph.size)
        self.stages = bytearray([CORE, PUBLISHED])
        """By ball. The core and the published set are the first two."""
        self.fresh: dict[int, None] = {}
        """The vertices with slow excess that no search has been given."""
        self.short: list[int] = []
        self.unready: dict[int, list[int]] = {}
        """For each marked ball, the members that have stopped sending what a pending one must."""
        self.pushed: list[int] = []
        """The arcs whose flow has changed, until `take_pushed` is called."""
        self.changed: set[int] | None = None
        """The same since the last record of evidence. None until one is asked for."""
        self.events: list[str] = []
        """The rare paths that this step has taken."""
        self._slow_sharing = Sharing(self.ball_of, self.pushed)
        self._fast_sharing = Sharing(None, self.pushed)

    def stage(self, vertex: int) -> int:
        return self.stages[self.ball_of[vertex]]

    def slack(self, vertex: int) -> int:
        stage, degree = self.stages[self.ball_of[vertex]], self.graph.degree[vertex]
        if stage == CORE:
            return self.sent[vertex] + self.extra_sink * degree + UNIT * self.free_sink[vertex]
        if stage == PENDING:
            return self.sent[vertex] - self.keep * degree
        if stage == MARKED:
            return self.sent[vertex] + self.extra_sink * degree + UNIT * self.frozen[vertex]
        return 0

    def slow_network(self, sources: list[int]) -> Network:
        return Network(
            self.graph,
            self.meter,
            self.source,
            self.slow,
            self.free_sink,
            sources,
            self._slow_sharing,
        )

    def fast_network(self, sinks: Store, sources: list[int]) -> Network:
        return Network(
            self.graph, self.meter, self.capacity, self.fast, sinks, sources, self._fast_sharing
        )

    def take_pushed(self) -> list[int]:
        arcs = self.pushed.copy()
        self.pushed.clear()
        if self.changed is not None:
            self.changed.update(arcs)
        return arcs

    def add_source(self, vertex: int, amount: int) -> None:
        """In the slow flow."""
        if self.ball_of[vertex]:
            self.frozen[vertex] -= amount
        else:
            self.free_sink[vertex] = free = self.free_sink[vertex] - amount
            if free < 0:
                self.fresh[vertex] = None
            elif self.sent[vertex] >= 0:
                return
        self.short.append(vertex)

    def add_sent(self, vertex: int, amount: int) -> None:
        """Note that a vertex's outflow in the fast flow has changed."""
        self.sent[vertex] = sent = self.sent[vertex] + amount
        if (
            amount < 0
            and (unready := self.unready.get(self.ball_of[vertex])) is not None
            and sent < self.keep * self.graph.degree[vertex] <= sent - amount
        ):
            unready.append(vertex)

    def delete(self, arc: int) -> int:
        """Take one copy of an edge out of both flows. Returns the fast flow lost along the arc."""
        graph, slow, fast = self.graph, self.slow, self.fast
        back = graph.twin[arc]
        if not (slow[arc] or slow[back]):
            return 0
        tail, head = graph.head[back], graph.head[arc]
        lost = _remove_copy(slow, arc, back, self.source)
        self.add_source(tail, self.source + lost)
        self.add_source(head, self.source - lost)
        if lost := _remove_copy(fast, arc, back, self.capacity):
            self.add_sent(tail, -lost)
            self.add_sent(head, lost)
            self.short += tail, head
        if self.changed is not None:
            self.changed.add(arc)
        return lost

    def mark(self, vertex: int, ball: int) -> None:
        self.ball_of[vertex] = ball
        self.frozen[vertex], self.free_sink[vertex] = self.free_sink[vertex], 0

    def saturate(self, vertex: int, arc: int) -> None:
        """Fill an arc of the slow flow from a marked vertex to one that the core has given up."""
        amount = self.slow[arc]
        self.slow[arc] = 0
        self.slow[self.graph.twin[arc]] += amount
        self.frozen[vertex] += amount
        self.add_source(self.graph.head[arc], amount)
        if self.changed is not None:
            self.changed.add(arc)

    def publish(self, vertices: Iterable[int]) -> None:
        """Prune vertices that are not pruned yet. It costs their arcs, and cannot pause."""
        start, head, twin = self.graph.start, self.graph.head, self.graph.twin
        slow, fast, ball_of = self.slow, self.fast, self.ball_of
        vertices = list(vertices)
        for vertex in vertices:
            ball_of[vertex], self.free_sink[vertex] = PUBLISHED, 0
            self.timeline.publish(vertex)
        for vertex in vertices:
            self.meter.left -= self.cost(vertex)
            for arc in range(start[vertex], start[vertex + 1]):
                other, back = head[arc], twin[arc]
                if ball_of[other] != PUBLISHED:
                    if slow[arc] and self.stages[ball_of[other]] != PENDING:
                        self.add_source(other, slow[arc])
                    if inflow := (fast[back] - fast[arc]) // 2:
                        self.add_sent(other, inflow)
                        if inflow < 0:
                            self.short.append(other)
                slow[arc] = slow[back] = fast[arc] = fast[back] = 0

    def cost(self, vertex: int) -> int:
        """The work of publishing a vertex."""
        return 1 + self.graph.start[vertex + 1] - self.graph.start[vertex]


def _remove_copy(residual: Store, arc: int, back: int, capacity: int) -> int:
    """The other copies keep as much flow as they can. Returns the rest, signed along `arc`."""
    flow = (residual[back] - residual[arc]) // 2
    remaining = (residual[back] + residual[arc]) // 2 - capacity
    kept = max(-remaining, min(flow, remaining))
    residual[arc], residual[back] = remaining - kept, remaining + kept
    return flow - kept
