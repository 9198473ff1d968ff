"""One routing of a generation's flow, routed in the core as it was after some step (Claim 5.8)."""

from collections.abc import Callable

from expander_pruning.machinery.flow import Network
from expander_pruning.machinery.meter import Meter, Steps
from expander_pruning.machinery.timeline import Timeline
from expander_pruning.pruning.delay.congestion import Strain


class _Room(dict[int, int]):
    """Residual capacities. Only those that flow has changed are stored."""

    __slots__ = ("capacity", "head", "proposed_at", "snapshot", "timeline")

    def __init__(self, timeline: Timeline, snapshot: int, capacity: int) -> None:
        self.timeline, self.snapshot, self.capacity = timeline, snapshot, capacity
        self.head, self.proposed_at = timeline.graph.head, timeline.proposed_at

    def __missing__(self, arc: int) -> int:
        if self.proposed_at[self.head[arc]] <= self.snapshot:
            return 0
        return self.capacity * self.timeline.copies(arc, self.snapshot)


class _Spare(dict[int, int]):
    """Unused sinks. A member offers a little, so that a repair stays near where it is needed."""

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
        self._room, self._spare = _Room(timeline, snapshot, 0), _Spare(timeline, due, unit)
        self._network = Network(timeline.graph, meter, 0, self._room, self._spare)
        self.total = 0
        self._exits = 0

    def supply(self, vertex: int, amount: int) -> Steps[None]:
        """Give a member its source. All members must have been admitted."""
        self._spare[vertex] = -amount
        self._network.active.append(vertex)
        self.total += amount
        timeline, meter, snapshot = self._timeline, self._meter, self._snapshot
        graph, due = timeline.graph, self._spare.due
        for arc in range(graph.start[vertex], graph.start[vertex + 1]):
            if snapshot < timeline.proposed_at[graph.head[arc]] != due:
                self._exits += timeline.copies(arc, snapshot)
            meter.left -= 1
            if meter.left <= 0:
                yield

    def first_capacity(self) -> int:
        """Half as much again as the edges that leave the members must carry on average.

        A low capacity makes a good certificate, but one that is barely enough takes many phases.
        """
        return max(2 * self._spare.unit, 3 * self.total // (2 * self._exits) if self._exits else 0)

    def route(self, capacity: int, limit: int, reach: int) -> Steps[bool]:
        """Route everything, doubling the capacity up to `limit` whenever the flow is trapped or
        its search is `reach` rings deep. Returns whether that worked.
        """
        self._room.capacity = self._network.capacity = min(capacity, limit)
        while True:
            final = self._room.capacity == limit
            ball = yield from self._network.settle(0, None if final else reach)
            routed = not ball
            yield from self._meter.release(ball)
            if routed or final:
                return routed
            yield from self._widen(min(2 * self._room.capacity, limit))

    def _widen(self, capacity: int) -> Steps[None]:
        room, meter = self._room, self._meter
        added = capacity - room.capacity
        room.capacity = self._network.capacity = capacity
        for arc in room:
            room[arc] += added * self._timeline.copies(arc, self._snapshot)
            meter.left -= 1
            if meter.left <= 0:
                yield

    def hand_over(self, add: Callable[[int, int, int, int], None]) -> Steps[None]:
        """Call `add` with the edge, tail, head and flow of each arc that carries some."""
        room, meter, graph = self._room, self._meter, self._timeline.graph
        for arc, free in room.items():
            back = graph.twin[arc]
            if (flow := (room[back] - free) // 2) > 0:
                add(min(arc, back), graph.head[back], graph.head[arc], flow)
                meter.left -= 2
            meter.left -= 1
            if meter.left <= 0:
                yield

    def note_sinks(self, sinks: Strain) -> Steps[None]:
        """Add what each vertex of the core absorbs, and a unit for each arc that may enter it."""
        spare, meter = self._spare, self._meter
        for vertex, unused in spare.items():
            if spare.proposed_at[vertex] > spare.due:
                degree = spare.degree[vertex]
                sinks.add(vertex, (spare.unit + 1) * degree - unused, degree)
            meter.left -= 1 + len(sinks.older)
            if meter.left <= 0:
                yield

    def release(self) -> Steps[None]:
        yield from self._meter.release(self._room, self._spare, self._network.active)
