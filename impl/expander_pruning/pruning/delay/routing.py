"""One routing of a generation's flow, in the core as it was after some step (Claim 5.8).

The core expands, so the members' source can be routed at a bounded capacity if there is enough
sink. The capacity starts low and doubles, since less congestion certifies more expansion.
"""

from collections.abc import Callable

from expander_pruning.machinery.flow import Network
from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.delay.congestion import Congestion


class _Residuals(dict[int, int]):
    """Residual capacities. Only those that flow has changed are stored."""

    __slots__ = ("capacity", "head", "proposed_at", "snapshot", "timeline")

    def __init__(self, timeline: Timeline, snapshot: int) -> None:
        self.timeline, self.snapshot, self.capacity = timeline, snapshot, 0
        self.head, self.proposed_at = timeline.graph.head, timeline.proposed_at

    def __missing__(self, arc: int) -> int:
        if self.proposed_at[self.head[arc]] <= self.snapshot:
            return 0
        return self.capacity * self.timeline.copies(arc, self.snapshot)


class _FreeSinks(dict[int, int]):
    """Free sinks. A member has a small sink too, so that a repair stays local."""

    __slots__ = ("degree", "due", "proposed_at", "unit")

    def __init__(self, timeline: Timeline, due: int, unit: int) -> None:
        self.degree, self.proposed_at = timeline.graph.degree, timeline.proposed_at
        self.due, self.unit = due, unit

    def __missing__(self, vertex: int) -> int:
        return self.degree[vertex] * (1 if self.proposed_at[vertex] == self.due else self.unit)


class Routing:
    """Flow out of the members of the generation that is due at some step."""

    def __init__(
        self, timeline: Timeline, meter: Meter, snapshot: int, due: int, unit: int
    ) -> None:
        self._timeline, self._meter, self._snapshot = timeline, meter, snapshot
        self._residual = _Residuals(timeline, snapshot)
        self._free_sink = _FreeSinks(timeline, due, unit)
        self._network = Network(timeline.graph, meter, 0, self._residual, self._free_sink)
        self.total = 0
        self._exits = 0

    def supply(self, vertex: int, amount: int) -> Steps[None]:
        """Give a member its source. All members must have been admitted."""
        self._free_sink[vertex] = -amount
        self._network.active.append(vertex)
        self.total += amount
        timeline, meter, snapshot = self._timeline, self._meter, self._snapshot
        graph, due = timeline.graph, self._free_sink.due
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            if snapshot < timeline.proposed_at[graph.head[arc]] != due:
                self._exits += timeline.copies(arc, snapshot)
            meter.left -= 1
            if meter.left <= 0:
                yield

    def first_capacity(self) -> int:
        """1.5 times the mean flow that the edges out of the generation must carry.

        A low capacity makes a good certificate, but one that is barely enough takes many phases.
        """
        wanted = 3 * self.total // (2 * self._exits) if self._exits else 0
        return max(2 * self._free_sink.unit, wanted)

    def route(self, capacity: int, limit: int, reach: int) -> Steps[bool]:
        """Route everything, doubling the capacity up to `limit` whenever the flow is trapped or
        its search is `reach` layers deep. Returns whether that worked.
        """
        self._residual.capacity = self._network.capacity = min(capacity, limit)
        while True:
            final = self._residual.capacity == limit
            ball = yield from self._network.route_or_cut(0, None if final else reach)
            routed = not ball
            yield from self._meter.release(ball)
            if routed or final:
                return routed
            yield from self._raise_capacity(min(2 * self._residual.capacity, limit))

    def _raise_capacity(self, capacity: int) -> Steps[None]:
        residual, meter = self._residual, self._meter
        added = capacity - residual.capacity
        residual.capacity = self._network.capacity = capacity
        for arc in residual:
            residual[arc] += added * self._timeline.copies(arc, self._snapshot)
            meter.left -= 1
            if meter.left <= 0:
                yield

    def emit_arcs(self, add: Callable[[int, int, int, int], None]) -> Steps[None]:
        """Call `add` with the edge, tail, head and flow of each arc that carries some."""
        residual, meter, graph = self._residual, self._meter, self._timeline.graph
        for arc, free in residual.items():
            back = graph.twin[arc]
            if (flow := (residual[back] - free) // 2) > 0:
                add(min(arc, back), graph.head[back], graph.head[arc], flow)
                meter.left -= 2
            meter.left -= 1
            if meter.left <= 0:
                yield

    def note_sinks(self, sinks: Congestion) -> Steps[None]:
        """Add what each vertex of the core absorbs, and a unit for each arc that may enter it."""
        free_sink, meter = self._free_sink, self._meter
        for vertex, unused in free_sink.items():
            if free_sink.proposed_at[vertex] > free_sink.due:
                degree = free_sink.degree[vertex]
                sinks.add(vertex, (free_sink.unit + 1) * degree - unused, degree)
            meter.left -= 1 + len(sinks.older)
            if meter.left <= 0:
                yield

    def release(self) -> Steps[None]:
        yield from self._meter.release(self._residual, self._free_sink, self._network.active)
